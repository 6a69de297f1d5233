import { normalCdf } from "@effect-garch/support/special"
import studentCdf from "@stdlib/stats-base-dists-t-cdf"

/** A one-day forecast beside the return that followed. Losses are positive. */
export interface Outcome {
  readonly variance: number
  readonly valueAtRisk: number
  readonly expectedShortfall: number
  readonly realized: number
}

export const isBreach = (day: Pick<Outcome, "realized" | "valueAtRisk">): boolean => day.realized < -day.valueAtRisk

/** log σ² + r²/σ² (Patton, 2011), in the form that stays finite when a return is 0. */
export const qlike = (day: Outcome): number => Math.log(day.variance) + day.realized ** 2 / day.variance

/** The check loss, which the true quantile minimises. */
export const quantileLoss = (day: Outcome, level: number): number =>
  (level - Number(isBreach(day))) * (day.realized + day.valueAtRisk)

export const mean = (values: ReadonlyArray<number>): number => values.reduce((sum, x) => sum + x / values.length, 0)

/** The mean over its standard error, with Newey and West's (1987) weights on `lags` autocovariances. */
const meanOverError = (values: ReadonlyArray<number>, lags: number, divisor: number): number => {
  const unit = values.reduce((largest, x) => Math.max(largest, Math.abs(x)), 0)
  if (unit === 0) return 0
  const centre = mean(values) / unit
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
 */
export const shortfallTest = (days: ReadonlyArray<Outcome>) => {
  const misses = days.filter(isBreach).map((day) => (-day.realized - day.expectedShortfall) / Math.sqrt(day.variance))
  if (misses.length < 2) return { statistic: 0, degreesOfFreedom: 0, pValue: 1 }
  const degreesOfFreedom = misses.length - 1
  const statistic = meanOverError(misses, 0, degreesOfFreedom)
  return { statistic, degreesOfFreedom, pValue: studentCdf(-statistic, degreesOfFreedom) }
}

/** Diebold and Mariano (1995): a two-sided test that daily differences in loss have mean 0, on ⌊4(n/100)^(2/9)⌋ lags. */
export const dieboldMariano = (differences: ReadonlyArray<number>) => {
  const n = differences.length
  const statistic = n < 2 ? 0 : meanOverError(differences, Math.floor(4 * (n / 100) ** (2 / 9)), n)
  return { difference: mean(differences), statistic, pValue: 2 * normalCdf(-Math.abs(statistic)) }
}
