/**
 * Same-day regressors, such as dummies. Row t enters period t, so the user vouches that it was known before. They may
 * have any sign, and travel with a sample's other `regressors`. A model names them under the option of their role.
 */
import type { Fault } from "@effect-garch/support/options"
import { dot, meanOf, meanSquareOf, sumOf } from "@effect-garch/support/vectors"
import * as Schema from "effect/Schema"
import { type Expression, variable } from "./Expression.js"
import { perValidModel } from "./markValid.js"
import { findRegressorFault, type Regressors } from "./regressors.js"

/** Each option that names such regressors, with the group of their coefficients. The variance's come first. */
export const sameDayOptions = { varianceFactor: "factor", varianceShift: "shift", meanRegressor: "slope" } as const

export type SameDayOption = keyof typeof sameDayOptions

export const sameDayKeys = Object.keys(sameDayOptions) as ReadonlyArray<SameDayOption>

/** The names under each option. A model will do, and so will a configuration. */
export type SameDayNames = { readonly [Option in SameDayOption]?: string | ReadonlyArray<string> | undefined }

export const namesUnder = (model: SameDayNames, option: SameDayOption): Array<string> => {
  const names = model[option] ?? []
  return typeof names === "string" ? [names] : [...names]
}

/** The options that name any, each with a list. */
export const sameDayLists = (model: SameDayNames): { [Option in SameDayOption]?: Array<string> } =>
  Object.fromEntries(
    sameDayKeys.map((option) => [option, namesUnder(model, option)] as const).filter(([, names]) => names.length > 0)
  )

/** One name for each coefficient, in the options' order. A regressor with two roles comes twice. */
export const sameDayNames = (model: SameDayNames): Array<string> =>
  sameDayKeys.flatMap((option) => namesUnder(model, option))

/** Every regressor that a model takes from a sample. */
export const allRegressorNames = (
  model: SameDayNames & { readonly regressors?: ReadonlyArray<string> | undefined }
) => [...(model.regressors ?? []), ...sameDayNames(model)]

/** Whether it takes any. Most models take none, and skip all that concerns them. */
export const hasRegressors = perValidModel(
  (model: Parameters<typeof allRegressorNames>[0]) => allRegressorNames(model).length > 0
)

/** The regressor of a coefficient such as `factor2`, if it has one. */
const regressorOf = (model: SameDayNames, coefficient: string): string | undefined => {
  const [, group, position] = /^([a-z]*)(\d*)$/.exec(coefficient) ?? []
  const option = sameDayKeys.find((key) => sameDayOptions[key] === group)
  return option && namesUnder(model, option)[Number(position || 1) - 1]
}

/** The values of each of `sameDayNames`, one for each period. */
export type Columns = ReadonlyArray<ArrayLike<number>>

export const columnsOf = (model: SameDayNames, regressors: Regressors | undefined): Columns =>
  sameDayNames(model).map((name) => regressors?.[name] ?? [])

/** The columns for a model of r/f. Those of the mean are divided by f too, so a slope is the effect on r itself. */
export const overFactors = (
  { slope = [] }: { readonly slope?: ReadonlyArray<number> | undefined },
  columns: Columns = [],
  factors?: Float64Array
): Columns =>
  columns.map((values, index) =>
    factors && index >= columns.length - slope.length ? factors.map((factor, t) => values[t] / factor) : values
  )

/** Whether a regressor is something measured, such as a return, and no dummy or trend that a calendar could give. */
export const isMeasured = (given: ArrayLike<number> = []): boolean => {
  const values = Array.from(given)
  const moves = (sign: number) => values.some((value, t) => sign * (value - values[t - 1]) > 0)
  return new Set(values).size > Math.min(31, values.length / 2) && moves(1) && moves(-1)
}

/** The variable of one of those columns. */
export const column = (index: number): Expression => variable(`column ${index}`)

/** θ′x in one period, where x is the columns from `first` on. It is NaN after their end. */
export const combination = (
  weights: ReadonlyArray<number>,
  columns: Columns,
  first: number,
  period: number
): number => {
  let sum = 0
  for (let j = 0; j < weights.length; j++) sum += weights[j] * columns[first + j][period]
  return sum
}

/** The values that regressors will have in the periods after the last return, as far as they are known. */
export const Coming = Schema.Record({ key: Schema.String, value: Schema.Array(Schema.Finite) })
export type Coming = typeof Coming.Type

