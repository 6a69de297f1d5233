import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import * as VarianceModel from "@effect-garch/garch-model/internal/VarianceModel"
import { span } from "@effect-garch/support/span"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import { checkLikelihoods } from "./internal/checkLikelihoods.js"
import { filter } from "./internal/filter.js"
import * as Problem from "./internal/Problem.js"
import { meanSquareOf } from "./internal/scale.js"
import { search } from "./internal/search.js"
import { accept, toQmle } from "./internal/step.js"
import type { Qmle } from "./Qmle.js"

/**
 * The factor on ω and α that gives the residuals a mean square of 1. The presample does not scale with them, so the
 * plain ratio needs a few corrections.
 */
function* unitFactor(problem: Problem.Problem, theta: ReadonlyArray<number>): Work.Work<number> {
  let factor = 1
  for (let round = 0; round < 50; round++) {
    const { residuals } = filter(problem, VarianceModel.rescale(problem.variance, theta, factor))
    const meanSquare = meanSquareOf(residuals)
    factor *= meanSquare
    if (Math.abs(meanSquare - 1) < 1e-13) break
    yield
  }
  return factor
}

/**
 * A first step other than the Gaussian (Theorem 5): fits any likelihood unscaled, then rescales σ so that the
 * residuals have mean square 1. The Gaussian fit gives it the mean and a start. Its `logLikelihood` is the unscaled
 * maximum, and its `eta` the scale that the rescaling implies.
 */
export const rescaledQmle = Effect.fnUntraced(function* (gaussian: Qmle, likelihood: QuasiLikelihood) {
  yield* checkLikelihoods([likelihood])
  const { series, parameters } = gaussian
  // A cap applies to the final estimate. Here it would bind on the unscaled α, which is biased.
  const model = { ...gaussian.model, maxPersistence: null }
  const problem = Problem.make(series, model, { likelihood, eta: 1, heldMean: parameters.mu / series.unit })
  const unscaled = yield* Work.run(() => search(problem, { start: Problem.toTheta(problem, parameters) }))
  yield* accept(toQmle(problem, unscaled), unscaled)

  const factor = yield* Work.run(() => unitFactor(problem, unscaled.theta))
  const stretch = VarianceModel.rescale(
    problem.variance,
    unscaled.theta.map(() => 1),
    factor
  )
  const size = stretch.length
  const rescaled = {
    ...unscaled,
    filtered: undefined,
    theta: VarianceModel.rescale(problem.variance, unscaled.theta, factor),
    hessian: unscaled.hessian.map((entry, at) => entry / (stretch[Math.floor(at / size)] * stretch[at % size]))
  }
  return toQmle({ ...problem, eta: factor ** -0.5 }, rescaled, { gaussian })
}, span("rescaledQmle"))
