/** The factor by which the time of day multiplies volatility. It is estimated once from the whole sample. */

import { chiSquareTest } from "@effect-garch/inference/TestResult"
import { groupDigits } from "@effect-garch/support/groupDigits"
import { mention } from "@effect-garch/support/mention"
import { meanOf } from "@effect-garch/support/vectors"
import * as Sessions from "@effect-garch/time/Sessions"
import { countDays, HOUR, isIntraday, type Times, toDate } from "@effect-garch/time/Times"
import * as Schema from "effect/Schema"
import { Float64Series } from "../Float64Series.js"
import { round } from "../wording.js"
import type { Advice, Factor, Periods } from "./Factor.js"

const Positive = Schema.Finite.pipe(Schema.positive())

/** All that gives the factor of any bar. It has a mean square of 1 over the sample. */
const Pattern = Schema.Struct({
  /** For each hour of the day, by the bar's own time. */
  hours: Schema.Array(Positive).pipe(Schema.itemsCount(24)),
  /** For bars under an hour, a further multiplier at these minutes of the day. */
  minutes: Schema.Record({ key: Schema.String, value: Positive }),
  /** In place of both, for a bar that follows a break such as a night or a weekend. Null if the sample had none. */
  afterBreak: Schema.NullOr(Positive),
  sessions: Sessions.Sessions
})
type Pattern = typeof Pattern.Type

/** The pattern of a fit. */
const Fitted = Schema.Struct({
  ...Pattern.fields,
  /** The days that it was estimated from. */
  days: Schema.Int,
  /** How many parameters it is worth after shrinkage. The information criteria count them. */
  degreesOfFreedom: Schema.Finite,
  /** The date and time of the last return. */
  lastTime: Schema.String,
  /** The factor of each return. */
  factors: Float64Series
})
type Fitted = typeof Fitted.Type

/** On fewer days, an estimated factor forecasts worse than none. */
const FEWEST_DAYS = 5
/** A step that is longer than a bar by more than this is a break. */
const BREAK = 3 * HOUR
/** Every group's mean is shrunk as if by at least this many average bars. */
const LEAST_PRIOR = 2
/** A stretch of stale prices counts as this share of the usual size, so that nothing is divided by zero. */
const FLOOR = 0.1

const hourOf = (moment: number): number => Math.floor(Sessions.minuteOf(moment) / 60)

/**
 * Whether each bar follows a break. `before` is the time of the bar before the first. If that is not known, the first
 * is taken to be like the next at its time of day.
 */
const findBreaks = (moments: ArrayLike<number>, bar: number, before = Number.NaN): Array<boolean> => {
  const breaks = Array.from(moments, (moment, t) => moment - (t === 0 ? before : moments[t - 1]) > bar + BREAK)
  if (Number.isNaN(before))
    breaks[0] = breaks.find((_, t) => t > 0 && Sessions.minuteOf(moments[t]) === Sessions.minuteOf(moments[0])) ?? false
  return breaks
}

/** The factor of the bar at each of these times. `before` is the time of the bar before them, if it is known. */
const factorsAt = (pattern: Pattern, moments: ArrayLike<number>, before?: number): Float64Array => {
  const breaks = findBreaks(moments, pattern.sessions.bar, before)
  return Float64Array.from(moments, (moment, t) =>
    pattern.afterBreak !== null && breaks[t]
      ? pattern.afterBreak
      : pattern.hours[hourOf(moment)] * (pattern.minutes[Sessions.minuteOf(moment)] ?? 1)
  )
}

const overAverage = (values: Float64Array): Float64Array => {
  const usual = meanOf(values)
  return values.map((value) => (usual > 0 ? value / usual : 1))
}

/** The size of each bar's move over the mean of those within a day of it, which takes out volatility clustering. */
const relativeSizes = (returns: Float64Array, times: Times, range?: ArrayLike<number>): Float64Array => {
  const moves = overAverage(returns.map(Math.abs))
  const spans = range ? overAverage(Float64Array.from(range, Math.sqrt)) : moves
  const totals = new Float64Array(returns.length + 1)
  for (let t = 0; t < returns.length; t++) totals[t + 1] = totals[t] + (moves[t] + spans[t]) / 2
  const reach = Math.round(returns.length / countDays(times))
  return moves.map((move, t) => {
    const [from, to] = [Math.max(0, t - reach), Math.min(returns.length, t + reach + 1)]
    return (move + spans[t]) / 2 / Math.max(FLOOR, (totals[to] - totals[from]) / (to - from))
  })
}

