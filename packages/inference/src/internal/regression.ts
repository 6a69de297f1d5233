import { cholesky, solve, tabulate } from "@effect-garch/support/triangle"
import { dot, meanOf } from "@effect-garch/support/vectors"

export interface Regression {
  readonly rSquared: number
  /** Each slope over its ordinary standard error. */
  readonly tRatios: ReadonlyArray<number>
}

/** Below this share of its own size, what is left of a column is rounding error. */
const negligible = 1e-10

/** Whether a series is more than a constant with rounding error. */
export const varies = (values: Float64Array): boolean => {
  const centre = meanOf(values)
  return values.reduce((sum, x) => sum + (x - centre) ** 2, 0) > negligible * dot(values, values)
}

/** Least squares with an intercept, or `null` when a series is constant or the regressors are collinear. */
export const regress = (response: Float64Array, regressors: ReadonlyArray<Float64Array>): Regression | null => {
  const columns = [...regressors, response]
  if (!columns.every(varies)) return null
  const n = response.length
  const k = regressors.length
  const means = columns.map(meanOf)
  const covariance = (i: number, j: number): number => dot(columns[i], columns[j]) / n - means[i] * means[j]
  const deviations = columns.map((_, i) => Math.sqrt(covariance(i, i)))
  const correlation = (i: number, j: number): number => covariance(i, j) / (deviations[i] * deviations[j])

  const factor = cholesky(tabulate(k, correlation), negligible)
  if (factor === undefined) return null
  const withResponse = regressors.map((_, i) => correlation(i, k))
  const slopes = solve(factor, withResponse)
  const rSquared = Math.min(1, dot(slopes, withResponse))
  const noise = Math.max(1 - rSquared, Number.EPSILON) / (n - k - 1)
  const errorOf = (i: number): number => Math.sqrt(noise * solve(factor, new Float64Array(k).with(i, 1))[i])
  return { rSquared, tRatios: regressors.map((_, i) => slopes[i] / errorOf(i)) }
}
