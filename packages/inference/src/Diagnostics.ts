import { cholesky, solve, tabulate } from "@effect-garch/support/triangle"
import { centred, dot, meanOf } from "@effect-garch/support/vectors"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { TailIndex, tailIndex } from "./TailIndex.js"
import { chiSquareTest, TestResult } from "./TestResult.js"

/** Below this share of its own size, what is left of a column is rounding error. */
const negligible = 1e-10

/** Whether a series is more than a constant with rounding error. */
const varies = (values: Float64Array): boolean => {
  const centre = meanOf(values)
  return values.reduce((sum, x) => sum + (x - centre) ** 2, 0) > negligible * dot(values, values)
}

/** Least squares with an intercept, or `null` when a series is constant or the regressors are collinear. */
const regress = (response: Float64Array, regressors: ReadonlyArray<Float64Array>) => {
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
  // Each slope over its ordinary standard error.
  return { rSquared, tRatios: regressors.map((_, i) => slopes[i] / errorOf(i)) }
}

/** Sample autocorrelations at lags 1 to `lags`, or `null` for a constant series. */
const autocorrelations = (values: Float64Array, lags: number): Array<number> | null => {
  if (!varies(values)) return null
  const x = centred(values)
  const total = dot(x, x)
  return Array.from({ length: lags }, (_, i) => dot(x.subarray(i + 1), x) / total)
}

/** Ljung and Box (1978): Q = n(n+2) Σ ρₖ²/(n−k). Each ARMA coefficient that was fitted takes a degree of freedom. */
const ljungBox = (correlations: ReadonlyArray<number>, n: number, armaTerms = 0): TestResult =>
  chiSquareTest(
    n * (n + 2) * correlations.reduce((sum, rho, i) => sum + (rho * rho) / (n - i - 1), 0),
    correlations.length - armaTerms
  )

/** Engle (1982): (n − lags)·R² from regressing the squares on their own lags. */
const archLm = (squares: Float64Array, lags: number): TestResult | null => {
  const n = squares.length
  const lagged = Array.from({ length: lags }, (_, i) => squares.subarray(lags - i - 1, n - i - 1))
  const regression = regress(squares.subarray(lags), lagged)
  return regression && chiSquareTest((n - lags) * regression.rSquared, lags)
}

