/** One local optimisation: Newton's method from one start. */
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import type { Constraint } from "@effect-garch/garch-model/VarianceModel"
import type { Work } from "@effect-garch/support/Work"
import { type Straightened, straightenedOf } from "../kernels/coordinates.js"
import { kernelFor } from "../kernels/kernelFor.js"
import { type Tied, tiedOf } from "../kernels/tied.js"
import { following, type Maximum, maximize } from "../optimizer/newton.js"
import { slack } from "../optimizer/newtonStep.js"
import * as Problem from "../problem/Problem.js"
import { type Tie, tiesOf } from "../problem/ties.js"
import { failuresAtKinkOf, finishAtKink, type LocalProblem } from "./kinks.js"
import { makeFeasible } from "./starts.js"

/** The slope at which an optimisation leaves straightened coordinates. */
const nearTop = 1e-3

type Theta = ReadonlyArray<number>
type Known = ReadonlyArray<Maximum>

function* optimizeDirectly(local: LocalProblem, start: Theta, known: Known): Work<Maximum> {
  const { problem, kernel, constraints, tolerance, failuresAtKink } = local
  const options = { tolerance, failuresAtKink, known }
  const reached = yield* maximize(kernel, makeFeasible(start, constraints), constraints, options)
  if (reached.converged || !Number.isFinite(reached.value)) return reached
  const canStall = Number.isFinite(failuresAtKink) || (Problem.fitsMean(problem) && !MeanModel.isConstant(problem.mean))
  return canStall ? yield* finishAtKink(local, reached, known) : reached
}

/** A problem's kernel and constraints in straightened coordinates. */
interface Straight extends Pick<Straightened, "to" | "from"> {
  readonly kernel: LocalProblem["kernel"]
  readonly limits: ReadonlyArray<Constraint>
}

/** Comes near the top in straightened coordinates, and ends in θ. */
function* optimizeStraightened(local: LocalProblem, straight: Straight, start: Theta, known: Known): Work<Maximum> {
  const { constraints, failuresAtKink } = local
  const { kernel, limits } = straight
  const point = straight.to(makeFeasible(start, constraints))
  // A start on a boundary, such as yesterday's maximum, may have no place in the coordinates.
  if (!limits.every((limit) => slack(limit, point) >= 0)) return yield* optimizeDirectly(local, start, known)
  const images = known.map((maximum) => ({ ...maximum, theta: straight.to(maximum.theta) }))
  const near = yield* maximize(kernel, point, limits, {
    tolerance: nearTop,
    failuresAtKink,
    known: images
  })
  const same = known[images.findIndex(({ theta }) => theta === near.theta)]
  if (same) return { ...same, iterations: near.iterations, evaluations: near.evaluations }
  return following(near, yield* optimizeDirectly(local, straight.from(near.theta), known))
}

/** Optimises from any start, and stops early if it enters the basin of a `known` maximum. */
export type LocalOptimizer = (start: Theta, known?: Known) => Work<Maximum>

/** Straightened coordinates serve unless there is a cap, or a tie that they would bend. */
const optimizerOf = (local: LocalProblem): LocalOptimizer => {
  const { variance, model } = local.problem
  const staysStraight = ({ at, rule }: Tie) =>
    typeof rule === "number" && variance.straightened?.from[at] === variance.symbols[at]
  const coordinates =
    model.maxPersistence === null && tiesOf(local.problem).every(staysStraight) && straightenedOf(variance)
  if (!coordinates) return (start, known = []) => optimizeDirectly(local, start, known)
  const { to, from } = coordinates
  const straight = {
    to,
    from,
    kernel: coordinates.kernel(local.kernel),
    limits: coordinates.constraints(local.constraints)
  }
  return (start, known = []) => optimizeStraightened(local, straight, start, known)
}

/** A sum that changes with each constraint that binds or is broken at θ, and with no other. */
const tightness = (constraints: ReadonlyArray<Constraint>, theta: Theta): number =>
  constraints.reduce((sum, constraint) => sum + Math.min(slack(constraint, theta) - 1e-9, 0), 0)

/** Moves the free coefficients, and lets the tied ones follow. A curved tie that ends at a constraint takes several rounds. */
function* optimizeTied(local: LocalProblem, tied: Tied, start: Theta, known: Known, rounds = 8): Work<Maximum> {
  const constraints = tied.constraints(local.constraints, start)
  const along = { ...local, kernel: tied.kernel(local.kernel), constraints }
  const found = yield* optimizerOf(along)(tied.near(makeFeasible(start, constraints)).theta, known)
  const { theta } = tied.near(found.theta)
  const error = tightness(constraints, theta) - tightness(tied.constraints(local.constraints, theta), theta)
  if (rounds === 1 || !(Math.abs(error) > 1e-14)) return { ...found, theta }
  return following(found, yield* optimizeTied(local, tied, theta, known, rounds - 1))
}

export const localOptimizer = (
  problem: Problem.Problem,
  constraints: ReadonlyArray<Constraint>,
  tolerance: number
): LocalOptimizer => {
  const local = {
    problem,
    kernel: kernelFor(problem),
    constraints,
    tolerance,
    failuresAtKink: failuresAtKinkOf(problem)
  }
  const tied = tiedOf(problem)
  if (tied) return (start, known = []) => optimizeTied(local, tied, start, known)
  return optimizerOf(local)
}
