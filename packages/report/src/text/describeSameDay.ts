/** The effects of same-day regressors, in words. */
import { namesUnder } from "@effect-garch/garch-model/sameDay"
import type { Coefficient } from "@effect-garch/inference/Coefficient"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import * as Text from "./Text.js"

/** A row of text for each regressor of the mean, a factor or a shift. A factor is given as a ratio of variances. */
export const describeSameDay = ({
  model,
  parameters,
  confidence,
  sameDayRegressors
}: FitResult): Array<[string, string]> => {
  const level = `${Number((100 * confidence).toPrecision(6))}%`
  const range = ({ interval }: Coefficient, change: (value: number) => number): string => {
    const ends = interval?.map((end) => Text.significant(change(end), 3))
    return ends ? `${level} interval ${ends.join(" to ")}` : "no interval"
  }
  const when = (name: string): string =>
    sameDayRegressors?.[name].every((value) => value === 0 || value === 1)
      ? `where "${name}" is 1 and not 0`
      : `for each unit of "${name}"`
  const title = (group: string, index: number, all: ReadonlyArray<unknown>) =>
    all.length > 1 ? `${group} ${index + 1}` : group
  return [
    ...(parameters.slope ?? []).map((weight, index, all): [string, string] => [
      title("Slope", index, all),
      `the mean changes by ${Text.significant(weight.estimate, 3)} (${range(weight, (end) => end)}) ${when(namesUnder(model, "meanRegressor")[index])}`
    ]),
    ...(parameters.factor ?? []).map((weight, index, all): [string, string] => [
      title("Factor", index, all),
      `variance ratio ${Text.significant(Math.exp(weight.estimate), 3)} (${range(weight, Math.exp)}) ${when(namesUnder(model, "varianceFactor")[index])}`
    ]),
    ...(parameters.shift ?? []).map((weight, index, all): [string, string] => [
      title("Shift", index, all),
      `omega changes by ${Text.significant(weight.estimate, 3)} (${range(weight, (end) => end)}) ${when(namesUnder(model, "varianceShift")[index])}`
    ])
  ]
}

/** What follows a figure that holds only where those regressors are 0, such as the long-run volatility. */
export const whereZero = ({ model: { varianceFactor = [], varianceShift = [] } }: Pick<FitResult, "model">): string => {
  const names = [...new Set([...varianceFactor, ...varianceShift])].map((name) => `"${name}"`)
  return names.length === 0 ? "" : ` where ${names.join(" and ")} ${names.length > 1 ? "are" : "is"} 0`
}
