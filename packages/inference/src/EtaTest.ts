import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { estimateScale } from "@effect-garch/estimators/estimateScale"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { type Efficiency, efficiency, isGaussian } from "./Efficiency.js"
import { chiSquareTest, TestResult } from "./TestResult.js"

/** A test of η = 1. Rejecting it means that an ordinary fit under this likelihood is biased on these data. */
export const EtaTest = Schema.Struct({
  eta: Schema.Finite,
  standardError: Schema.Finite,
  /** η² − 1: the relative bias of an ordinary fit's ω, α and variances. */
  varianceBias: Schema.Finite,
  ...TestResult.fields
})
export type EtaTest = typeof EtaTest.Type

/** The test from an estimate of η. It is null for a Gaussian or a mixture, whose η is 1 by construction. */
export const fromEstimate = (
  likelihood: QuasiLikelihood.QuasiLikelihood,
  eta: number,
  standardError: number | null
): EtaTest | null =>
  standardError && !isGaussian(likelihood) && !QuasiLikelihood.isMixture(likelihood)
    ? { eta, standardError, varianceBias: eta * eta - 1, ...chiSquareTest(((eta - 1) / standardError) ** 2, 1) }
    : null

/** Theorem 4's standard error of η, from its variance η²·E(a − b)². */
export const standardError = (eta: number, { A, gaussianA, crossMoment }: Efficiency, n: number): number =>
  eta * Math.sqrt(Math.max(0, gaussianA - 2 * crossMoment + A) / n)

/** Estimates η on a Gaussian fit's residuals and tests η = 1, with Theorem 4's standard error. */
export const testEta = Effect.fn("testEta")(function* (
  gaussian: { readonly residuals: Float64Array },
  likelihood: QuasiLikelihood.QuasiLikelihood
) {
  const eta = yield* estimateScale(gaussian.residuals, likelihood)
  const moments = efficiency(gaussian, { likelihood, eta })
  return fromEstimate(likelihood, eta, standardError(eta, moments, gaussian.residuals.length))
})