/** Those of a model's regressors, each as far as it is a list of finite numbers. Undefined if there are none. */
export const comingFor = (model: SameDayNames, given: Regressors | undefined): Coming | undefined => {
  const lists = sameDayNames(model).flatMap((name) => {
    const values = Array.from(given?.[name] ?? [])
    const known = values.slice(
      0,
      [...values, Number.NaN].findIndex((value) => !Number.isFinite(value))
    )
    return known.length > 0 ? [[name, known] as const] : []
  })
  return lists.length > 0 ? Object.fromEntries(lists) : undefined
}

/** The last value of a regressor that changes exactly once. */
export const lastOfStep = (values: Float64Array): number | undefined => {
  const last = values[values.length - 1]
  const change = values.indexOf(last)
  return change > 0 && values.every((value, t) => value === (t < change ? values[0] : last)) ? last : undefined
}

/** A column with less than this share of its size left has nothing of its own. */
const negligibleShare = 1e-7

/** What is left of each column once any constant and those before it are taken out, or undefined if nothing is. */
const ownParts = (columns: Columns, withConstant = true): Array<Float64Array | undefined> => {
  const parts: Array<Float64Array | undefined> = []
  for (const given of columns) {
    const values = Float64Array.from(given)
    const mean = withConstant ? meanOf(values) : 0
    let rest = values.map((value) => value - mean)
    for (const known of parts) {
      if (known === undefined) continue
      const slope = dot(rest, known) / dot(known, known)
      rest = rest.map((value, t) => value - slope * known[t])
    }
    parts.push(meanSquareOf(rest) > negligibleShare ** 2 * meanSquareOf(values) ? rest : undefined)
  }
  return parts
}

/** The number of periods that tell a column's effect from the others' and a constant's. For a rare dummy it counts its 1s. */
export const effectivePeriods = (columns: Columns, index: number): number => {
  const own = ownParts([...columns.toSpliced(index, 1), columns[index]]).at(-1) ?? Float64Array.of(1)
  const squares = own.map((value) => value * value)
  return sumOf(squares) ** 2 / dot(squares, squares)
}

/** The regressors under an option whose effects a sample cannot show: constants, and sums of earlier ones and a constant. */
const redundantUnder = (model: SameDayNames, option: SameDayOption, regressors: Regressors | undefined) => {
  const names = namesUnder(model, option)
  const withConstant = !(option === "meanRegressor" && "mean" in model && model.mean === "zero")
  const parts = ownParts(
    names.map((name) => regressors?.[name] ?? []),
    withConstant
  )
  return names.filter((_, index) => parts[index] === undefined)
}

/** The model without such regressors. One that fixes any of their weights, which it does by position, keeps them all. */
export const withoutRedundant = <Model extends SameDayNames & { readonly fix?: object | undefined }>(
  model: Model,
  regressors: Regressors | undefined
): Model => {
  if (Object.keys(model.fix ?? {}).some((name) => regressorOf(model, name))) return model
  let kept = model
  for (const option of sameDayKeys) {
    const redundant = redundantUnder(model, option, regressors)
    if (redundant.length > 0)
      kept = { ...kept, [option]: namesUnder(model, option).filter((name) => !redundant.includes(name)) }
  }
  return kept
}

/** Why a sample of `count` returns cannot give a model its same-day regressors. */
export const findSameDayFault = (
  model: SameDayNames,
  regressors: Regressors | undefined,
  count: number
): Fault | undefined => {
  for (const option of sameDayKeys) {
    const names = namesUnder(model, option)
    if (names.length === 0) continue
    const about = (name: string, reason: string) => ({
      option,
      reason: `names ${JSON.stringify(name)}, which ${reason}`
    })
    const fault = findRegressorFault(names, regressors, count, option)
    if (fault) return about(fault.name, fault.reason)
    const [name] = redundantUnder(model, option, regressors)
    if (name === undefined) continue
    const values = regressors?.[name] ?? []
    return ownParts([values])[0] === undefined
      ? about(name, `is ${values[0]} in every period, so its effect cannot be estimated`)
      : about(
          name,
          "follows from the others and a constant, as in a full set of dummies. Leave one out, to be the case that the rest are compared with"
        )
  }
  return undefined
}
