/** The end of an optimisation that Newton's method could not finish, because the likelihood is not smooth in the mean. */

import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import type { Constraint } from "@effect-garch/garch-model/VarianceModel"
import type { Work } from "@effect-garch/support/Work"
import { nearest } from "../../meanOnKink.js"
import { isSmooth } from "../kernels/location.js"
import { type Kernel, makeEvaluation } from "../optimizer/Kernel.js"
import { following, type Maximum, maximize } from "../optimizer/newton.js"
import * as Problem from "../problem/Problem.js"

/** What a problem's optimisations share. They are not closures, since V8 is slow to make a new generator function. */
export interface LocalProblem {
  readonly problem: Problem.Problem
  readonly kernel: Kernel
  readonly constraints: ReadonlyArray<Constraint>
  readonly tolerance: number
  readonly failuresAtKink: number
}

/** Whether the only kinks are where μ equals a return. */
const hasKinksAtReturns = ({ variance, mean, likelihood }: Problem.Problem): boolean =>
  variance.definition.kinked === true && MeanModel.isConstant(mean) && isSmooth(likelihood)

/** How many small steps may fail before an optimisation takes the cause for a kink. It is quick to try one whose place is known. */
export const failuresAtKinkOf = (problem: Problem.Problem): number => {
  if (!Problem.fitsMean(problem)) return Number.POSITIVE_INFINITY
  if (hasKinksAtReturns(problem)) return 2
  return problem.variance.definition.kinked || !isSmooth(problem.likelihood) ? 6 : Number.POSITIVE_INFINITY
}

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

/** How far from a kink its slopes are taken, and how far along a rising one the optimisation goes on. */
const [beside, onward] = [1e-9, 1e-6]

/** From θ with μ on a kink, the way to go on if the likelihood rises to either side. */
const wayUp = (kernel: Kernel, theta: ReadonlyArray<number>, at: number): ReadonlyArray<number> | undefined => {
  const there = makeEvaluation(theta.length)
  const side = [-1, 1].find((side) => {
    kernel(theta.with(at, theta[at] + side * beside), there)
    return side * there.gradient[at] > 0
  })
  return side === undefined ? undefined : theta.with(at, theta[at] + side * onward)
}

/** A round that gains less than this is the last. */
const negligibleGain = 1e-5
const maxRounds = 5

/**
 * A maximum can sit on a kink in the mean, as EGARCH and a generalised Gaussian have at each observation, or against
 * the unit circle. The mean is then held while the variance finishes, and freed again for as long as that gains. Where
 * the kinks' places are known, it is held on the nearest, which is a maximum if the likelihood falls to both sides.
 */
export function* finishAtKink(local: LocalProblem, stalled: Maximum, known: ReadonlyArray<Maximum>): Work<Maximum> {
  const { problem, kernel, constraints, tolerance, failuresAtKink } = local
  const at = problem.variance.names.length
  const held = holding(kernel, at, at + problem.mean.names.length)
  let reached = stalled
  for (let round = 1, before = Number.NEGATIVE_INFINITY; ; round++) {
    const { theta, value } = reached
    const kink = hasKinksAtReturns(problem) && theta.with(at, nearest(problem.series.standardized, theta[at]))
    if (kink) reached = following(reached, yield* maximize(held, kink, constraints, { tolerance }))
    const isOnKink = kink && reached.converged && reached.value >= value
    if (!isOnKink) reached = following(reached, yield* maximize(held, theta, constraints, { tolerance }))
    // Beyond EGARCH's bounds, a variance that does not finish has no maximum to find.
    if (problem.model.unrestricted && !reached.converged) break
    if (round === maxRounds || reached.value - before < Math.max(tolerance, negligibleGain)) break
    before = reached.value
    const next = isOnKink ? wayUp(kernel, reached.theta, at) : reached.theta
    if (next === undefined) break
    reached = following(reached, yield* maximize(kernel, next, constraints, { tolerance, failuresAtKink, known }))
    if (reached.converged) return reached
  }
  const whole = makeEvaluation(stalled.theta.length)
  kernel(reached.theta, whole)
  return { ...reached, hessian: whole.hessian }
}
