/** Vendors end a daily, weekly or monthly history with the quote of the moment, which is not a bar like the others. */

import { mention } from "@effect-garch/support/mention"
import { DAY, HOUR } from "@effect-garch/time/Times"
import type { ReadOptions } from "../../ReadOptions.js"
import type { DataWarning } from "../../Series.js"
import { formatDate } from "../dates/calendar.js"
import { median, range } from "../samples.js"
import { keep, type Observations } from "./Observations.js"

/** How many bars before the last show what a step and a time of day usually are. */
const recentBars = 12
/** A last step under this share of the shortest recent one is an unfinished period. */
const fullStep = 0.8

/** The observations, oldest first, without a live row; with `duplicates: "last"` it replaces the bar of its own day. */
export const withoutLiveRow = (
  observations: Observations,
  times: Float64Array,
  duplicates: ReadOptions["duplicates"]
): { readonly observations: Observations; readonly warnings: ReadonlyArray<DataWarning> } => {
  const { rows } = observations
  const last = rows.length - 1
  const unchanged = { observations, warnings: [] }
  if (last <= recentBars) return unchanged
  const timeAt = (i: number) => times[rows[i]]
  const recent = range(last - recentBars, last)
  const steps = recent.map((i) => timeAt(i) - timeAt(i - 1))
  const [shortest, usual, step] = [Math.min(...steps), median(steps), timeAt(last) - timeAt(last - 1)]
  if (shortest < 20 * HOUR) return unchanged

  const sharesDay = Math.floor(timeAt(last) / DAY) === Math.floor(timeAt(last - 1) / DAY)
  // Summer time moves a bar's stamp by whole hours.
  const keepsClock = (i: number) => (timeAt(i) - timeAt(last - 1)) % HOUR === 0
  const cutsPeriod = usual > 4 * DAY && step < usual && recent.every(keepsClock) && !keepsClock(last)
  if (!sharesDay && !cutsPeriod && (usual <= 4 * DAY || step >= fullStep * shortest)) return unchanged
  const [moment, previous] = [formatDate(timeAt(last)), formatDate(timeAt(last - 1))]
  if (sharesDay || cutsPeriod) {
    const isLaterInFile = rows[last] > rows[last - 1]
    const dropped = sharesDay && duplicates === (isLaterInFile ? "last" : "first") ? last - 1 : last
    const message = `The row of ${moment} looks like a live quote after the bar of ${previous}, not a period of its own. Left out ${dropped === last ? "the quote" : "that bar"}.`
    return { observations: keep(observations, (i) => i !== dropped), warnings: [{ _tag: "LiveRow", message }] }
  }
  const message = `The last step, from ${previous} to ${moment}, is shorter than the others, so its return is of an unfinished period. Pass ${mention("to", previous.slice(0, 10))} to leave it out.`
  return { observations, warnings: [{ _tag: "LiveRow", message }] }
}
