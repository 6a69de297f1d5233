import { CholeskyDecomposition, Matrix } from "ml-matrix"

export interface Regression {
  readonly rSquared: number
  /** Each slope over its ordinary standard error. */
  readonly tRatios: ReadonlyArray<number>
}

/** Below this share of its own size, what is left of a column is rounding error. */
const negligible = 1e-10

export const dot = (a: Float64Array, b: Float64Array): number => {
  let sum = 0
  for (let t = 0; t < a.length; t++) sum += a[t] * b[t]
  return sum
}

export const mean = (values: Float64Array): number => values.reduce((sum, x) => sum + x, 0) / values.length

/** Whether a series is more than a constant with rounding error. */
export const varies = (values: Float64Array): boolean => {
  const centre = mean(values)
  return values.reduce((sum, x) => sum + (x - centre) ** 2, 0) > negligible * dot(values, values)
}

/** Least squares with an intercept, or `null` when a series is constant or the regressors are collinear. */
export const regress = (response: Float64Array, regressors: ReadonlyArray<Float64Array>): Regression | null => {
  const columns = [...regressors, response]
  if (!columns.every(varies)) return null
  const n = response.length
  const k = regressors.length
  const means = columns.map(mean)
  const covariance = (i: number, j: number): number => dot(columns[i], columns[j]) / n - means[i] * means[j]
  const deviations = columns.map((_, i) => Math.sqrt(covariance(i, i)))
  const correlation = (i: number, j: number): number => covariance(i, j) / (deviations[i] * deviations[j])

  const cholesky = new CholeskyDecomposition(regressors.map((_, i) => regressors.map((_, j) => correlation(i, j))))
  if (!cholesky.lowerTriangularMatrix.diag().every((pivot) => pivot * pivot > negligible)) return null
  const withResponse = Matrix.columnVector(regressors.map((_, i) => correlation(i, k)))
  const slopes = cholesky.solve(withResponse)
  const rSquared = Math.min(1, slopes.dot(withResponse))
  const noise = Math.max(1 - rSquared, Number.EPSILON) / (n - k - 1)
  const inverse = cholesky.solve(Matrix.eye(k))
  return { rSquared, tRatios: inverse.diag().map((factor, i) => slopes.get(i, 0) / Math.sqrt(noise * factor)) }
}
