/** The checks of rows that are to update a model. */

import type { Checked } from "@effect-garch/garch-model/Observations"
import { findRegressorFault } from "@effect-garch/garch-model/regressors"
import { allRegressorNames, sameDayNames } from "@effect-garch/garch-model/sameDay"
import { canLackRange } from "@effect-garch/pipeline/auto"
import { type CalendarHolder, calendarIn } from "@effect-garch/pipeline/calendar"
import * as Factors from "@effect-garch/pipeline/Factors"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { methodOf } from "@effect-garch/pipeline/methods/registry"
import type { Warning } from "@effect-garch/pipeline/Warning"
import { unusedInput } from "@effect-garch/pipeline/withObservations"
import { meanOf } from "@effect-garch/support/vectors"
import { datesAfter, isRegular, rateOfTimes, YEAR } from "@effect-garch/time/Calendar"
import { DAY, HOUR, type Times, toMilliseconds, within } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import { rangeWarnings } from "../../coming.js"
import { InvalidRegressor } from "../../errors.js"

/** Where a model stands. A `Filter` will do. */
interface Origin {
  readonly fit: FitResult
  readonly lastDate: string | null
  readonly periodsPerYear: number | null
}

const lacksRange = (fit: FitResult, { regressors }: Checked): boolean =>
  canLackRange(fit) && regressors?.range === undefined

/** The squared returns. A range that was fitted in other units than the returns, such as percent, stays in those. */
const rangeStandIn = ({ regressors = [] }: FitResult, returns: Float64Array): Float64Array => {
  const ratios = regressors.find(({ name }) => name === "range")?.ratios.subarray(-250) ?? Float64Array.of(1)
  const ratio = meanOf(ratios)
  const unit = ratio > 20 || ratio < 1 / 20 ? ratio : 1
  return returns.map((value) => unit * value * value)
}

/** A percent return above this, and far above any in the fit, is taken for a price. */
const largestReturn = 30

/** A regressor that was read as prices for the fit, and that comes as a price where its return is due. */
const findPrice = (fit: FitResult, { regressors }: Checked) => {
  for (const name of fit.data.priceRegressors ?? []) {
    const [{ value = 0 } = {}] = rangeWarnings(fit, (each) => (each === name ? regressors?.[name] : undefined))
    if (value > largestReturn)
      return { name, reason: `is ${value}, like a price. Give its percent log return, as the fit took it` }
  }
  return undefined
}

/** The rows with every regressor of the model. For `auto`, the squared return stands in for the range, as for an invalid bar. */
export const withRegressors = (fit: FitResult, rows: Checked): Effect.Effect<Checked, InvalidRegressor> => {
  const { returns } = rows
  const regressors = lacksRange(fit, rows) ? { ...rows.regressors, range: rangeStandIn(fit, returns) } : rows.regressors
  const fault =
    findRegressorFault(fit.model.regressors ?? [], regressors, returns.length) ??
    findRegressorFault(sameDayNames(fit.model), regressors, returns.length, "the options of its fit") ??
    findPrice(fit, rows)
  return fault
    ? new InvalidRegressor({ regressor: fault.name, reason: fault.reason })
    : Effect.succeed({ ...rows, regressors })
}

/** `auto` may have taken a daily factor unasked, so it must still take rows without dates. */
export const canLackDates = (fit: FitResult): boolean =>
  methodOf(fit).choosesFromData === true &&
  Factors.of(fit.model).every(({ intraday, isCalledFor }) => !intraday && isCalledFor)

/** Under such a factor, rows without dates get those that were expected. After a restart none are, and the factor is 1. */
export const withDates = (origin: Origin & CalendarHolder, rows: Checked): Checked => {
  const { fit, lastDate, periodsPerYear } = origin
  if (rows.times !== null || lastDate === null || Factors.of(fit.model).length === 0 || !canLackDates(fit)) return rows
  const dates = datesAfter(lastDate, periodsPerYear, rows.returns.length, calendarIn(origin))
  const milliseconds = Float64Array.from(dates, (date) => toMilliseconds(date ?? ""))
  return milliseconds.some(Number.isNaN) ? rows : { ...rows, times: { milliseconds, intraday: false } }
}

/** Fewer dates than this tell the number of returns a year only roughly. */
export const ENOUGH_DATES = 200

/** The shortest market that we expect is open for about this share of the year. */
const SHORTEST_SESSIONS = 0.1

/** The time from each row to the next, shortest first. The model's last row counts if its moment is known well enough. */
const gapsOf = ({ milliseconds, intraday }: Times, lastDate: string | null): Float64Array => {
  const isKnown = lastDate !== null && (!intraday || lastDate.length > 10)
  const moments = Float64Array.from([...(isKnown ? [toMilliseconds(lastDate)] : []), ...Array.from(milliseconds)])
  return moments
    .map((moment, t) => moments[t + 1] - moment)
    .filter((gap) => gap > 0)
    .sort()
}

/** How the spacing of rows differs from that of a model with `rate` returns a year, as the end of a sentence. */
const otherSpacing = (rate: number, times: Times, lastDate: string | null): string | undefined => {
  const isIntradayModel = rate > 2 * 365
  if (isIntradayModel && !times.intraday) return "these have no time of day. Fit again"
  const found = times.milliseconds.length >= (times.intraday ? ENOUGH_DATES : 5) ? rateOfTimes(times) : null
  if (found !== null) {
    return Math.max(rate / found, found / rate) < 3 ? undefined : `these come about ${found} times a year. Fit again`
  }
  const gaps = gapsOf(times, lastDate)
  if (gaps.length === 0) {
    return !isIntradayModel && times.intraday && within(DAY, times.milliseconds[0]) !== 0
      ? "this one has a time of day. If it covers a whole period, give its date alone. If not, fit again"
      : undefined
  }
  if (!isRegular(rate)) return undefined
  const period = YEAR / rate
  const shortest = isIntradayModel ? SHORTEST_SESSIONS * period : rate > 52 ? 8 * HOUR : period / 2
  if (gaps[(gaps.length - 1) >> 1] < shortest) return "these come more often. Fit again"
  // One long gap may be a night, a holiday or rows that are missing.
  return gaps.length > 1 && gaps[0] > (isIntradayModel ? 1.5 : 3) * period
    ? "these come less often. Fit again"
    : undefined
}

/** The doubts about rows, as they were given, that the model has not seen yet. */
export function* newRowWarnings({ fit, lastDate, periodsPerYear }: Origin, rows: Checked): Generator<Warning> {
  const { returns, times } = rows
  if (returns.length === 0) return
  const spacing = times && periodsPerYear && otherSpacing(periodsPerYear, times, lastDate)
  if (spacing) {
    const message = `The model is for ${periodsPerYear} returns a year, but ${spacing}.`
    const value = rateOfTimes(times)
    yield { _tag: "OtherFrequency", message, ...(value !== null && { value }) }
  }
  if (lacksRange(fit, rows)) {
    const message =
      "The model uses the range of OHLC bars, but the new returns came without one. The squared return stands in for it, " +
      "as for an invalid bar, which makes forecasts noisier. Give bars, or fit the closes alone."
    yield { _tag: "MissingRange", message, count: returns.length }
  }
  yield* rangeWarnings(fit, (name) => rows.regressors?.[name])
  yield* unusedInput(rows, allRegressorNames(fit.model))
}
