import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { estimateScale } from "@effect-garch/estimators/estimateScale"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { type Efficiency, efficiency, isGaussian } from "./Efficiency.js"
import { chiSquareTest, TestResult } from "./TestResult.js"

/** A test of η = 1. Rejecting it means that an unscaled fit under this very likelihood is biased on these data. */
export const EtaTest = Schema.Struct({
  eta: Schema.Finite,
  /** The one that the test uses: the sample's, or that of shocks that follow the likelihood if it is larger. */
  standardError: Schema.Finite,
  /** η² − 1: the relative bias of ω, α and the variances in an unscaled fit with the likelihood's shape held. */
  varianceBias: Schema.Finite,
  ...TestResult.fields,
  /** Present if the data chose the likelihood. Its η is then seldom 1, even for shocks that follow another candidate. */
  likelihoodChosen: Schema.optional(Schema.Literal(true))
})
export type EtaTest = typeof EtaTest.Type

/** The far tail that only this share of samples reach is left out, which keeps every moment finite. */
const unseenShare = 0.05

/** Sizes of shock at equal steps of their logarithm, from 3,000 down to 0.007. */
const logStep = 0.125
const sizes = Array.from({ length: 105 }, (_, i) => Math.exp(8 - i * logStep))

/** The likelihood as a law of shocks on a grid, without the outermost `tail` of its mass. */
const truncatedLaw = ({ logDensity }: QuasiLikelihood.QuasiLikelihood, tail: number) => {
  const points: Array<{ readonly x: number; readonly mass: number }> = []
  let outside = 0
  for (const size of sizes) {
    for (const x of [-size, size]) {
      const mass = Math.exp(logDensity(x)) * size * logStep || 0
      outside += mass
      if (outside > tail && mass > 0) points.push({ x, mass: Math.min(mass, outside - tail) })
    }
  }
  return (g: (x: number) => number): number => points.reduce((sum, { x, mass }) => sum + mass * g(x), 0) / outside
}

/**
 * The standard error of η in n shocks that follow the likelihood: √(E(a − b)²/n), by Theorem 4. A sample that happens
 * to miss the tail has both a high η and a low fourth moment, so its own standard error would reject far too often.
 */
const errorUnderLikelihood = (likelihood: QuasiLikelihood.QuasiLikelihood, n: number): number => {
  const expect = truncatedLaw(likelihood, unseenShare / n)
  const meanSquare = expect((x) => x * x)
  const slope = expect(likelihood.xhPrime)
  const variance = expect((x) => (((x * x) / meanSquare - 1) / 2 - (1 + likelihood.h(x)) / slope) ** 2)
  return Number.isFinite(variance) ? Math.sqrt(variance / n) : 0
}

/** The test from an estimate of η on n returns. It is null for a Gaussian or a mixture, whose η is 1 by construction. */
export const fromEstimate = (
  likelihood: QuasiLikelihood.QuasiLikelihood,
  { eta, sampleError, n }: { readonly eta: number; readonly sampleError: number | null; readonly n: number }
): EtaTest | null => {
  if (!sampleError || isGaussian(likelihood) || QuasiLikelihood.isMixture(likelihood)) return null
  const standardError = Math.max(sampleError, errorUnderLikelihood(likelihood, n))
  return { eta, standardError, varianceBias: eta * eta - 1, ...chiSquareTest(((eta - 1) / standardError) ** 2, 1) }
}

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
  const n = gaussian.residuals.length
  return fromEstimate(likelihood, { eta, sampleError: standardError(eta, moments, n), n })
})