/** Engle and Ng (1993): the squares regressed on whether the last shock was negative, and on its size on each side. */
const signBias = (residuals: Float64Array, squares: Float64Array) => {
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
const normality = (values: Float64Array) => {
  const x = centred(values)
  const squares = x.map((value) => value * value)
  const variance = meanOf(squares)
  const skewness = dot(squares, x) / x.length / variance ** 1.5
  const kurtosis = dot(squares, squares) / x.length / variance ** 2
  const jarqueBera = chiSquareTest((x.length / 6) * (skewness ** 2 + (kurtosis - 3) ** 2 / 4), 2)
  return { skewness, kurtosis, jarqueBera }
}

const MAXIMUM_LAGS = 200

/** The degrees of freedom that the default lags leave to the Ljung-Box test of an ARMA fit. */
const SPARE_LAGS = 5

/**
 * What standardised residuals say about a model. None of it depends on their units. A test is `null` when its
 * regression cannot be run, as when all residuals have one sign or one size.
 */
export const Diagnostics = Schema.Struct({
  n: Schema.Int,
  lags: Schema.Int,
  /** A small p-value means that returns can be predicted from their past. */
  ljungBox: TestResult,
  /** A small p-value, here or in `archLm`, means that the model left some volatility clustering unexplained. */
  ljungBoxSquares: Schema.NullOr(TestResult),
  archLm: Schema.NullOr(TestResult),
  /** A small p-value means that falls and rises move volatility differently from what the model says. */
  signBias: Schema.NullOr(
    Schema.Struct({
      ...TestResult.fields,
      tRatios: Schema.Struct({ sign: Schema.Finite, negativeSize: Schema.Finite, positiveSize: Schema.Finite })
    })
  ),
  /** A small p-value means that the shocks are not Gaussian, which is when the second step pays. */
  jarqueBera: TestResult,
  skewness: Schema.Finite,
  /** 3 for Gaussian shocks. */
  kurtosis: Schema.Finite,
  tailIndex: Schema.NullOr(TailIndex),
  /** From lag 1 to `lags`. Those of independent shocks lie within ±`band` 95% of the time. */
  autocorrelations: Schema.Struct({
    residuals: Schema.Array(Schema.Finite),
    squares: Schema.NullOr(Schema.Array(Schema.Finite)),
    band: Schema.Finite
  })
})
export type Diagnostics = typeof Diagnostics.Type

/**
 * The diagnostics cannot be computed from these residuals, or with this number of lags. `reason` says what to correct.
 */
export class CannotDiagnose extends Schema.TaggedError<CannotDiagnose>()("CannotDiagnose", {
  reason: Schema.String,
  /** The option at fault, if one is. `reason` then ends a sentence about it. */
  option: Schema.optional(Schema.String)
}) {
  override get message(): string {
    return `Cannot run the diagnostics: ${this.option === undefined ? "" : `${this.option} `}${this.reason}.`
  }
}

/**
 * Ljung-Box on the residuals and their squares, ARCH-LM, sign bias, Jarque-Bera, the tail index and the
 * autocorrelations. `lags` is 10 by default, or a fifth of a sample shorter than 50. `armaTerms` is P + Q for the
 * residuals of an ARMA mean; the default then leaves the Ljung-Box test 5 degrees of freedom.
 */
export const diagnose = Effect.fn("diagnose")(function* (
  residuals: ArrayLike<number>,
  options: { readonly lags?: number; readonly armaTerms?: number } = {}
): Effect.fn.Return<Diagnostics, CannotDiagnose> {
  const refuse = (reason: string) => new CannotDiagnose({ reason })
  const values = Float64Array.from(residuals)
  const n = values.length
  const unknown = Object.keys(options).find((key) => key !== "lags" && key !== "armaTerms")
  if (unknown !== undefined) return yield* refuse(`there is no option "${unknown}", only "lags" and "armaTerms"`)
  if (n < 10) return yield* refuse(`they need at least 10 residuals, and there are ${n}`)
  const bad = values.findIndex((z) => !Number.isFinite(z))
  if (bad >= 0) return yield* refuse(`the residual at index ${bad} is ${values[bad]}; give finite numbers only`)
  const { armaTerms = 0, lags = Math.min(Math.max(10, armaTerms + SPARE_LAGS), Math.floor(n / 5)) } = options
  const limit = Math.min(MAXIMUM_LAGS, Math.floor(n / 3))
  if (!Number.isInteger(armaTerms) || armaTerms < 0 || armaTerms >= limit) {
    return yield* new CannotDiagnose({ option: "armaTerms", reason: `must be a whole number from 0 to ${limit - 1}` })
  }
  if (!Number.isInteger(lags) || lags <= armaTerms || lags > limit) {
    return yield* new CannotDiagnose({
      option: "lags",
      reason: `must be a whole number from ${armaTerms + 1} to ${limit} for ${n} residuals, not ${lags}`
    })
  }

  // Fourth powers of very large or very small units would leave the range of a double.
  const unit = values.reduce((largest, z) => Math.max(largest, Math.abs(z)), 0)
  const scaled = values.map((z) => z / unit)
  const squares = scaled.map((z) => z * z)
  const ofResiduals = autocorrelations(scaled, lags)
  if (ofResiduals === null) return yield* refuse("the residuals are constant")
  const ofSquares = autocorrelations(squares, lags)
  return {
    n,
    lags,
    ljungBox: ljungBox(ofResiduals, n, armaTerms),
    ljungBoxSquares: ofSquares && ljungBox(ofSquares, n),
    archLm: archLm(squares, lags),
    signBias: signBias(scaled, squares),
    ...normality(scaled),
    tailIndex: tailIndex(scaled),
    autocorrelations: { residuals: ofResiduals, squares: ofSquares, band: 1.959964 / Math.sqrt(n) }
  }
})
