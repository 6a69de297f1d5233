import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import { timesTransposed } from "@effect-garch/support/matrices"
import { span } from "@effect-garch/support/span"
import { meanSquareOf } from "@effect-garch/support/vectors"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import { checkLikelihoods } from "./checkLikelihoods.js"
import { accept, toQmle } from "./internal/estimationStep.js"
import { filter } from "./internal/kernels/filter.js"
import * as Problem from "./internal/problem/Problem.js"
import { search } from "./internal/search/search.js"
import type { Qmle } from "./Qmle.js"

/** The factor on σ that gives the residuals a mean square of 1. The presample does not scale with it, so it takes a few rounds. */
function* unitFactor(problem: Problem.Problem, theta: ReadonlyArray<number>): Work.Work<number> {
  let factor = 1
  for (let round = 0; round < 50; round++) {
    const meanSquare = meanSquareOf(filter(problem, problem.variance.rescale.at([...theta, factor])).residuals)
    factor *= Math.sqrt(meanSquare)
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
  const problem = Problem.make(series, model, { likelihood, eta: 1, hold: parameters })
  const unscaled = yield* Work.run(() => search(problem, { start: Problem.toTheta(problem, parameters) }))
  yield* accept(toQmle(problem, unscaled), unscaled)

  const factor = yield* Work.run(() => unitFactor(problem, unscaled.theta))
  const { rescale } = problem.variance
  const theta = rescale.at([...unscaled.theta, factor])
  const size = theta.length
  // The Hessian in the new θ is Jᵀ·H·J, where J holds the old θ's derivatives in the new.
  const back = rescale.jacobian([...theta, 1 / factor])
  const columns = theta.map((_, j) => back.map((row) => row[j]))
  const old = theta.map((_, i) => [...unscaled.hessian.subarray(i * size, (i + 1) * size)])
  const hessian = Float64Array.from(timesTransposed(columns, timesTransposed(columns, old)).flat())
  return toQmle({ ...problem, eta: 1 / factor }, { ...unscaled, filtered: undefined, theta, hessian }, { gaussian })
}, span("rescaledQmle"))
