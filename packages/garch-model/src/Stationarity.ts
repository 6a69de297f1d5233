/** How long a shock lasts, and whether the process settles. */

import type { InnovationLaw } from "@effect-garch/distributions/InnovationLaw"
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import * as Schema from "effect/Schema"
import { growthRate } from "./internal/growthRate.js"
import * as VarianceModel from "./internal/VarianceModel.js"
import * as Parameters from "./Parameters.js"

/** Covariance stationarity holds when persistence is below 1. Otherwise there is no half-life or long-run variance. */
export const Stationarity = Schema.Struct({
  /** Σα + negativeShare·Σγ + Σβ. */
  persistence: Schema.Finite,
  /** E[ε²; ε < 0]: the negative shocks' share of the variance, which is 1/2 for symmetric shocks. */
  negativeShare: Schema.Finite,
  /** The number of periods in which the excess of a variance forecast over its long-run value halves. */
  halfLife: Schema.NullOr(Schema.Finite),
  longRunVariance: Schema.NullOr(Schema.Finite)
})
export type Stationarity = typeof Stationarity.Type

/** The negative shocks' share of the variance in a sample of residuals or under a law. */
export const negativeShare = (shocks: ArrayLike<number> | InnovationLaw): number => {
  if ("expect" in shocks) return shocks.expect((x) => (x < 0 ? x * x : 0))
  let negative = 0
  let total = 0
  for (let t = 0; t < shocks.length; t++) {
    const below = shocks[t] - Math.abs(shocks[t])
    negative += below * below
    total += shocks[t] * shocks[t]
  }
  return total > 0 ? negative / (4 * total) : 0.5
}

/** The rate r at which forecasts approach their long-run value: the root in (0, 1) of Σ cₗ·r⁻ˡ = 1. */
const decayRate = ({ alpha, gamma, beta }: Parameters.Parameters, share: number, persistence: number): number => {
  const order = Math.max(alpha.length, beta.length)
  if (order === 1) return persistence
  const excess = (rate: number): number => {
    let sum = 0
    for (let i = order - 1; i >= 0; i--)
      sum = (sum + (alpha[i] ?? 0) + share * (gamma?.[i] ?? 0) + (beta[i] ?? 0)) / rate
    return sum - 1
  }
  let low = persistence
  for (let width = (1 - persistence) / 2; width > 1e-17; width /= 2) if (excess(low + width) > 0) low += width
  return low
}

/** Covariance stationarity of valid parameters. The negative shocks' share matters to GJR alone. */
export const of = (parameters: Parameters.Parameters, share: number): Stationarity => {
  const weights = VarianceModel.persistenceWeights(VarianceModel.ofParameters(parameters), share)
  const persistence = Parameters.toArray(parameters).reduce((sum, value, index) => sum + weights[index] * value, 0)
  // A cap of 1 may leave persistence a rounding error under it.
  const rate = persistence < 1 - 1e-10 ? decayRate(parameters, share, persistence) : 1
  return {
    persistence,
    negativeShare: share,
    halfLife: rate < 1 ? Math.log(0.5) / Math.log(rate) : null,
    longRunVariance: rate < 1 ? parameters.omega / (1 - persistence) : null
  }
}

/**
 * The top Lyapunov exponent. The process is strictly stationary exactly when it is negative (Bougerol and Picard,
 * 1992), which allows a persistence above 1. With single lags it is E log(αε² + γε²·[ε < 0] + β), by quadrature. For
 * higher orders it is the growth rate over 200,000 seeded draws, good to about 0.001.
 */
export const lyapunovExponent = (parameters: Parameters.Parameters, law: InnovationLaw): number => {
  const { alpha, gamma, beta } = parameters
  const memory = beta[0] ?? 0
  const neverVanishes = memory > 0 || (alpha[0] > 0 && alpha[0] + (gamma?.[0] ?? 0) > 0)
  return alpha.length === 1 && beta.length <= 1 && neverVanishes
    ? law.expect((x) => Math.log((alpha[0] + (x < 0 ? (gamma?.[0] ?? 0) : 0)) * x * x + memory))
    : growthRate(parameters, law.sample(RandomStream.make(0), 200_000))
}
