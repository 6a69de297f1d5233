/** What a likelihood makes of one shock, and how that moves when all the shocks shift, as they do with the mean. */

import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import { meanOf } from "@effect-garch/support/vectors"

export const isAsymmetric = ({ h }: QuasiLikelihood): boolean => [0.5, 1, 3].some((x) => h(x) !== h(-x))

/** A function of the shock at each residual, and the mean of its derivative. */
export interface Influence {
  readonly values: Float64Array
  readonly slope: number
}

/** Derivatives are taken over this distance, which averages out a cusp. */
const shift = 0.02

const influence = (residuals: Float64Array, fn: (shock: number) => number): Influence => ({
  values: residuals.map(fn),
  slope: meanOf(residuals.map((shock) => fn(shock + shift) - fn(shock - shift))) / (2 * shift)
})

/**
 * The scores of a shock's scale and of its location, over −E[x·h′]. That of the scale is the paper's b = (1 + h)/E[x·h′],
 * or a = (ε² − 1)/2 for the Gaussian.
 */
export const influencesOf = (residuals: Float64Array, { h, xhPrime }: QuasiLikelihood, eta: number) => {
  const slope = meanOf(residuals.map((shock) => xhPrime(shock / eta)))
  const overShock = (shock: number): number => h(shock / eta) / shock
  return {
    scale: influence(residuals, (shock) => (1 + h(shock / eta)) / slope),
    location: influence(residuals, (shock) => -overShock(shock || 1e-9) / slope)
  }
}
