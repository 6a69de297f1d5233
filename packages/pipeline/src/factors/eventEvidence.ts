/** What the returns say of events: whether the moves fall on the dates given, and whether they come every quarter. */
import { mention } from "@effect-garch/support/mention"
import { meanOf } from "@effect-garch/support/vectors"
import { YEAR } from "@effect-garch/time/Calendar"
import { type Warnings, warning } from "../wording.js"
import { whyNotDaily } from "./daily.js"
import type { Advice, Periods } from "./Factor.js"

/** How many days on each side show a day's usual move. */
const REACH = 15

/** The size of each day's move over the mean of those around it, which takes out volatility clustering. */
const relativeSizes = ({ returns, regressors }: Omit<Periods, "times">, from = 0): Float64Array => {
  const n = returns.length - from
  const range = regressors?.range
  const sizes = new Float64Array(n)
  for (let t = 0; t < n; t++) sizes[t] = Math.sqrt(returns[from + t] ** 2 + (range?.[from + t] ?? 0))
  const relative = new Float64Array(n)
  for (let t = 0; t < n; t++) {
    const first = Math.max(0, t - REACH)
    const end = Math.min(n, t + REACH + 1)
    let sum = 0
    for (let s = first; s < end; s++) sum += sizes[s]
    relative[t] = sizes[t] / (sum / (end - first)) || 0
  }
  return relative
}

/** The share of the values that each exceeds. Of equal ones, half count. */
const ranksOf = (values: Float64Array, sorted: Float64Array): Float64Array =>
  values.map((value) => (sorted.indexOf(value) + sorted.lastIndexOf(value) + 1) / 2 / sorted.length)

/** Fewer events show nothing. */
const FEWEST_EVENTS = 4
/** In standard errors of the mean rank. Random dates pass it about 1 time in 100. */
const CLEAR = 2.5
/** A few events cannot pass that, and are believed at this mean rank. */
const HIGH_RANK = 0.8

/** `spans` holds the first and the last return that each event is expected to move. */
export function* offDates(periods: Periods, spans: ReadonlyArray<readonly [number, number]>): Warnings {
  const sizes = relativeSizes(periods)
  const inside = spans.filter(([first, last]) => first >= 2 && last < sizes.length - 2)
  const count = inside.length
  if (count < FEWEST_EVENTS) return
  const sorted = sizes.toSorted()
  const meanRank = (dayOf: (span: readonly [number, number]) => number) =>
    meanOf(
      ranksOf(
        Float64Array.from(inside, (span) => sizes[dayOf(span)]),
        sorted
      )
    )
  const isClear = (rank: number, errors = CLEAR) => (rank - 0.5) * Math.sqrt(12 * count) > errors
  const value = Math.max(
    meanRank(([first]) => first),
    meanRank(([, last]) => last)
  )
  const [likeliest] = [
    { rank: meanRank(([first]) => first - 1), when: "a day earlier" },
    { rank: meanRank(([first]) => first - 2), when: "two days earlier" },
    { rank: meanRank(([, last]) => last + 1), when: "a day later" },
    { rank: meanRank(([, last]) => last + 2), when: "two days later" }
  ].sort((a, b) => b.rank - a.rank)
  if (isClear(likeliest.rank, CLEAR + 0.5) && likeliest.rank > value + 0.05) {
    yield warning(
      { _tag: "EventsOffDate", count, value },
      `The large moves come ${likeliest.when} than the ${count} events say, which loses most of their worth.`,
      "Give the day of each announcement itself, and check any timings."
    )
  } else if (!isClear(value) && value < HIGH_RANK) {
    yield warning(
      { _tag: "EventsOffDate", count, value },
      `The moves at the ${count} events are not clearly larger than on other days.`,
      "Check that the dates are this series' own, or leave them out."
    )
  }
}

/** Companies change their calendars, so only the last years are searched. */
const SEARCHED = 2500
const FEWEST_QUARTERS = 8
/** Two moves are whole quarters apart if they are within this share of a quarter of that: about three days. */
const TOLERANCE = 3.5 / 91.3
/** In standard errors. None of 15 stock indices comes near it. */
const PLAINLY_QUARTERLY = 4

/** Where the `count` largest values are, largest first. Of equal ones, the earliest come first. */
const indicesOfLargest = (values: Float64Array, count: number): Array<number> => {
  const largest: Array<number> = []
  for (let t = 0; t < values.length; t++) {
    let at = largest.length
    while (at > 0 && values[largest[at - 1]] < values[t]) at--
    if (at === count) continue
    largest.splice(at, 0, t)
    if (largest.length > count) largest.pop()
  }
  return largest
}

/** Whether the largest moves, as many as there are quarters, lie whole quarters apart more often than by chance. */
export const advise = (periods: Periods): Advice | undefined => {
  if (whyNotDaily(periods.times)) return undefined
  const { milliseconds } = periods.times
  const from = Math.max(0, milliseconds.length - SEARCHED)
  const quarterAt = (t: number): number => (4 * milliseconds[from + t]) / YEAR
  const count = Math.round(quarterAt(milliseconds.length - 1 - from) - quarterAt(0))
  if (count < FEWEST_QUARTERS) return undefined
  const quarters = indicesOfLargest(relativeSizes(periods, from), count).map(quarterAt)
  let gaps = 0
  let whole = 0
  for (const later of quarters) {
    for (const earlier of quarters) {
      const gap = later - earlier
      if (gap > 0.5) gaps++
      if (gap > 0.5 && Math.abs(gap - Math.round(gap)) < TOLERANCE) whole++
    }
  }
  const chance = 2 * TOLERANCE
  const value = (whole - gaps * chance) / Math.sqrt(gaps * chance * (1 - chance))
  if (!(value >= PLAINLY_QUARTERLY)) return undefined
  const message = `The largest moves come every quarter. Give earnings dates with ${mention("events")}.`
  return { isBusy: () => false, warning: () => ({ _tag: "Event", message, value }) }
}
