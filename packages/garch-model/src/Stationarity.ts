/** How long a shock lasts, and whether the process settles. */

import type { InnovationLaw } from "@effect-garch/distributions/InnovationLaw"
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import * as Schema from "effect/Schema"
import { dynamicsOf } from "./dynamics.js"
import { growthRate, singleLagExponent } from "./growthRate.js"
import * as Law from "./Law.js"
import type { Parameters } from "./Parameters.js"

/**
 * The persistence, half-life and long-run variance of a model. Covariance stationarity holds when persistence is below
 * 1. Otherwise there is no half-life or long-run variance.
 */
export const Stationarity = Schema.Struct({
  /** Σα + negativeShare·Σγ + Σβ for GJR. In general, how much of a change in the equation's level is expected to stay. */
  persistence: Schema.Finite,
  /** E[ε²; ε < 0]: the negative shocks' share of the variance, which is 1/2 for symmetric shocks. */
  negativeShare: Schema.Finite,
  /** The number of periods in which the excess of a variance forecast over its long-run value halves. */
  halfLife: Schema.NullOr(Schema.Finite),
  longRunVariance: Schema.NullOr(Schema.Finite)
})
export type Stationarity = typeof Stationarity.Type

/** The negative shocks' share of the variance in a sample of residuals or under a distribution. */
export const negativeShare = (shocks: ArrayLike<number> | InnovationLaw): number =>
  "expect" in shocks ? shocks.expect((x) => (x < 0 ? x * x : 0)) : Law.negativeShareOf(shocks)

/**
 * Covariance stationarity of valid parameters, under a fit's residuals or a given negative shocks' share. An equation
 * for a power of σ under 2 can have a persistence below 1 and still no long-run variance.
 */
export const of = (parameters: Parameters, shocks: Law.Shocks): Stationarity => {
  const share = Law.negativeShare(shocks)
  const { persistence, decayRate, longRunVariance } = dynamicsOf(parameters, shocks, share)
  const limit = longRunVariance()
  return {
    persistence,
    negativeShare: share,
    halfLife: decayRate < 1 ? Math.log(0.5) / Math.log(decayRate) : null,
    longRunVariance: limit !== null && limit > 0 && Number.isFinite(limit) ? limit : null
  }
}

/**
 * The top Lyapunov exponent. The process is strictly stationary exactly when it is negative (Bougerol and Picard,
 * 1992), which allows a persistence above 1. With single lags it is E log(αε² + γε²·[ε < 0] + β) or the like, by
 * quadrature. Otherwise it is the growth rate over 200,000 seeded draws, good to about 0.001.
 */
export const lyapunovExponent = (parameters: Parameters, law: InnovationLaw): number =>
  singleLagExponent(parameters, law) ?? growthRate(parameters, { residuals: law.sample(RandomStream.make(0), 200_000) })