/**
 * Each group's mean over the grand mean, shrunk to 1 by Bühlmann's credibility, which weighs the variance between groups
 * against that within them. `ratio` is the F statistic of the same two.
 */
const credibleMeans = (values: Float64Array, groups: ArrayLike<number>) => {
  const tally = new Map<number, { count: number; sum: number }>()
  values.forEach((value, t) => {
    const { count, sum } = tally.get(groups[t]) ?? { count: 0, sum: 0 }
    tally.set(groups[t], { count: count + 1, sum: sum + value })
  })
  const [n, grand] = [values.length, meanOf(values)]
  const overGroups = (term: (count: number, mean: number) => number) =>
    [...tally.values()].reduce((total, { count, sum }) => total + term(count, sum / count), 0)
  const between = overGroups((count, mean) => count * (mean - grand) ** 2)
  const noise = Math.max(0, values.reduce((sum, value) => sum + (value - grand) ** 2, 0) - between) / (n - tally.size)
  const signal = (between - (tally.size - 1) * noise) / (n - overGroups((count) => count ** 2) / n)
  if (!(tally.size > 1 && n > tally.size && signal > 0)) {
    return { means: new Map<number, number>(), degreesOfFreedom: 0, ratio: 0 }
  }
  const prior = Math.max(LEAST_PRIOR, noise / signal)
  const shrunk = (count: number, sum: number) => Math.max(FLOOR, (sum / grand + prior) / (count + prior))
  return {
    means: new Map([...tally].map(([group, { count, sum }]) => [group, shrunk(count, sum)])),
    degreesOfFreedom: overGroups((count) => count / (count + prior)) * (1 - 1 / tally.size),
    ratio: between / (tally.size - 1) / noise
  }
}

/** The pattern of a sample, from the sizes of its returns and, if it is given, of each bar's `range`. */
const estimate = ({ returns, times, regressors }: Periods): Fitted => {
  const sessions = Sessions.learn(times)
  const moments = Float64Array.from(times.milliseconds)
  const sizes = relativeSizes(returns, times, regressors?.range)
  const breaks = findBreaks(moments, sessions.bar)
  const isUnbroken = (_: number, t: number) => !breaks[t]
  const [usual, at] = [sizes.filter(isUnbroken), moments.filter(isUnbroken)]
  const hourly = credibleMeans(usual, at.map(hourOf))
  const hours = Array.from({ length: 24 }, (_, hour) => hourly.means.get(hour) ?? 1)
  const left = sessions.bar < HOUR ? usual.map((size, t) => size / hours[hourOf(at[t])]) : new Float64Array()
  const fine = credibleMeans(left, at.map(Sessions.minuteOf))
  const broken = sizes.filter((_, t) => breaks[t])
  const breakWeight = broken.length / (broken.length + LEAST_PRIOR)
  const afterBreak =
    broken.length === 0 ? null : 1 + breakWeight * (meanOf(broken) / Math.max(FLOOR, meanOf(usual)) - 1)

  const raw = { hours, minutes: Object.fromEntries(fine.means), afterBreak, sessions }
  const size = Math.sqrt(meanOf(factorsAt(raw, moments).map((factor) => factor ** 2)))
  const pattern = { ...raw, hours: hours.map((factor) => factor / size), afterBreak: afterBreak && afterBreak / size }
  return {
    ...pattern,
    days: countDays(times),
    degreesOfFreedom: hourly.degreesOfFreedom + fine.degreesOfFreedom + breakWeight,
    lastTime: toDate(moments[moments.length - 1], true),
    factors: factorsAt(pattern, moments)
  }
}

const isCalledFor = (times: Times): boolean => isIntraday(times) && countDays(times) >= FEWEST_DAYS

const learn = (periods: Periods) => {
  const days = countDays(periods.times)
  if (days >= FEWEST_DAYS) return { fitted: estimate(periods) }
  const message = `The returns cover ${days} day${days === 1 ? "" : "s"}, and a time-of-day factor needs ${FEWEST_DAYS}, so none was used. Fit a longer sample or window.`
  return { warnings: [{ _tag: "TimeOfDaySkipped", message, count: days }], tooFewDays: days }
}

