/** The highest of a likelihood's local maxima: climbs from where a scan says that they lie, or from many starts. */
import type { Constraint, VarianceModel } from "@effect-garch/garch-model/VarianceModel"
import type { Work } from "@effect-garch/support/Work"
import { type Filtered, filter } from "../kernels/filter.js"
import { fullPrecision, type Maximum } from "../optimizer/newton.js"
import { isActive, slack } from "../optimizer/newtonStep.js"
import { constraintsAt, persistenceAt } from "../problem/constraints.js"
import * as Problem from "../problem/Problem.js"
import type { BetaProfile } from "../problem/Solution.js"
import * as Guide from "./betaProfile.js"
import { isSharp, looksIndependent } from "./identification.js"
import { localOptimizer } from "./localSearch.js"
import { bestOf, merge, othersThan, type StartsSummary } from "./maxima.js"
import * as Starts from "./starts.js"

export interface Found extends Maximum, StartsSummary {
  readonly active: ReadonlyArray<Constraint>
  /** The series at θ, if the search had to find it. */
  readonly filtered: Filtered | undefined
  /** The other local maxima that it met. */
  readonly otherMaxima?: ReadonlyArray<Maximum>
  readonly profile?: BetaProfile | undefined
}

export interface Plan {
  /** Where the first climb begins, if not at the usual start. */
  readonly start?: ReadonlyArray<number> | undefined
  /** Whether to stay with the first climb even where other maxima are likely. */
  readonly local?: boolean
  /** Whether only the estimate is wanted. Standard errors need the Hessian at the maximum, which takes another pass. */
  readonly estimateOnly?: boolean | undefined
  /** The profile of the same model on nearly the same data, from which the scan begins. */
  readonly earlier?: BetaProfile | undefined
  /** A first climb that ends below this is the last, unless an outlier rules the likelihood. */
  readonly giveUpBelow?: number
}

/** A nested model's maximum is a start if it is at most this far below the best so far. */
const nestedReach = 3

/** What one search knows of its nested problems, since several paths lead to each. */
interface Solved {
  readonly maxima: Map<VarianceModel, Found>
  /** GARCH's profile and GJR's. */
  readonly profiles: Array<BetaProfile | undefined>
}

/** A problem while it is searched. */
interface Attempt {
  readonly problem: Problem.Problem
  readonly maxima: ReadonlyArray<Maximum>
  /** Adds to the maxima. */
  readonly climb: (start: ReadonlyArray<number>) => Work<void>
  readonly solved: Solved
}

/** Climbs from the maxima of the largest nested models, so that the model fits no worse than they do. */
function* climbFromNested({ problem, maxima, climb, solved }: Attempt, profile?: BetaProfile): Work<void> {
  if (!Guide.fitsNested(problem.variance)) return
  const starts: Array<Pick<Maximum, "theta" | "value">> = []
  for (const inner of Problem.nested(problem)) {
    const { form } = inner.variance
    if (profile && form.q === 0 && !Guide.allows(profile, form.p)) continue
    // An ARCH model that is far below at its first maximum does not catch up at another.
    const best = Math.max(...[...maxima, ...starts].map(({ value }) => value))
    const plan = { estimateOnly: true, giveUpBelow: form.q === 0 ? best - nestedReach : Number.NEGATIVE_INFINITY }
    const found = solved.maxima.get(inner.variance) ?? (yield* searchWith(inner, plan, solved))
    solved.maxima.set(inner.variance, found)
    for (const { theta, value } of [found, ...(found.otherMaxima ?? [])])
      starts.push({ theta: Problem.embed(inner, theta, problem), value })
  }
  for (const { theta, value } of starts.sort((a, b) => b.value - a.value)) {
    if (maxima.length === 0 || value > bestOf(maxima).value - nestedReach) yield* climb(theta)
  }
}

