/** Signs that a series is not the record of a market: filled-in days, stale quotes and holes. */

import { mention } from "@effect-garch/support/mention"
import { DAY, weekdayOf } from "@effect-garch/time/Times"
import type { DataWarning } from "../../Series.js"
import { formatDate } from "../cells/calendar.js"
import { median, spread } from "../samples.js"
import { count } from "../wording.js"

export interface Inspected {
  readonly returns: Float64Array
  /** Whether each return is the change from one row to the next, as of prices. */
  readonly isChange: boolean
  /** The time of each return. */
  readonly times: Float64Array | undefined
  /** The usual time from one observation to the next. */
  readonly spacing: number
  /** `on 2011-05-09` or `at line 7`, for a return. */
  readonly where: (index: number) => string
}

const isWeekend = (time: number): boolean => weekdayOf(time) % 6 === 0

/** How many returns pass a test, and how many of those are zero. */
const tally = (returns: Float64Array, test: (index: number) => boolean) => {
  let all = 0
  let zeros = 0
  for (let i = 0; i < returns.length; i++) {
    if (!test(i)) continue
    all++
    if (returns[i] === 0) zeros++
  }
  return { all, zeros }
}

/** Filled weekends make at least this share of the returns zero. */
const leastFilledShare = 0.1

const filledWeekends = ({ returns, times }: Inspected): Array<DataWarning> => {
  if (times === undefined) return []
  const weekends = tally(returns, (i) => isWeekend(times[i]))
  const weekdays = tally(returns, (i) => !isWeekend(times[i]))
  const filled =
    weekends.zeros >= Math.max(6, leastFilledShare * returns.length) &&
    weekends.zeros / weekends.all > 0.4 + weekdays.zeros / weekdays.all
  const message = `Weekends look filled in with the last trading day's value: ${count(weekends.zeros)} of ${count(weekends.all)} Saturday and Sunday returns are zero. That understates volatility and blurs its clustering; remove those rows.`
  return filled ? [{ _tag: "FilledWeekends", message }] : []
}

const stalePrices = ({ returns, times, spacing, where }: Inspected, weekendsExplained: boolean): Array<DataWarning> => {
  const counts = (i: number) => !(weekendsExplained && times && isWeekend(times[i]))
  const { all, zeros } = tally(returns, counts)
  let run = 0
  let longest = 0
  let lastOfLongest = 0
  for (let i = 0; i < returns.length; i++) {
    run = returns[i] === 0 ? run + 1 : 0
    if (run > longest) [longest, lastOfLongest] = [run, i]
  }
  const longRun = longest >= (spacing < DAY ? 60 : 10)
  if (!longRun && zeros < Math.max(5, 0.15 * all)) return []
  const message = `Prices look stale: ${Math.round((100 * zeros) / all)}% of returns are zero, with ${count(longest)} in a row starting ${where(lastOfLongest - longest + 1)}. Volatility estimates from such data are unreliable; consider a period of active trading, or weekly prices.`
  return [{ _tag: "StalePrices", message }]
}

const longGap = ({ times, spacing, isChange }: Inspected): Array<DataWarning> => {
  if (times === undefined) return []
  let widest = 1
  for (let i = 2; i < times.length; i++) if (times[i] - times[i - 1] > times[widest] - times[widest - 1]) widest = i
  const gap = times[widest] - times[widest - 1]
  if (!(gap > 31 * DAY && gap > 6 * spacing)) return []
  const effect = isChange ? "one return spans the whole gap" : "the returns on either side are taken as neighbours"
  const message = `There is no value between ${formatDate(times[widest - 1])} and ${formatDate(times[widest])}, so ${effect}. Keep to one side of it with ${mention("from")} or ${mention("to")}.`
  return [{ _tag: "LongGap", message }]
}

const standstills = (series: Inspected): Array<DataWarning> => {
  let zeros = 0
  for (let at = series.returns.indexOf(0); at >= 0; at = series.returns.indexOf(0, at + 1)) zeros++
  if (zeros < 5) return []
  const weekends = zeros < leastFilledShare * series.returns.length ? [] : filledWeekends(series)
  return [...weekends, ...stalePrices(series, weekends.length > 0)]
}

export const inspect = (series: Inspected): Array<DataWarning> => [...standstills(series), ...longGap(series)]

/** The median time from one observation to the next; a day where there is no telling. */
export const usualSpacing = (times: Float64Array | undefined): number => {
  if (times === undefined || times.length < 2) return DAY
  return median(spread(1, times.length, 200).map((i) => times[i] - times[i - 1]))
}
