/** The highest of a likelihood's local maxima: one climb where that is plainly enough, and several otherwise. */
import type { Constraint } from "@effect-garch/garch-model/internal/VarianceModel"
import * as Stationarity from "@effect-garch/garch-model/Stationarity"
import type { Work } from "@effect-garch/support/Work"
import type { Convergence } from "../Qmle.js"
import { type Filtered, filter } from "./filter.js"
import { isSharp, looksIndependent } from "./identification.js"
import { kernelFor } from "./kernels/select.js"
import { fullPrecision, type Maximum, maximize } from "./newton.js"
import { isActive } from "./newtonStep.js"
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

/** Two maxima closer than this in log-likelihood count as one. */
const sameHeight = 1e-3

function* climbAll(problem: Problem.Problem, constraints: ReadonlyArray<Constraint>, plan: Plan): Work<Found> {
  const kernel = kernelFor(problem)
  const climb = (start: ReadonlyArray<number>): Work<Maximum> =>
    maximize(
      kernel,
      Starts.makeFeasible(problem, start, constraints),
      constraints,
      plan.estimateOnly ? 1e-4 : fullPrecision
    )
  const activeAt = ({ theta }: Maximum): Array<Constraint> => constraints.filter((each) => isActive(each, theta))

  const first = yield* climb(plan.start ?? Starts.usual(problem))
  const maxima = [first]
  const filtered =
    first.converged && !plan.local && isSharp(problem, first, activeAt(first))
      ? filter(problem, first.theta)
      : undefined
  if (!(first.converged && plan.local) && !(filtered && looksIndependent(filtered.residuals))) {
    const starts = plan.start ? [Starts.usual(problem), ...Starts.others(problem)] : Starts.others(problem)
    for (const start of starts) maxima.push(yield* climb(start))
  }
  // A later climb must be clearly higher to win, so that rounding cannot choose among the points of a flat ridge.
  const beats = (rival: Maximum, best: Maximum): boolean =>
    rival.value - best.value > (rival.converged === best.converged ? 1e-6 : rival.converged ? -0.01 : 0.01) ||
    !Number.isFinite(best.value)
  const best = maxima.reduce((leader, rival) => (beats(rival, leader) ? rival : leader))
  const gaps = maxima.filter((each) => each.converged).map((each) => best.value - each.value)
  const runnerUpGap = Math.min(...gaps.filter((gap) => gap > sameHeight))
  return {
    ...best,
    iterations: maxima.reduce((sum, each) => sum + each.iterations, 0),
    evaluations: maxima.reduce((sum, each) => sum + each.evaluations, 0),
    starts: maxima.length,
    runnerUpGap: Number.isFinite(runnerUpGap) ? runnerUpGap : null,
    active: activeAt(best),
    filtered: best === first ? filtered : undefined
  }
}

/** `latest`, with the effort of an earlier search added to its own. */
export const after = (earlier: Found, latest: Found): Found => ({
  ...latest,
  iterations: earlier.iterations + latest.iterations,
  evaluations: earlier.evaluations + latest.evaluations,
  starts: Math.max(earlier.starts, latest.starts),
  runnerUpGap: latest.starts > 1 ? latest.runnerUpGap : earlier.runnerUpGap
})

/** Maximises a problem. GJR's persistence depends on the residuals, so under a cap the two are found in turn. */
export function* search(problem: Problem.Problem, plan: Plan): Work<Found> {
  let share = 0.5
  let found = yield* climbAll(problem, Problem.constraints(problem, share), plan)
  if (problem.model.maxPersistence === null || !problem.variance.shockTerms.some((term) => term.negativeOnly)) {
    return found
  }
  for (let round = 0; round < 30 && found.converged; round++) {
    const next = Stationarity.negativeShare(filter(problem, found.theta).residuals)
    if (Math.abs(next - share) < 1e-11) break
    share = next
    found = after(
      found,
      yield* climbAll(problem, Problem.constraints(problem, share), { start: found.theta, local: true })
    )
  }
  return found
}
