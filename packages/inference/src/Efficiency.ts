import { isGaussian } from "@effect-garch/distributions/families/registry"
import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import { scaleAt } from "@effect-garch/estimators/estimateScale"
import { meanSquareOf } from "@effect-garch/support/vectors"
import * as Schema from "effect/Schema"

/** w* = E a(a − b)/E(a − b)². If just one of the estimators has a finite variance, it takes all the weight. */
export const bestWeight = (aa: number, ab: number, bb: number): number | null => {
  if (!Number.isFinite(aa)) return Number.isFinite(bb) ? 1 : null
  if (!Number.isFinite(bb)) return 0
  const spread = aa - 2 * ab + bb
  return spread > 1e-10 * aa ? (aa - ab) / spread : null
}

/**
 * What a likelihood gains over the Gaussian on some residuals. With a = (ε² − 1)/2 and b = h₁/E h₂, the variance of
 * the Gaussian estimator is proportional to E a², and that of the two-step estimator's a and b to E b².
 */
export const Efficiency = Schema.Struct({
  /** E b². */
  A: Schema.Finite,
  /** The paper's μ = E a² − A: positive when the two-step estimator beats the Gaussian one. */
  efficiencyGain: Schema.Finite,
  /** The best weight w* on the two-step estimator when it is averaged with the Gaussian one; null when f is Gaussian. */
  weight: Schema.NullOr(Schema.Finite),
  /** E a², which is A for the Gaussian likelihood. */
  gaussianA: Schema.Finite,
  /** E ab. */
  crossMoment: Schema.Finite
})
export type Efficiency = typeof Efficiency.Type

const gaussianAOf = (residuals: Float64Array): number => {
  let sum = 0
  for (let t = 0; t < residuals.length; t++) {
    const excess = residuals[t] * residuals[t] - 1
    sum += excess * excess
  }
  return sum / (4 * residuals.length)
}

/**
 * The variance factor A, the efficiency gain μ and the aggregation weight w* from a step's residuals, at the η that
 * `estimateScale` found on them.
 */
export const efficiency = (
  { residuals }: { readonly residuals: Float64Array },
  { likelihood, eta }: { readonly likelihood: QuasiLikelihood; readonly eta: number }
): Efficiency => {
  const gaussianA = gaussianAOf(residuals)
  if (isGaussian(likelihood))
    return { A: gaussianA, efficiencyGain: 0, weight: null, gaussianA, crossMoment: gaussianA }
  const { A, crossMoment } = scaleAt(
    likelihood,
    { values: residuals, shares: undefined, meanSquare: meanSquareOf(residuals) },
    eta
  )
  return { A, efficiencyGain: gaussianA - A, weight: bestWeight(gaussianA, crossMoment, A), gaussianA, crossMoment }
}
