/** What came with the returns: their dates, their file, and warnings about data that nothing used. */

import type { Checked } from "@effect-garch/garch-model/Observations"
import { allRegressorNames, comingFor } from "@effect-garch/garch-model/sameDay"
import { mention } from "@effect-garch/support/mention"
import { rateOfTimes } from "@effect-garch/time/Calendar"
import { toDate } from "@effect-garch/time/Times"
import { takesRange } from "./auto.js"
import { holidayWarnings, withHolidays, withTimes } from "./calendar.js"
import * as Factors from "./Factors.js"
import type { FitConfig } from "./FitConfig.js"
import type { FitResult } from "./FitResult.js"
import { newestFormat } from "./formatVersion.js"
import type { Warning } from "./Warning.js"
import { placeWarning } from "./warnings/citedReturns.js"

/** Warnings about data that came with the returns, and that nothing used. */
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

export const isAboutInput = ({ _tag }: Warning): boolean =>
  ["UnusedInput", "RangeNotUsed", "TradedOnHoliday"].includes(_tag)

/** A fit of bare returns, with what their dates and their file add. The reader's warnings come before the fit's. */
export const withObservations = <Fit extends Pick<FitResult, "data" | "model" | "periodsPerYear" | "warnings">>(
  result: Fit,
  data: Checked,
  config: FitConfig = {}
): Fit => {
  const { times, file } = data
  const hasMore = data.regressors ?? data.otherColumns ?? data.coming ?? data.lastPrice ?? config.holidays
  if (!times && !file && !hasMore && !result.warnings.some(isAboutInput)) return result
  const { n } = result.data
  const coming = comingFor(result.model, data.coming)
  const [firstDate, lastDate] = [0, n - 1].map((index) => times && toDate(times.milliseconds[index]))
  const periodsPerYear = times && rateOfTimes(times)
  // A summary of a fit has no residuals, and needs a calendar only to check the holidays that were given.
  const isWhole = "residuals" in result
  const learnt = isWhole || config.holidays ? withTimes(undefined, times, periodsPerYear) : undefined
  const calendar = learnt && withHolidays(learnt.calendar, config.holidays)
  const advice = Factors.advice(result.model, data)
    .map(({ warning }) => warning())
    .filter((warning) => !result.warnings.some(({ _tag }) => _tag === warning._tag))
  return {
    ...result,
    data: {
      n,
      column: file?.column ?? null,
      kind: file?.kind ?? null,
      ...(file?.differenced && { differenced: true }),
      ...(file?.priceRegressors && { priceRegressors: file.priceRegressors }),
      firstDate,
      lastDate
    },
    ...(data.lastPrice && { lastPrice: data.lastPrice }),
    ...(calendar && isWhole && { calendar }),
    // An older reader would drop the holidays, and expect returns on days that it was told are closed.
    ...(calendar?.holidays && { formatVersion: newestFormat }),
    ...(periodsPerYear !== null && { periodsPerYear }),
    ...(coming && { coming }),
    warnings: [
      ...(file?.warnings ?? []),
      ...unusedInput(data, allRegressorNames(result.model), [config]),
      ...holidayWarnings(calendar, config.holidays),
      // A job sees only part of the data, so what it left unused is judged again here.
      ...result.warnings.filter((warning) => !isAboutInput(warning)).map((warning) => placeWarning(warning, times)),
      ...advice
    ]
  }
}
