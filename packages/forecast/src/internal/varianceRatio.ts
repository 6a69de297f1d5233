/**
 * Returns revert or trend a little over some weeks, which no model of one period's variance can see. `auto` allows for
 * that with Lo and MacKinlay's variance ratio of its residuals, shrunk towards 1.
 */
import type { FitResult } from "@effect-garch/pipeline/FitResult"

/** About a month of days. Later autocorrelations would add only noise. */
const lags = 21
/** The sample size at which the autocorrelations count by half. */
const priorWeight = 1000
/** Each further period adds at least this share of its own variance to the sum's. */
const leastShare = 0.25

/** For any horizon, the variance of a sum of that many returns over the sum of their variances. It is 1 but for `auto`. */
export const varianceRatio = ({
  method,
  residuals
}: Pick<FitResult, "method" | "residuals">): ((horizon: number) => number) => {
  if (method !== "penalized") return () => 1
  const n = residuals.length
  const products = Array.from({ length: lags + 1 }, (_, lag) => {
    let sum = 0
    for (let t = lag; t < n; t++) sum += residuals[t] * residuals[t - lag]
    return sum
  })
  let share = 1
  const shares = products.map((product, lag) => {
    if (lag > 0) share += ((2 * n) / (n + priorWeight)) * (product / products[0])
    return Math.max(leastShare, share)
  })
  return (horizon) =>
    shares.reduce(
      (sum, each, lag) => sum + each * (lag < lags ? Number(lag < horizon) : Math.max(0, horizon - lags)),
      0
    ) / horizon
}
