/** What a fit keeps and says of its same-day regressors. */
import type { Model } from "@effect-garch/garch-model/Model"
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import type { Regressors } from "@effect-garch/garch-model/regressors"
import {
  columnsOf,
  effectivePeriods,
  namesUnder,
  type SameDayNames,
  sameDayKeys,
  sameDayLists,
  sameDayNames,
  sameDayOptions
} from "@effect-garch/garch-model/sameDay"
import { factorAt } from "@effect-garch/garch-model/varianceFactor"
import * as Struct from "effect/Struct"
import type { Warning } from "./Warning.js"

export interface SameDayValues {
  readonly sameDayRegressors?: Readonly<Record<string, Float64Array>> | undefined
  readonly regressorFactors?: Float64Array | undefined
}

/** Each regressor's values, and what the model's factor multiplies each volatility by. */
export const sameDayValues = (
  model: Model,
  { factor }: Parameters,
  regressors: Regressors | undefined
): SameDayValues => {
  const columns = columnsOf(model, regressors).map((values) => Float64Array.from(values))
  if (columns.length === 0) return {}
  return {
    sameDayRegressors: Object.fromEntries(sameDayNames(model).map((name, index) => [name, columns[index]])),
    ...(factor && { regressorFactors: columns[0].map((_, t) => factorAt(factor, columns, t)) })
  }
}

/** Each coefficient of a factor or a shift, with its regressor and the number of periods that its estimate rests on. */
export const periodsBehind = ({ model, sameDayRegressors = {} }: SameDayValues & { readonly model: Model }) =>
  (["varianceFactor", "varianceShift"] as const).flatMap((option) => {
    const names = namesUnder(model, option)
    const columns = names.map((name) => sameDayRegressors[name])
    return names.map((name, index) => ({
      coefficient: `${sameDayOptions[option]}${index + 1}`,
      name,
      periods: effectivePeriods(columns, index)
    }))
  })

/** The parameters of a fit that left out some of the regressors that were `asked` for, with 0 for each of those. */
export const withAllWeights = (
  asked: SameDayNames,
  { model, parameters }: { readonly model: Model; readonly parameters: Parameters }
): Parameters => {
  const weights = Struct.keys(sameDayLists(asked)).map((option) => {
    const [group, fitted] = [sameDayOptions[option], namesUnder(model, option)]
    return [group, namesUnder(asked, option).map((name) => parameters[group]?.[fitted.indexOf(name)] ?? 0)]
  })
  return { ...parameters, ...Object.fromEntries(weights) }
}

/** Says which those are. */
export const leftOutWarnings = (asked: SameDayNames, fitted: SameDayNames): Array<Warning> => {
  const names = sameDayKeys.flatMap((key) =>
    namesUnder(asked, key).filter((name) => !namesUnder(fitted, key).includes(name))
  )
  const message = `Left out ${names.map((name) => JSON.stringify(name)).join(", ")}, which the window holds constant or which follows there from the other regressors. Its forecasts give that no effect.`
  return names.length > 0 ? [{ _tag: "RegressorLeftOut", message }] : []
}
