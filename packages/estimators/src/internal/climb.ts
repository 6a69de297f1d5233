/** One local search, which gets past the places where the likelihood is not smooth in the mean. */
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import type { Constraint } from "@effect-garch/garch-model/VarianceModel"
import type { Work } from "@effect-garch/support/Work"
import { type Kernel, makeEvaluation } from "./kernels/Kernel.js"
import { isSmooth } from "./kernels/location.js"
import { kernelFor } from "./kernels/select.js"
import { type Maximum, maximize } from "./newton.js"
import * as Problem from "./Problem.js"
import { makeFeasible } from "./starts.js"

/** The kernel with no slope and no coupling in the entries from `from` up to `to`, which Newton's method then leaves alone. */
const holding =
  (kernel: Kernel, from: number, to: number): Kernel =>
  (theta, out) => {
    kernel(theta, out)
    const size = theta.length
    out.gradient.fill(0, from, to)
    for (let i = from; i < to; i++) {
      for (let j = 0; j < size; j++) out.hessian[i * size + j] = out.hessian[j * size + i] = i === j ? -1 : 0
    }
  }

/** A round at a kink that gains less than this is the last. */
const negligibleGain = 1e-3
const maxRounds = 5

/**
 * A maximum can sit on a kink in the mean, as EGARCH and a generalised Gaussian have at each observation, or against the unit circle. Newton's
 * method stalls there. The mean is then held while the variance finishes, and freed again for as long as that gains.
 */
export const climber = (problem: Problem.Problem, constraints: ReadonlyArray<Constraint>, tolerance: number) => {
  const kernel = kernelFor(problem)
  const { variance, mean } = problem
  const hasKinks = Problem.fitsMean(problem) && (variance.definition.kinked === true || !isSmooth(problem.likelihood))
  const canStall = hasKinks || (Problem.fitsMean(problem) && !MeanModel.isConstant(mean))
  return function* climb(start: ReadonlyArray<number>): Work<Maximum> {
    let reached = yield* maximize(kernel, makeFeasible(start, constraints), constraints, { tolerance, hasKinks })
    if (reached.converged || !canStall || !Number.isFinite(reached.value)) return reached
    const goOn = function* (using: Kernel, stopsAtKinks: boolean): Work<number> {
      const { theta, value, iterations, evaluations } = reached
      const next = yield* maximize(using, theta, constraints, { tolerance, hasKinks: stopsAtKinks })
      reached = { ...next, iterations: iterations + next.iterations, evaluations: evaluations + next.evaluations }
      return next.value - value
    }
    for (let round = 1, gain = Number.POSITIVE_INFINITY; ; round++) {
      const heldGain = yield* goOn(
        holding(kernel, variance.names.length, variance.names.length + mean.names.length),
        false
      )
      if (round === maxRounds || (MeanModel.isConstant(mean) ? heldGain : gain + heldGain) < negligibleGain) break
      gain = yield* goOn(kernel, hasKinks)
      if (reached.converged) return reached
    }
    const whole = makeEvaluation(start.length)
    kernel(reached.theta, whole)
    return { ...reached, hessian: whole.hessian }
  }
}
