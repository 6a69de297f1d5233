/**
 * Returns revert or trend a little over some weeks, which no model of one period's variance can see. `auto` allows for
 * that with Lo and MacKinlay's variance ratio of its residuals, shrunk towards 1.
 */
import { limitCrashes } from "@effect-garch/garch-model/crashes"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { methodOf } from "@effect-garch/pipeline/methods/registry"

/** About a month of days. Later autocorrelations would add only noise. */
const lags = 21
/** The sample size at which the autocorrelations count by half. */
const priorWeight = 1000
/** Shrinking moves none by more than this many standard errors, so a clear one, as of a pegged price, keeps its size. */
const mostShrinkage = 2
/** Each further period adds at least this share of its own variance to the sum's. */
const leastShare = 0.1

const shrink = (autocorrelation: number, n: number): number => {
  const size = Math.abs(autocorrelation)
  return Math.sign(autocorrelation) * Math.max((size * n) / (n + priorWeight), size - mostShrinkage / Math.sqrt(n))
}

/** For any horizon, the variance of a sum of that many returns over the sum of their variances. It is 1 but for `auto`. */
export const varianceRatio = ({
  method,
  residuals
}: Pick<FitResult, "method" | "residuals">): ((horizon: number) => number) => {
  if (!methodOf({ method }).usesVarianceRatio) return () => 1
  const n = residuals.length
  const shocks = limitCrashes(residuals, 1)
  const products = Array.from({ length: lags + 1 }, (_, lag) => {
    let sum = 0
    for (let t = lag; t < n; t++) sum += shocks[t] * shocks[t - lag]
    return sum
  })
  let share = 1
  const shares = products.map((product, lag) => {
    if (lag > 0) share += 2 * shrink(product / products[0], n)
    return Math.max(leastShare, share)
  })
  return (horizon) =>
    shares.reduce(
      (sum, each, lag) => sum + each * (lag < lags ? Number(lag < horizon) : Math.max(0, horizon - lags)),
      0
    ) / horizon
}

/** For each period, its return less its mean is onSum·(the sum of those before it) + onShock·(its own shock). */
export interface Autocorrelation {
  readonly onSum: Float64Array
  readonly onShock: Float64Array
}

/**
 * The weights that take the variances of the sums from `uncorrelated` to `wanted`, and leave that of each return as it
 * is. Each step adds the return's own variance and twice its covariance with the sum so far.
 */
export const autocorrelationFor = (uncorrelated: Float64Array, wanted: Float64Array): Autocorrelation => {
  const [onSum, onShock] = [new Float64Array(wanted.length), new Float64Array(wanted.length).fill(1)]
  for (let h = 1; h < wanted.length; h++) {
    const [before, own] = [wanted[h - 1], uncorrelated[h] - uncorrelated[h - 1]]
    const covariance = (wanted[h] - before - own) / 2
    const correlation = Math.max(-1, Math.min(1, covariance / (Math.sqrt(before) * Math.sqrt(own))))
    // It is 0 without a variance ratio, and not a number once the variances have overflowed.
    if (!correlation) continue
    onSum[h] = correlation * Math.sqrt(own / before)
    onShock[h] = Math.sqrt(1 - correlation ** 2)
  }
  return { onSum, onShock }
}
