/** One local search, which gets past the places where the likelihood is not smooth in the mean. */
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import type { Constraint } from "@effect-garch/garch-model/VarianceModel"
import type { Work } from "@effect-garch/support/Work"
import { type Kernel, makeEvaluation } from "./kernels/Kernel.js"
import { isSmooth } from "./kernels/location.js"
import { kernelFor } from "./kernels/select.js"
import { type Straightened, straightenedOf } from "./kernels/straightened.js"
import { type Maximum, maximize } from "./newton.js"
import { slack } from "./newtonStep.js"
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
const negligibleGain = 1e-5
const maxRounds = 5

/** The slope at which a climb leaves straightened coordinates. */
const nearTop = 1e-3

const following = (earlier: Maximum, next: Maximum): Maximum => ({
  ...next,
  iterations: earlier.iterations + next.iterations,
  evaluations: earlier.evaluations + next.evaluations
})

/** What a problem's climbs share. They are not closures, since V8 is slow to make a new generator function. */
interface Terrain {
  readonly problem: Problem.Problem
  readonly kernel: Kernel
  readonly constraints: ReadonlyArray<Constraint>
  readonly tolerance: number
  readonly hasKinks: boolean
}

type Theta = ReadonlyArray<number>
type Known = ReadonlyArray<Maximum>

/**
 * A maximum can sit on a kink in the mean, as EGARCH and a generalised Gaussian have at each observation, or against
 * the unit circle. Newton's method stalls there. The mean is then held while the variance finishes, and freed again
 * for as long as that gains.
 */
function* climbDirect(terrain: Terrain, start: Theta, known: Known): Work<Maximum> {
  const { problem, kernel, constraints, tolerance, hasKinks } = terrain
  const { variance, mean } = problem
  let reached = yield* maximize(kernel, makeFeasible(start, constraints), constraints, { tolerance, hasKinks, known })
  if (reached.converged || !Number.isFinite(reached.value)) return reached
  if (!hasKinks && (!Problem.fitsMean(problem) || MeanModel.isConstant(mean))) return reached
  const held = holding(kernel, variance.names.length, variance.names.length + mean.names.length)
  for (let round = 1, before = Number.NEGATIVE_INFINITY; ; round++) {
    reached = following(reached, yield* maximize(held, reached.theta, constraints, { tolerance, hasKinks: false }))
    if (round === maxRounds || reached.value - before < Math.max(tolerance, negligibleGain)) break
    before = reached.value
    reached = following(reached, yield* maximize(kernel, reached.theta, constraints, { tolerance, hasKinks }))
    if (reached.converged) return reached
  }
  const whole = makeEvaluation(start.length)
  kernel(reached.theta, whole)
  return { ...reached, hessian: whole.hessian }
}

/** Comes near the top in straightened coordinates, and ends in θ. */
function* climbStraight(terrain: Terrain, straight: Straightened, start: Theta, known: Known): Work<Maximum> {
  const { kernel, constraints, hasKinks } = terrain
  const limits = straight.constraints(constraints)
  const point = straight.to(makeFeasible(start, constraints))
  // A start on a boundary, such as yesterday's maximum, may have no place in the coordinates.
  if (!limits.every((limit) => slack(limit, point) >= 0)) return yield* climbDirect(terrain, start, known)
  const images = known.map((maximum) => ({ ...maximum, theta: straight.to(maximum.theta) }))
  const near = yield* maximize(straight.kernel(kernel), point, limits, { tolerance: nearTop, hasKinks, known: images })
  const same = known[images.findIndex(({ theta }) => theta === near.theta)]
  if (same) return { ...same, iterations: near.iterations, evaluations: near.evaluations }
  return following(near, yield* climbDirect(terrain, straight.from(near.theta), known))
}

/** Climbs from any start, and stops early if it enters the basin of a `known` maximum. */
export type Climb = (start: Theta, known?: Known) => Work<Maximum>

export const climber = (problem: Problem.Problem, constraints: ReadonlyArray<Constraint>, tolerance: number): Climb => {
  const { variance, likelihood, model } = problem
  const hasKinks = Problem.fitsMean(problem) && (variance.definition.kinked === true || !isSmooth(likelihood))
  const terrain = { problem, kernel: kernelFor(problem), constraints, tolerance, hasKinks }
  const straight = model.maxPersistence === null ? straightenedOf(variance) : undefined
  return (start, known = []) =>
    straight ? climbStraight(terrain, straight, start, known) : climbDirect(terrain, start, known)
}