/** A pattern is plain if chance would hardly give it, and the busiest hour's moves are this many times the average. */
const PLAIN = { pValue: 1e-5, size: 1.25 }
/** Bars that follow a break are grouped as one more hour. */
const AFTER_BREAK = 24

/** Where volatility plainly follows the clock: the warning, and whether the return at an index is among those it names. */
const advise = ({ returns, times }: Periods): Advice | undefined => {
  if (!isCalledFor(times)) return undefined
  const breaks = findBreaks(times.milliseconds, Sessions.learn(times).bar)
  const groups = Float64Array.from(times.milliseconds, (moment, t) => (breaks[t] ? AFTER_BREAK : hourOf(moment)))
  const { means, ratio } = credibleMeans(relativeSizes(returns, times), groups)
  const peak = Math.max(...means.values())
  if (!(peak >= PLAIN.size)) return undefined
  if (chiSquareTest(Math.min(ratio * (means.size - 1), 1e6), means.size - 1).pValue > PLAIN.pValue) return undefined
  const busiest = [...means]
    .filter(([, mean]) => mean >= (1 + peak) / 2)
    .sort(([, a], [, b]) => b - a)
    .slice(0, 3)
    .map(([group]) => group)
    .sort((a, b) => a - b)
  const hours = busiest.filter((group) => group !== AFTER_BREAK).map((hour) => Sessions.clockText(60 * hour))
  const opening = Sessions.clockText(Sessions.minuteOf(times.milliseconds[groups.lastIndexOf(AFTER_BREAK)] ?? 0))
  const when = [
    hours.length > 0 && `in the hour${hours.length > 1 ? "s" : ""} from ${hours.join(" and ")}`,
    busiest.includes(AFTER_BREAK) && `at the open (${opening})`
  ]
  return {
    isBusy: (index) => busiest.includes(groups[index]),
    warning: (evidence = "") => ({
      _tag: "TimeOfDay",
      message:
        `Volatility follows the time of day: bars ${when.filter(Boolean).join(" and ")} move up to ${round(peak)} times as much as the average${evidence}. ` +
        `The model ignores that, so it understates their risk and overstates the quiet hours'. Use ${mention("seasonal", "time-of-day")}.`,
      value: peak
    })
  }
}

const describe = ({ hours, minutes, afterBreak, days }: Fitted): string => {
  const slots =
    Object.keys(minutes).length > 0
      ? Object.entries(minutes).map(([minute, factor]) => [
          Number(minute),
          factor * hours[Math.floor(Number(minute) / 60)]
        ])
      : hours.map((factor, hour) => [60 * hour, factor])
  slots.sort(([, a], [, b]) => a - b)
  const [low, high] = [slots[0], slots[slots.length - 1]]
  const at = ([minute, factor]: ReadonlyArray<number>) => `${factor.toFixed(2)} at ${Sessions.clockText(minute)}`
  const range = low[1] === high[1] ? `of ${low[1].toFixed(2)} at every hour` : `from ${at(low)} to ${at(high)}`
  const open = afterBreak === null ? "" : `, and ${afterBreak.toFixed(2)} after a break such as a night or a weekend`
  return `volatility has a factor ${range}${open}, estimated from ${groupDigits(days)} days. The parameters are those of returns divided by it.`
}

export const timeOfDay = {
  key: "timeOfDay",
  option: "seasonal",
  value: "time-of-day",
  label: "time of day",
  intraday: true,
  State: Pattern,
  Fitted,
  findFault: (times) => {
    const found = times ? "these come once a day or less often" : "these have no dates"
    return isIntraday(times) ? undefined : `needs several returns a day with their times, but ${found}`
  },
  isCalledFor,
  learn,
  observe: (pattern, { times }, before) => ({ factors: factorsAt(pattern, times.milliseconds, before) }),
  ahead: factorsAt,
  timetable: ({ sessions }, before, count, isHoliday) => Sessions.after(sessions, before, count, isHoliday),
  describe,
  advise
} as const satisfies Factor<Pattern, Fitted>