/** Another equation or higher orders, from those of its starts that a profile finds promising. */
function* climbGuided(attempt: Attempt, profile: BetaProfile): Work<void> {
  const { problem, maxima, climb } = attempt
  const { variance } = problem
  const hasMoreLags = variance.form.p + variance.form.q > 2
  if (hasMoreLags) yield* climbFromNested(attempt, profile)
  const isRuled = Guide.isRuledByOutlier(problem)
  for (const start of Starts.all(problem, isRuled)) {
    const isSettled = maxima.length > 0 && bestOf(maxima).converged && !isRuled
    if (!isSettled || Guide.isPromising(variance, profile, start, maxima)) yield* climb(start)
  }
  for (const start of Guide.allowsUnscanned(profile, maxima) ? Starts.unscanned(problem) : []) yield* climb(start)
  const best = merge(maxima)
  // A lone maximum that is above GJR's is above those of the nested equations too.
  const isClear = best.converged && best.runnerUpGap === null && profile.points.every(({ value }) => value < best.value)
  if (!hasMoreLags && !isClear) yield* climbFromNested(attempt)
}

/** With no profile: one climb where that is plainly enough, and every start otherwise. Gives any series that it filtered. */
function* climbUnguided(
  attempt: Attempt,
  constraints: ReadonlyArray<Constraint>,
  { giveUpBelow = Number.NEGATIVE_INFINITY }: Plan
): Work<Filtered | undefined> {
  const { problem, maxima, climb } = attempt
  const hadStart = maxima.length > 0
  if (!hadStart) yield* climb(Starts.usual(problem))
  const [first] = maxima
  if (first.converged && first.value < giveUpBelow && !Guide.isRuledByOutlier(problem)) return undefined
  const active = constraints.filter((each) => isActive(each, first.theta))
  const filtered = first.converged && isSharp(problem, first, active) ? filter(problem, first.theta) : undefined
  const isEnough = filtered !== undefined && looksIndependent(filtered.residuals)
  const starts = isEnough
    ? []
    : [...Starts.all(problem, Starts.hasOutlier(problem.series)), ...Starts.unscanned(problem)]
  for (const start of starts.slice(hadStart ? 0 : 1)) yield* climb(start)
  if (!isEnough || problem.variance.form.p > 1) yield* climbFromNested(attempt)
  return filtered
}

function* addTo(maxima: Array<Maximum>, climb: Work<Maximum>): Work<void> {
  maxima.push(yield* climb)
}

function* climbAll(
  problem: Problem.Problem,
  constraints: ReadonlyArray<Constraint>,
  plan: Plan,
  solved: Solved
): Work<Found> {
  const climbOnce = localOptimizer(problem, constraints, plan.estimateOnly ? 1e-4 : fullPrecision)
  const maxima: Array<Maximum> = []
  const side = Number(Guide.isAsymmetric(problem.variance))
  const climb = (start: ReadonlyArray<number>): Work<void> => addTo(maxima, climbOnce(start, maxima))
  const finish = (filtered?: Filtered): Found => {
    const best = merge(maxima)
    const active = constraints.filter((each) => isActive(each, best.theta))
    return Object.assign(best, {
      active,
      otherMaxima: othersThan(best, maxima),
      profile: solved.profiles[side] ?? plan.earlier,
      filtered: best.theta === maxima[0].theta ? filtered : undefined
    })
  }

  const { variance } = problem
  // Only a start from similar data is nearer to the maximum than the scan's. Free shapes need one before any scan.
  const startsFirst = plan.local || plan.estimateOnly || problem.family !== undefined
  if (plan.start && startsFirst) yield* climb(plan.start)
  if (plan.local && maxima[0]?.converged) return finish()
  const profile = Guide.covers(problem)
    ? (solved.profiles[side] ?? Guide.profileOf(problem, maxima[0], plan.earlier))
    : undefined
  solved.profiles[side] ??= profile
  if (profile && Guide.isScanned(variance)) {
    for (const start of Guide.peakStarts(problem, profile, maxima)) yield* climb(start)
    if (bestOf(maxima).converged) return finish()
  }
  if (plan.start && !startsFirst) yield* climb(plan.start)
  const attempt = { problem, maxima, climb, solved }
  if (profile === undefined) return finish(yield* climbUnguided(attempt, constraints, plan))
  yield* climbGuided(attempt, profile)
  return finish()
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
export const search = (problem: Problem.Problem, plan: Plan): Work<Found> =>
  searchWith(problem, plan, { maxima: new Map(), profiles: [] })
