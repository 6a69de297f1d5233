import { dot, meanOf } from "@effect-garch/support/vectors"
import { chiSquareTest, type TestResult } from "../TestResult.js"
import { regress, varies } from "./regression.js"

const centred = (values: Float64Array): Float64Array => {
  const centre = meanOf(values)
  return values.map((x) => x - centre)
}

/** Sample autocorrelations at lags 1 to `lags`, or `null` for a constant series. */
export const autocorrelations = (values: Float64Array, lags: number): Array<number> | null => {
  if (!varies(values)) return null
  const x = centred(values)
  const total = dot(x, x)
  return Array.from({ length: lags }, (_, i) => dot(x.subarray(i + 1), x) / total)
}

/** Ljung and Box (1978): Q = n(n+2) Σ ρₖ²/(n−k). Each ARMA coefficient that was fitted takes a degree of freedom. */
export const ljungBox = (correlations: ReadonlyArray<number>, n: number, armaTerms = 0): TestResult =>
  chiSquareTest(
    n * (n + 2) * correlations.reduce((sum, rho, i) => sum + (rho * rho) / (n - i - 1), 0),
    correlations.length - armaTerms
  )

/** Engle (1982): (n − lags)·R² from regressing the squares on their own lags. */
export const archLm = (squares: Float64Array, lags: number): TestResult | null => {
  const n = squares.length
  const lagged = Array.from({ length: lags }, (_, i) => squares.subarray(lags - i - 1, n - i - 1))
  const regression = regress(squares.subarray(lags), lagged)
  return regression && chiSquareTest((n - lags) * regression.rSquared, lags)
}

/** Engle and Ng (1993): the squares regressed on whether the last shock was negative, and on its size on each side. */
export const signBias = (residuals: Float64Array, squares: Float64Array) => {
  const last = residuals.subarray(0, -1)
  const regression = regress(squares.subarray(1), [
    last.map((z) => Number(z < 0)),
    last.map((z) => Math.min(z, 0)),
    last.map((z) => Math.max(z, 0))
  ])
  if (regression === null) return null
  const [sign, negativeSize, positiveSize] = regression.tRatios
  return { ...chiSquareTest(last.length * regression.rSquared, 3), tRatios: { sign, negativeSize, positiveSize } }
}

/** Jarque and Bera (1980): n/6 · (S² + (K − 3)²/4), with the skewness S and the kurtosis K that it rests on. */
export const normality = (values: Float64Array) => {
  const x = centred(values)
  const squares = x.map((value) => value * value)
  const variance = meanOf(squares)
  const skewness = dot(squares, x) / x.length / variance ** 1.5
  const kurtosis = dot(squares, squares) / x.length / variance ** 2
  const jarqueBera = chiSquareTest((x.length / 6) * (skewness ** 2 + (kurtosis - 3) ** 2 / 4), 2)
  return { skewness, kurtosis, jarqueBera }
}
