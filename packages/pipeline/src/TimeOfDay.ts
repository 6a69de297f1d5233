/** The factor f by which the time of day multiplies volatility. A model with one is fitted to r/f. */
import type { Sample } from "@effect-garch/garch-model/Observations"
import * as Sessions from "@effect-garch/time/Sessions"
import { countDays, DAY, HOUR, MINUTE, type Times, toMilliseconds, within } from "@effect-garch/time/Times"
import * as Schema from "effect/Schema"
import { Float64Series } from "./internal/Float64Series.js"

const Factor = Schema.Finite.pipe(Schema.positive())

/** All that gives the factor of any bar. It has a mean square of 1 over the sample. */
export const Pattern = Schema.Struct({
  /** For each hour of the day, by the bar's own time. */
  hours: Schema.Array(Factor).pipe(Schema.itemsCount(24)),
  /** For bars under an hour, a further multiplier at these minutes of the day. */
  minutes: Schema.Record({ key: Schema.String, value: Factor }),
  /** In place of both, for a bar that follows a break such as a night or a weekend. Null if the sample had none. */
  afterBreak: Schema.NullOr(Factor),
  sessions: Sessions.Sessions
})
export type Pattern = typeof Pattern.Type

/** The pattern of a fit. */
export const TimeOfDay = Schema.Struct({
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
export type TimeOfDay = typeof TimeOfDay.Type

/** On fewer days, an estimated factor forecasts worse than none. */
export const FEWEST_DAYS = 5
/** A step that is longer than a bar by more than this is a break. */
const BREAK = 3 * HOUR
/** Every group's mean is shrunk as if by at least this many average bars. */
const LEAST_PRIOR = 2
/** A stretch of stale prices counts as this share of the usual size, so that nothing is divided by zero. */
const FLOOR = 0.1

const minuteOf = (moment: number): number => Math.floor(within(DAY, moment) / MINUTE)
export const hourOf = (moment: number): number => Math.floor(minuteOf(moment) / 60)

/**
 * Whether each bar follows a break. `before` is the time of the bar before the first. If that is not known, the first
 * is taken to be like the next at its time of day.
 */
export const findBreaks = (moments: ArrayLike<number>, bar: number, before = Number.NaN): Array<boolean> => {
  const breaks = Array.from(moments, (moment, t) => moment - (t === 0 ? before : moments[t - 1]) > bar + BREAK)
  if (Number.isNaN(before))
    breaks[0] = breaks.find((_, t) => t > 0 && minuteOf(moments[t]) === minuteOf(moments[0])) ?? false
  return breaks
}

/** The factor of the bar at each of these times. `before` is the time of the bar before them, if it is known. */
export const factorsAt = (pattern: Pattern, moments: ArrayLike<number>, before?: number): Float64Array => {
  const breaks = findBreaks(moments, pattern.sessions.bar, before)
  return Float64Array.from(moments, (moment, t) =>
    pattern.afterBreak !== null && breaks[t]
      ? pattern.afterBreak
      : pattern.hours[hourOf(moment)] * (pattern.minutes[minuteOf(moment)] ?? 1)
  )
}

/** Returns over their factors, and regressors, which are variances, over the squares. */
export const divide = ({ returns, regressors = {} }: Sample, factors: Float64Array): Sample => ({
  returns: returns.map((value, t) => value / factors[t]),
  regressors: Object.fromEntries(
    Object.entries(regressors).map(([name, values]) => [
      name,
      Float64Array.from(values, (value, t) => value / factors[t] ** 2)
    ])
  )
})

/** Σ log f: by how much the log-likelihood of the returns is below that of r/f. */
export const logJacobian = (timeOfDay: TimeOfDay | undefined): number =>
  timeOfDay?.factors.reduce((sum, factor) => sum + Math.log(factor), 0) ?? 0

/** The times and factors of the `count` bars that are due after the last one seen, if there is a pattern. */
export const ahead = (timeOfDay: TimeOfDay | undefined, lastSeen: string | null, count: number) => {
  if (timeOfDay === undefined) return undefined
  const origin = toMilliseconds(lastSeen ?? timeOfDay.lastTime)
  const moments = Sessions.after(timeOfDay.sessions, origin, count)
  return { moments, factors: factorsAt(timeOfDay, moments, origin) }
}

/** A fit's σₜ before the factor: that of its variance equation. */
export const adjustedVolatilities = (fitted: {
  readonly volatilities: Float64Array
  readonly timeOfDay?: TimeOfDay | undefined
}): Float64Array => {
  const { volatilities, timeOfDay } = fitted
  return timeOfDay ? volatilities.map((volatility, t) => volatility / timeOfDay.factors[t]) : volatilities
}

const average = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0) / values.length

const overAverage = (values: Float64Array): Float64Array => {
  const usual = average(values)
  return values.map((value) => (usual > 0 ? value / usual : 1))
}

/** The size of each bar's move over the mean of those within a day of it, which takes out volatility clustering. */
export const relativeSizes = (returns: Float64Array, times: Times, range?: ArrayLike<number>): Float64Array => {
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
export const credibleMeans = (values: Float64Array, groups: ArrayLike<number>) => {
  const tally = new Map<number, { count: number; sum: number }>()
  values.forEach((value, t) => {
    const { count, sum } = tally.get(groups[t]) ?? { count: 0, sum: 0 }
    tally.set(groups[t], { count: count + 1, sum: sum + value })
  })
  const [n, grand] = [values.length, average(values)]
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
export const estimate = (returns: Float64Array, times: Times, range?: ArrayLike<number>) => {
  const sessions = Sessions.learn(times)
  const moments = Float64Array.from(times.milliseconds)
  const sizes = relativeSizes(returns, times, range)
  const breaks = findBreaks(moments, sessions.bar)
  const isUnbroken = (_: number, t: number) => !breaks[t]
  const [usual, at] = [sizes.filter(isUnbroken), moments.filter(isUnbroken)]
  const hourly = credibleMeans(usual, at.map(hourOf))
  const hours = Array.from({ length: 24 }, (_, hour) => hourly.means.get(hour) ?? 1)
  const left = sessions.bar < HOUR ? usual.map((size, t) => size / hours[hourOf(at[t])]) : new Float64Array()
  const fine = credibleMeans(left, at.map(minuteOf))
  const broken = sizes.filter((_, t) => breaks[t])
  const breakWeight = broken.length / (broken.length + LEAST_PRIOR)
  const afterBreak =
    broken.length === 0 ? null : 1 + breakWeight * (average(broken) / Math.max(FLOOR, average(usual)) - 1)

  const raw = { hours, minutes: Object.fromEntries(fine.means), afterBreak, sessions }
  const size = Math.sqrt(average(factorsAt(raw, moments).map((factor) => factor ** 2)))
  const pattern = { ...raw, hours: hours.map((factor) => factor / size), afterBreak: afterBreak && afterBreak / size }
  return {
    ...pattern,
    days: countDays(times),
    degreesOfFreedom: hourly.degreesOfFreedom + fine.degreesOfFreedom + breakWeight,
    factors: factorsAt(pattern, moments)
  }
}
