/** Puts observations in order of time, one for each moment. */

import { mention } from "@effect-garch/support/mention"
import { DAY, HOUR, weekdayOf } from "@effect-garch/time/Times"
import * as Either from "effect/Either"
import { ConflictingDates } from "../../errors.js"
import type { ReadOptions } from "../../ReadOptions.js"
import type { DataWarning } from "../../Series.js"
import { formatDate } from "../cells/calendar.js"
import { type Grid, place } from "../cells/Grid.js"
import type { Timeline } from "../dates/Timeline.js"
import { median, range } from "../samples.js"
import { count } from "../wording.js"
import { indicesTo, keep, type Observations, pick } from "./Observations.js"

export interface Chronology {
  readonly observations: Observations
  readonly duplicates: number
  readonly notes: ReadonlyArray<string>
  readonly warnings: ReadonlyArray<DataWarning>
}

const risesThroughout = ({ rows }: Observations, { times, offsets }: Timeline): boolean => {
  for (let i = 1; i < rows.length; i++) {
    if (times[rows[i]] - offsets[rows[i]] <= times[rows[i - 1]] - offsets[rows[i - 1]]) return false
  }
  return true
}

const runsBackwards = ({ rows }: Observations, { times }: Timeline): boolean => {
  let direction = 0
  for (let i = 1; i < rows.length; i++) direction += Math.sign(times[rows[i]] - times[rows[i - 1]])
  return direction < 0
}

/** Clocks go back between Saturday's last hour and Sunday's fourth, in the autumn of either hemisphere. */
const mayEndSummerTime = (time: number): boolean => {
  const date = new Date(time + HOUR)
  return weekdayOf(time + HOUR) === 0 && date.getUTCHours() <= 4 && [1, 2, 3, 8, 9, 10].includes(date.getUTCMonth())
}

/** Moments that rise with real time, also through the hour that a local clock without offsets shows twice. */
const momentsOf = ({ rows }: Observations, { times, offsets, zoning }: Timeline) => {
  const moments = new Float64Array(rows.length)
  let repeatedHours = 0
  let lastRepeat = Number.NEGATIVE_INFINITY
  const utc = (i: number) => times[rows[i]] - offsets[rows[i]]
  for (let i = 0; i < rows.length; i++) {
    const step = i < 2 ? HOUR : utc(i) - utc(i - 1)
    const setBack = step <= 0 && step > -HOUR && (step <= -HOUR / 2 || step + HOUR === utc(i - 1) - utc(i - 2))
    if (setBack && zoning !== "offsets" && mayEndSummerTime(times[rows[i]]) && utc(i) > lastRepeat + 24 * HOUR) {
      repeatedHours++
      lastRepeat = utc(i)
    }
    moments[i] = utc(i) + repeatedHours * HOUR
  }
  return { moments, repeatedHours }
}

/** Mends what is out of order, or repeated, in observations that mostly run forwards. */
const mend = (
  grid: Grid,
  timeline: Timeline,
  forwards: Observations,
  kept: ReadOptions["duplicates"]
): Either.Either<Chronology, ConflictingDates> => {
  const local = momentsOf(forwards, timeline)
  const stray = local.moments.findIndex((moment, i) => moment < local.moments[i - 1])
  // In a shuffled file a step back says nothing about the clock.
  const moments =
    stray < 0 ? local.moments : Float64Array.from(forwards.rows, (row) => timeline.times[row] - timeline.offsets[row])
  const order = stray < 0 ? undefined : indicesTo(moments.length).sort((a, b) => moments[a] - moments[b] || a - b)
  const sorted = order ? pick(forwards, order) : forwards
  const { rows, values } = sorted
  const repeats = (i: number) =>
    i > 0 && (order ? moments[order[i]] === moments[order[i - 1]] : moments[i] === moments[i - 1])

  const clash = values.findIndex((value, i) => repeats(i) && value !== values[i - 1])
  const duplicates = rows.reduce((sum, _, i) => sum + Number(repeats(i)), 0)
  if (clash >= 0 && kept === undefined) {
    const [a, b] = rows[clash - 1] < rows[clash] ? [clash - 1, clash] : [clash, clash - 1]
    return Either.left(
      new ConflictingDates({
        date: formatDate(timeline.times[rows[clash]]),
        unit: grid.unit,
        lines: [grid.line(rows[a]), grid.line(rows[b])],
        values: [values[a], values[b]],
        ticks:
          !order &&
          rows[0] < rows[rows.length - 1] &&
          duplicates > 0.1 * rows.length &&
          timeline.times[rows[clash]] % DAY !== 0
      })
    )
  }
  const chosen = new Uint32Array(rows.length - duplicates)
  for (let i = 0, last = -1; i < rows.length; i++) {
    if (!repeats(i)) chosen[++last] = i
    else if (kept && rows[i] > rows[chosen[last]] === (kept === "last")) chosen[last] = i
  }
  const observations = pick(sorted, chosen)
  const which = clash < 0 ? "with the same date and value as another" : `and kept the file's ${kept} row of each date`
  const notes = [
    ...(local.repeatedHours > 0 && !order
      ? ["Took the hour that repeats on an autumn night for the end of summer time."]
      : []),
    ...(duplicates > 0 ? [`Skipped ${count(duplicates, "duplicate row")} ${which}.`] : [])
  ]
  const warnings: Array<DataWarning> = []
  if (order) {
    const row = forwards.rows[stray]
    const message = `The rows are not in order of date (see ${formatDate(timeline.times[row])} at ${place(grid, row)}), so they were sorted. Check that no date is mistyped.`
    warnings.push({ _tag: "UnorderedDates", message })
  }
  return Either.right({ observations, duplicates, notes, warnings })
}

export const putInOrder = (
  grid: Grid,
  timeline: Timeline,
  given: Observations,
  kept: ReadOptions["duplicates"]
): Either.Either<Chronology, ConflictingDates> => {
  const backwards = runsBackwards(given, timeline)
  const observations = backwards ? { rows: given.rows.toReversed(), values: given.values.toReversed() } : given
  const notes = backwards ? ["The rows run from newest to oldest, so they were reversed."] : []
  if (risesThroughout(observations, timeline)) return Either.right({ observations, duplicates: 0, notes, warnings: [] })
  return Either.map(mend(grid, timeline, observations, kept), (mended) => ({
    ...mended,
    notes: [...notes, ...mended.notes]
  }))
}

// Vendors end a daily, weekly or monthly history with the quote of the moment, which is not a bar like the others.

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
