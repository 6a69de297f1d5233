/**
 * Derivatives of a likelihood in the mean. A generalised Gaussian's are unbounded at 0: the second for shapes below 2,
 * and the first for shapes below 1. Their expectations exist, but one tiny residual would rule a sample's sum, so near
 * 0 they are averaged over a band that narrows as the sample grows.
 */
import { formOf, isGaussian } from "@effect-garch/distributions/families/registry"
import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import { type Column, fill, operations, view } from "../columns/columns.js"
import type { Block } from "./terms.js"

export interface Location {
  /** Sets 1/z at the residuals z, or near 0 what stands for it. */
  readonly invert: (n: number, target: Column, residuals: Column, eta: number) => void
  /** Sets the second derivative of log f(z/η) in z, given h and x·h′. */
  readonly curve: (n: number, target: Column, block: Block, eta: number) => void
}

/**
 * Near 0, the even part of h grows as |x| to this power: the shape of a generalised Gaussian, and 2 for any smooth
 * density. The odd part, which a mode off 0 brings, is smooth.
 */
const orderAtZero = ({ h }: QuasiLikelihood): number =>
  Math.log((h(1e-3) + h(-1e-3)) / (h(1e-6) + h(-1e-6))) / Math.log(1e3)

/** Whether log f has a bounded second derivative. A skewed t's order can be off by a little, as its halves differ. */
export const isSmooth = (likelihood: QuasiLikelihood): boolean =>
  formOf(likelihood.spec)?.kind === "student" || !(orderAtZero(likelihood) < 1.9)

/** Whether log f has no first derivative at 0, or one that turns so sharply there that Newton's method may miss the top. */
export const hasCusp = (likelihood: QuasiLikelihood): boolean => !isSmooth(likelihood) && orderAtZero(likelihood) < 1.1

export const locationOf = (likelihood: QuasiLikelihood, n: number): Location => {
  const { logDensity, h, xhPrime } = likelihood
  const smooth = isSmooth(likelihood)
  const band = 0.5 * n ** -0.2
  const atZero = (xhPrime(1e-5) - h(1e-5)) * 1e10
  const floor = !smooth && orderAtZero(likelihood) < 0.999 ? band * band : 1e-300
  return {
    invert: (length, target, residuals, eta) =>
      operations.flooredReciprocal(length, target, residuals, floor * eta * eta),
    curve: (length, target, block, eta) => {
      const precision = 1 / (eta * eta)
      if (isGaussian(likelihood)) return fill(target, length, -precision)
      const [to, z, hs, xhPrimes] = [target, block.x, block.h, block.xhPrime].map((column) => view(column, length))
      for (let t = 0; t < length; t++) {
        const x = z[t] / eta
        if (!smooth)
          to[t] = (precision * (logDensity(x + band) - 2 * logDensity(x) + logDensity(x - band))) / (band * band)
        else to[t] = precision * (Math.abs(x) < 1e-5 ? atZero : (xhPrimes[t] - hs[t]) / (x * x))
      }
    }
  }
}
