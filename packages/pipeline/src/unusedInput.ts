/** Warnings about data that came with the returns, and that nothing used. */
import type { Checked } from "@effect-garch/garch-model/Observations"
import { mention } from "@effect-garch/support/mention"
import { takesRange } from "./auto.js"
import type { FitConfig } from "./FitConfig.js"
import type { Warning } from "./Warning.js"

const list = (names: ReadonlyArray<string>): string => names.map((name) => JSON.stringify(name)).join(", ")

/**
 * `used` names the regressors of the models, and `configs` are those that fitted them, if they are at hand. A
 * configuration that names its regressors, or "none", leaves out the others on purpose.
 */
export function* unusedInput(
  { regressors = {}, optionalRegressors = [], otherColumns = [] }: Checked,
  used: ReadonlyArray<string> = [],
  configs: ReadonlyArray<FitConfig> = []
): Generator<Warning> {
  if (otherColumns.length > 0) {
    const message = `Nothing was made of ${list(otherColumns)}. The data are read as { returns, dates, regressors: { name: values } }.`
    yield { _tag: "UnusedInput", message }
  }
  const unused = Object.keys(regressors).filter((name) => !used.includes(name))
  const lacksBars = unused.includes("range") && configs.some(takesRange)
  if (lacksBars) {
    const message = "There are too few bars to fit a model with their range, so it was fitted to the closes alone."
    yield { _tag: "RangeNotUsed", message }
  }
  const overlooked = unused.filter((name) => !optionalRegressors.includes(name) && !(lacksBars && name === "range"))
  if (overlooked.length > 0 && configs.every(({ varianceRegressor }) => varianceRegressor === undefined)) {
    const message = `The model does not use ${list(overlooked)}, which came with the returns. To use a regressor, fit with ${mention("varianceRegressor", overlooked)}.`
    yield { _tag: "UnusedInput", message }
  }
}

export const isAboutInput = ({ _tag }: Warning): boolean => _tag === "UnusedInput" || _tag === "RangeNotUsed"
