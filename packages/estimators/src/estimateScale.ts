/** The scale η of a likelihood on a sample of residuals, and the moments that decide its efficiency there. */
import { formOf } from "@effect-garch/distributions/families/registry"
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { step } from "@effect-garch/support/span"
import { meanSquareOf } from "@effect-garch/support/vectors"
import { findInvalid } from "./checkLikelihoods.js"
import { NonFiniteReturn, ScaleNotIdentified, TooFewObservations } from "./Errors.js"
import { type Means, meansUnder, type Sample } from "./internal/eta/means.js"

export type { Sample }

/** Checks residuals that may come from a user's own first step. */
export const toSample = (residuals: ArrayLike<number>): Sample | NonFiniteReturn | TooFewObservations => {
  if (residuals.length === 0) return new TooFewObservations({ found: 0, needed: 1 })
  const values =
    residuals instanceof Float64Array
      ? residuals
      : Float64Array.from(residuals, (value) => (typeof value === "number" ? value : Number.NaN))
  const meanSquare = meanSquareOf(values)
  const index = Number.isFinite(meanSquare) ? -1 : values.findIndex((value) => !Number.isFinite(value))
  return index < 0
    ? { values, shares: undefined, meanSquare }
    : new NonFiniteReturn({ index, value: String(residuals[index]) })
}

/** With a = (ε² − 1)/2 and b = (1 + h)/E[x·h′], both at the solved η. */
export interface Scale {
  readonly eta: number
  /** E[x·h′], the paper's E h₂. */
  readonly slope: number
  /** E b², the paper's A. */
  readonly A: number
  /** E ab. */
  readonly crossMoment: number
}

const toScale = (eta: number, means: Means, { meanSquare }: Sample): Scale => ({
  eta,
  slope: means.xhPrime,
  A: Math.max(0, 1 + 2 * means.h + means.hSquared) / means.xhPrime ** 2,
  crossMoment: (meanSquare - 1 + means.hBySquare - means.h) / (2 * means.xhPrime)
})

/** The moments at a given η, which need not solve the score equation. */
export const scaleAt = (likelihood: QuasiLikelihood.QuasiLikelihood, sample: Sample, eta: number): Scale =>
  toScale(eta, meansUnder(likelihood, sample, eta), sample)

/** Beyond this factor from the residuals' root mean square, η has collapsed. */
const widestLogRatio = Math.log(1e6)

/**
 * Solves E[1 + h(ε/η)] = 0 by Newton's method on log(−E h) against log η, inside a bracket. That curve is a straight
 * line when h is a power, so Gaussians of any shape need one pass, and it is nearly straight for Student's t.
 */
export const solveScale = (
  likelihood: QuasiLikelihood.QuasiLikelihood,
  sample: Sample,
  guess?: number
): Scale | undefined => {
  const isPower = formOf(likelihood.spec)?.kind === "power"
  // The step is added at the end, which leaves an error of about its square.
  const tolerance = sample.shares === undefined ? 1e-8 : 1e-4
  const centre = 0.5 * Math.log(sample.meanSquare)
  let low = centre - widestLogRatio
  let high = centre + widestLogRatio
  let position = guess === undefined ? centre : Math.log(guess)
  for (let round = 0; round < 100 && high - low > 1e-13; round++) {
    const means = meansUnder(likelihood, sample, Math.exp(position))
    const move = (Math.log(-means.h) * means.h) / means.xhPrime
    if (Number.isNaN(means.h)) return undefined
    if (means.xhPrime < 0 && Number.isFinite(move) && (isPower || Math.abs(move) < tolerance)) {
      const size = -means.h
      const solved = {
        h: -1,
        xhPrime: means.xhPrime / size,
        hSquared: means.hSquared / size ** 2,
        hBySquare: means.hBySquare / size
      }
      return toScale(Math.exp(position + move), solved, sample)
    }
    if (means.h < -1) low = position
    else high = position
    position = position + move > low && position + move < high ? position + move : (low + high) / 2
  }
  return undefined
}

/**
 * The estimate of η: the scale that maximises Σ log f(εₜ/η) − log η on the first step's residuals, and so solves
 * Σ 1 + h(εₜ/η) = 0. An unscaled fit under the same likelihood would report η·σ in place of σ.
 */
export const estimateScale = (residuals: ArrayLike<number>, likelihood: QuasiLikelihood.QuasiLikelihood) =>
  step(
    "estimateScale",
    function* () {
      const sample = findInvalid([likelihood]) ?? toSample(residuals)
      if (sample instanceof Error) return sample
      yield
      return (
        solveScale(likelihood, sample)?.eta ??
        new ScaleNotIdentified({ likelihood: QuasiLikelihood.label(likelihood.spec) })
      )
    },
    (eta) => ["estimated eta", eta]
  )
