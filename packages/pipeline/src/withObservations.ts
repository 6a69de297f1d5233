import type { Checked } from "@effect-garch/garch-model/Observations"
import { rateOfTimes } from "@effect-garch/time/Calendar"
import { toDate } from "@effect-garch/time/Times"
import { placeWarning } from "./citedReturns.js"
import * as Factors from "./Factors.js"
import type { FitConfig } from "./FitConfig.js"
import type { FitResult } from "./FitResult.js"
import { isAboutInput, unusedInput } from "./unusedInput.js"

/** A fit of bare returns, with what their dates and their file add. The reader's warnings come before the fit's. */
export const withObservations = <Fit extends Pick<FitResult, "data" | "model" | "periodsPerYear" | "warnings">>(
  result: Fit,
  data: Checked,
  config: FitConfig = {}
): Fit => {
  const { returns, times, file } = data
  const { n } = result.data
  const [firstDate, lastDate] = [0, n - 1].map((index) => times && toDate(times.milliseconds[index]))
  const periodsPerYear = times && rateOfTimes(times)
  const advice = Factors.advice(result.model, { returns, times })
    .map(({ warning }) => warning())
    .filter((warning) => !result.warnings.some(({ _tag }) => _tag === warning._tag))
  return {
    ...result,
    data: {
      n,
      column: file?.column ?? null,
      kind: file?.kind ?? null,
      ...(file?.differenced && { differenced: true }),
      firstDate,
      lastDate
    },
    ...(periodsPerYear !== null && { periodsPerYear }),
    warnings: [
      ...(file?.warnings ?? []),
      ...unusedInput(data, result.model.regressors, [config]),
      // A job sees only part of the data, so what it left unused is judged again here.
      ...result.warnings.filter((warning) => !isAboutInput(warning)).map((warning) => placeWarning(warning, times)),
      ...advice
    ]
  }
}
