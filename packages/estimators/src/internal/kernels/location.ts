/**
 * Derivatives of a likelihood in the mean. A generalised Gaussian's are unbounded at 0: the second for shapes below 2,
 * and the first for shapes below 1. Their expectations exist, but one tiny residual would rule a sample's sum, so near
 * 0 they are averaged over a band that narrows as the sample grows.
 */
import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"

export interface Location {
  /** The least x² by which to divide: value·x/max(x², floor) stands for value/x. */
  readonly floor: number
  /** (log f)″ at x, given h and x·h′ there. */
  readonly curvature: (x: number, h: number, xhPrime: number) => number
}

export const locationOf = (likelihood: QuasiLikelihood, n: number): Location => {
  const { logDensity, h, xhPrime } = likelihood
  // Near 0, h grows as |x| to this power: the shape of a generalised Gaussian, and 2 for any smooth density.
  const order = Math.log(h(1e-3) / h(1e-6)) / Math.log(1e3)
  const band = 0.5 * n ** -0.2
  const atZero = (xhPrime(1e-5) - h(1e-5)) * 1e10
  return {
    floor: order < 0.999 ? band * band : 1e-300,
    curvature:
      order < 1.9
        ? (x) => (logDensity(x + band) - 2 * logDensity(x) + logDensity(x - band)) / (band * band)
        : (x, hx, xhPrimeX) => (Math.abs(x) < 1e-5 ? atZero : (xhPrimeX - hx) / (x * x))
  }
}
