import { normalCdf } from "@effect-garch/support/special"
import { meanOf } from "@effect-garch/support/vectors"
import studentCdf from "@stdlib/stats-base-dists-t-cdf"

/** A forecast beside the return, or the sum of returns, that followed. Losses are positive. */
export interface Outcome {
  readonly variance: number
  readonly valueAtRisk: number
  readonly expectedShortfall: number
  readonly realized: number
  /** A forecast of the return, about which `variance` is measured. Default: 0. */
  readonly mean?: number | undefined
}

export const isBreach = (day: Pick<Outcome, "realized" | "valueAtRisk">): boolean => day.realized < -day.valueAtRisk

/** log σ² + r²/σ² (Patton, 2011), in the form that stays finite when a return is 0. */
export const qlike = (day: Outcome): number =>
  Math.log(day.variance) + (day.realized - (day.mean ?? 0)) ** 2 / day.variance

/** The check loss, which the true quantile minimises. */
export const quantileLoss = (day: Outcome, level: number): number =>
  (level - Number(isBreach(day))) * (day.realized + day.valueAtRisk)

/** The mean over its standard error, with Newey and West's (1987) weights on `lags` autocovariances. */
const meanOverError = (values: ReadonlyArray<number>, lags: number, divisor: number): number => {
  const unit = values.reduce((largest, x) => Math.max(largest, Math.abs(x)), 0)
  if (unit === 0) return 0
  const centre = meanOf(values) / unit
  const deviations = values.map((x) => x / unit - centre)
  let squares = 0
  for (let lag = 0; lag <= lags; lag++) {
    const weight = lag === 0 ? 1 : 2 * (1 - lag / (lags + 1))
    for (let t = lag; t < values.length; t++) squares += weight * deviations[t] * deviations[t - lag]
  }
  // Equal values have no spread but rounding error, which keeps the ratio finite.
  return centre / Math.max(Math.sqrt(Math.max(0, squares) / divisor / values.length), Number.EPSILON)
}

/**
 * McNeil and Frey (2000): a one-sided t test that losses beyond the value at risk are no larger on average than the
 * expected shortfall, in units of the day's volatility. Fewer than two breaches are no evidence: 0, with p-value 1.
 * Several like runs of days give the mean of their statistics.
 */
export const shortfallTest = (runs: ReadonlyArray<ReadonlyArray<Outcome>>) => {
  const samples = runs
    .map((days) =>
      days.filter(isBreach).map((day) => (-day.realized - day.expectedShortfall) / Math.sqrt(day.variance))
    )
    .filter((misses) => misses.length >= 2)
  if (samples.length === 0) return { statistic: 0, degreesOfFreedom: 0, pValue: 1 }
  const degreesOfFreedom = Math.round(meanOf(samples.map((misses) => misses.length - 1)))
  const statistic = meanOf(samples.map((misses) => meanOverError(misses, 0, misses.length - 1)))
  return { statistic, degreesOfFreedom, pValue: studentCdf(-statistic, degreesOfFreedom) }
}

/**
 * Diebold and Mariano (1995): a two-sided test that daily differences in loss have mean 0, on ⌊4(n/100)^(2/9)⌋ lags.
 * Each period of overlap adds four lags. So many make the error noisy, which Student's t allows for.
 */
export const dieboldMariano = (differences: ReadonlyArray<number>, horizon = 1) => {
  const n = differences.length
  const lags = Math.floor(4 * (n / 100) ** (2 / 9)) + 4 * (horizon - 1)
  const statistic = n < 2 * horizon ? 0 : meanOverError(differences, lags, n)
  const tail = horizon === 1 ? normalCdf(-Math.abs(statistic)) : studentCdf(-Math.abs(statistic), n / lags)
  return { difference: meanOf(differences), statistic, pValue: 2 * tail }
}
