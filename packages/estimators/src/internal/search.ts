/** The highest of a likelihood's local maxima: one climb where that is plainly enough, and a multistart otherwise. */
import type { Constraint } from "@effect-garch/garch-model/VarianceModel"
import type { Work } from "@effect-garch/support/Work"
import type { Convergence } from "../Qmle.js"
import { climber } from "./climb.js"
import { constraintsAt, persistenceAt } from "./constraints.js"
import { type Filtered, filter } from "./filter.js"
import { isSharp, looksIndependent } from "./identification.js"
import { bestOf, merge } from "./maxima.js"
import { fullPrecision, type Maximum } from "./newton.js"
import { isActive, slack } from "./newtonStep.js"
import * as Problem from "./Problem.js"
import * as Starts from "./starts.js"

export interface Found extends Maximum, Pick<Convergence, "starts" | "runnerUpGap"> {
  readonly active: ReadonlyArray<Constraint>
  /** The series at θ, if the search had to find it. */
  readonly filtered: Filtered | undefined
}

export interface Plan {
  /** Where the first climb begins, if not at the usual start. */
  readonly start?: ReadonlyArray<number> | undefined
  /** Whether to stay with the first climb even where other maxima are likely. */
  readonly local?: boolean
  /** Whether only the estimate is wanted. Standard errors need the Hessian at the maximum, which takes another pass. */
  readonly estimateOnly?: boolean | undefined
}

/** A nested model's maximum is a start if it is at most this far below the best so far. */
const nestedReach = 3

/** The nested problems that one search has solved, since several paths lead to each. */
type Solved = Array<{ readonly problem: Problem.Problem; readonly found: Found }>

/** The maximum of each largest nested model, as a θ of this one. */
function* nestedMaxima(outer: Problem.Problem, solved: Solved): Work<Array<Pick<Maximum, "theta" | "value">>> {
  const maxima: Array<Pick<Maximum, "theta" | "value">> = []
  for (const problem of Problem.nested(outer)) {
    const known = solved.find(
      (each) => each.problem.variance === problem.variance && each.problem.mean === problem.mean
    )
    const found = known?.found ?? (yield* searchWith(problem, { estimateOnly: true }, solved))
    if (known === undefined) solved.push({ problem, found })
    maxima.push({ theta: Problem.embed(problem, found.theta, outer), value: found.value })
  }
  return maxima
}

/** Beyond these orders there are too many nested models to fit them all. */
const highestNestedOrder = 3

function* climbAll(
  problem: Problem.Problem,
  constraints: ReadonlyArray<Constraint>,
  plan: Plan,
  solved: Solved
): Work<Found> {
  const climb = climber(problem, constraints, plan.estimateOnly ? 1e-4 : fullPrecision)
  const activeAt = ({ theta }: Maximum): Array<Constraint> => constraints.filter((each) => isActive(each, theta))
  const maxima: Array<Maximum> = []
  const finish = (filtered?: Filtered): Found => {
    const best = merge(maxima)
    return { ...best, active: activeAt(best), filtered: best.theta === maxima[0].theta ? filtered : undefined }
  }

  // Only a start from similar data is nearer to the maximum than the scan's.
  if (plan.start && (plan.local || plan.estimateOnly)) maxima.push(yield* climb(plan.start))
  if (plan.local && maxima[0]?.converged) return finish()
  const candidates = Starts.fromScan(problem)
  for (const candidate of candidates ?? []) {
    if (!maxima.some((each) => Starts.explains(problem, each, candidate))) maxima.push(yield* climb(candidate.theta))
  }
  if (candidates && bestOf(maxima).converged) return finish()

  if (maxima.length === 0) maxima.push(yield* climb(plan.start ?? Starts.usual(problem)))
  const [first] = maxima
  const filtered =
    first.converged && isSharp(problem, first, activeAt(first)) ? filter(problem, first.theta) : undefined
  const needsMultistart = !(filtered && looksIndependent(filtered.residuals))
  if (needsMultistart) {
    const starts = plan.start ? [Starts.usual(problem), ...Starts.others(problem)] : Starts.others(problem)
    for (const start of starts) maxima.push(yield* climb(start))
  }
  const order = Math.max(problem.variance.form.p, problem.variance.form.q)
  if ((needsMultistart || order > 1) && order <= highestNestedOrder) {
    for (const { theta, value } of yield* nestedMaxima(problem, solved)) {
      if (value > bestOf(maxima).value - nestedReach) maxima.push(yield* climb(theta))
    }
  }
  return finish(filtered)
}

/** `latest`, with the effort of an earlier search added to its own. */
export const after = (earlier: Found, latest: Found): Found => ({
  ...latest,
  iterations: earlier.iterations + latest.iterations,
  evaluations: earlier.evaluations + latest.evaluations,
  starts: Math.max(earlier.starts, latest.starts),
  runnerUpGap: latest.starts > 1 ? latest.runnerUpGap : earlier.runnerUpGap
})

/** Under a cap, persistence depends on θ and on the residuals, so its tangent and the maximum are found in turn. */
function* searchWith(problem: Problem.Problem, plan: Plan, solved: Solved): Work<Found> {
  const cap = problem.model.maxPersistence
  let constraints = constraintsAt(problem, cap === null ? [] : Starts.usual(problem))
  let found = yield* climbAll(problem, constraints, plan, solved)
  let touching = found.theta
  for (let round = 0; cap !== null && round < 60 && found.converged; round++) {
    const shocks = filter(problem, found.theta)
    const room = cap - persistenceAt(problem, found.theta, shocks)
    const assumedRoom = slack(constraints[constraints.length - 1], found.theta)
    if (Math.abs(room - assumedRoom) < 1e-11 || (room > 0 && assumedRoom > 1e-9)) break
    // Tangents to a curved cap can overshoot from side to side, so later ones are taken halfway.
    touching = found.theta.map((value, i) => (round < 4 ? value : (value + touching[i]) / 2))
    constraints = constraintsAt(problem, touching, shocks)
    found = after(found, yield* climbAll(problem, constraints, { start: found.theta, local: true }, solved))
  }
  return found
}

/** Maximises a problem. */
export const search = (problem: Problem.Problem, plan: Plan): Work<Found> => searchWith(problem, plan, [])
