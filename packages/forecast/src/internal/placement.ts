/** Where new returns stand in relation to those that a filter has seen. */

import type { Checked } from "@effect-garch/garch-model/Observations"
import { calendarIn } from "@effect-garch/pipeline/calendar"
import { fittedReturns } from "@effect-garch/pipeline/fittedSample"
import type { Warning } from "@effect-garch/pipeline/Warning"
import { datesAfter, YEAR } from "@effect-garch/time/Calendar"
import { DAY, dateAt, type Times, toDate, toMilliseconds } from "@effect-garch/time/Times"
import type { Filter } from "../Filter.js"
import { confirms, locate, REMEMBERED, typicalSize } from "./filter/overlap.js"

/** Either the recursion carries on after the `seen` returns, or it must start afresh, for a reason. */
export type Placement = { readonly seen: number; readonly warning?: Warning } | { readonly restart: Warning }

const lookAhead = (lastDate: string | null): Placement => ({
  restart: {
    _tag: "EndsEarlier",
    message: `These returns end before the model's last${lastDate ? `, of ${lastDate}` : ""}, so its parameters may rest on what came later.`
  }
})

const byValues = ({ fit, recent, lastDate }: Filter, returns: Float64Array, typical: number): Placement => {
  const end = locate(returns, recent, typical)
  if (end === 0) {
    const message =
      "The first return equals the model's last, and was skipped as a repeat. Dates would settle whether it is one."
    return { seen: 1, warning: { _tag: "AssumedRepeat", message, index: 0 } }
  }
  if (end > 0) return { seen: end + 1 }
  // Rounded returns recur, so a few of them found in the sample prove nothing.
  const latest = returns.subarray(-REMEMBERED)
  if (typicalSize(latest).count >= 5 && locate(fittedReturns(fit), latest, typical) >= 0) return lookAhead(lastDate)
  const message =
    "Nothing shows where these returns begin, so they were taken to follow the model's last directly. " +
    "Repeat its last few returns at their start to have that checked."
  return { seen: 0, warning: { _tag: "AssumedToFollow", message } }
}

const afterGap = (filter: Filter, lastDate: string, times: Times): Placement => {
  const rate = filter.periodsPerYear
  const [expected] = datesAfter(lastDate, rate, 1, calendarIn(filter))
  const period = YEAR / (rate ?? 365.25)
  const due = expected === null ? toMilliseconds(lastDate) + Math.max(period, DAY) : toMilliseconds(expected)
  if (times.milliseconds[0] < due + Math.max(period / 2, DAY)) return { seen: 0 }
  const message =
    `The model's returns end on ${lastDate}, and these begin on ${dateAt(times, 0)}. Unless the market was closed, ` +
    "some are missing, and the variances do not reflect them. A file of prices should repeat the model's last day."
  return { seen: 0, warning: { _tag: "Gap", message, index: 0, date: toDate(times.milliseconds[0], times.intraday) } }
}

/** `typical` is the usual size of a return. */
export const place = (filter: Filter, { returns, times }: Checked, typical: number): Placement => {
  const { lastDate, recent } = filter
  if (times === null || lastDate === null) return byValues(filter, returns, typical)
  const { milliseconds, intraday } = times
  const last = toMilliseconds(lastDate)
  const dayOf = (moment: number): number => Math.floor(moment / DAY)
  const [firstDay, lastDay] = [milliseconds[0], milliseconds[returns.length - 1]].map(dayOf)
  if (firstDay > dayOf(last)) return afterGap(filter, lastDate, times)
  if (lastDay < dayOf(last)) return lookAhead(lastDate)
  // A fit records the day of its last return but not the time, so within a day the values must tell.
  if (intraday) {
    if (lastDate.length > 10 && milliseconds[0] > last) return { seen: 0 }
    const found = byValues(filter, returns, typical)
    if (!("warning" in found) || firstDay === dayOf(last)) return found
  } else {
    const end = Array.from(milliseconds, dayOf).indexOf(dayOf(last))
    if (end >= 0 && confirms(returns, end, recent, typical)) return { seen: end + 1 }
  }
  const message = `Up to ${lastDate} these returns are not those that the model saw: they are another series, or were revised.`
  return { restart: { _tag: "DifferentSeries", message, date: lastDate } }
}
