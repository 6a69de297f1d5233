/**
 * The multistart. A GARCH likelihood can have several local maxima, so a search runs a local optimisation from each
 * start that its `sources` offer, and keeps the highest.
 */
import type { Constraint, VarianceModel } from "@effect-garch/garch-model/VarianceModel"
import type { Work } from "@effect-garch/support/Work"
import { type Filtered, filter } from "../kernels/filter.js"
import { fullPrecision, type Maximum } from "../optimizer/newton.js"
import { isActive, slack } from "../optimizer/newtonStep.js"
import { constraintsAt, persistenceAt } from "../problem/constraints.js"
import type * as Problem from "../problem/Problem.js"
import type { BetaProfile } from "../problem/Solution.js"
import { canScan, isAsymmetric, scanProfile } from "./betaProfile.js"
import { isSharp, looksIndependent } from "./identification.js"
import { localOptimizer } from "./localSearch.js"
import { bestOf, merge, othersThan, type StartsSummary } from "./maxima.js"
import { type Plan, type Search, sources } from "./sources.js"
import * as Starts from "./starts.js"

export type { Plan }

export interface Found extends Maximum, StartsSummary {
  readonly active: ReadonlyArray<Constraint>
  /** The series at θ, if the search had to find it. */
  readonly filtered: Filtered | undefined
  readonly otherMaxima?: ReadonlyArray<Maximum>
  readonly profile?: BetaProfile | undefined
}

/** What a search shares with those of its nested models, since several larger models ask for the same smaller one. */
interface Solved {
  readonly maxima: Map<VarianceModel, Found>
  readonly profiles: { garch?: BetaProfile | undefined; gjr?: BetaProfile | undefined }
}

function* nestedMaxima(nested: Problem.Problem, plan: Plan, solved: Solved): Work<ReadonlyArray<Maximum>> {
  const found = solved.maxima.get(nested.variance) ?? (yield* searchWith(nested, plan, solved))
  solved.maxima.set(nested.variance, found)
  return [found, ...(found.otherMaxima ?? [])]
}

/** A value that is computed when first asked for. */
const once = <A>(compute: () => A): (() => A) => {
  let known: { readonly value: A } | undefined
  return () => {
    known ??= { value: compute() }
    return known.value
  }
}

function* multistart(
  problem: Problem.Problem,
  constraints: ReadonlyArray<Constraint>,
  plan: Plan,
  solved: Solved
): Work<Found> {
  const optimizeFrom = localOptimizer(problem, constraints, plan.estimateOnly ? 1e-4 : fullPrecision)
  const counted = (reached: Maximum): Maximum =>
    reached.converged || !problem.model.unrestricted ? reached : { ...reached, value: Number.NEGATIVE_INFINITY }
  const activeAt = ({ theta }: Maximum) => constraints.filter((each) => isActive(each, theta))
  const scanned = isAsymmetric(problem.variance) ? "gjr" : "garch"
  const maxima: Array<Maximum> = []
  let filteredAtFirst: Filtered | undefined
  const search: Search = {
    problem,
    plan,
    maxima,
    maximaOf: (nested, nestedPlan) => nestedMaxima(nested, nestedPlan, solved),
    profile: once(() => {
      if (!canScan(problem)) return undefined
      solved.profiles[scanned] ??= scanProfile(problem, maxima[0], plan.earlier)
      return solved.profiles[scanned]
    }),
    isFirstEnough: once(() => {
      const [first] = maxima
      if (!first.converged || !isSharp(problem, first, activeAt(first))) return false
      filteredAtFirst = filter(problem, first.theta)
      return looksIndependent(filteredAtFirst.residuals)
    })
  }

  for (const source of sources) {
    if (!source.applies(search)) continue
    for (const start of source.starts(search)) {
      if (start) maxima.push(counted(yield* optimizeFrom(start, maxima)))
      else yield
    }
    if (source.isConclusive?.(search) && bestOf(maxima).converged) break
  }

  const best = merge(maxima)
  return Object.assign(best, {
    active: activeAt(best),
    otherMaxima: othersThan(best, maxima),
    profile: solved.profiles[scanned] ?? plan.earlier,
    filtered: best.theta === maxima[0].theta ? filteredAtFirst : undefined
  })
}

/** `latest`, with the effort of an earlier search added to its own. */
export const after = (earlier: Found, latest: Found): Found => ({
  ...latest,
  iterations: earlier.iterations + latest.iterations,
  evaluations: earlier.evaluations + latest.evaluations,
  starts: Math.max(earlier.starts, latest.starts),
  runnerUpGap: latest.starts > 1 ? latest.runnerUpGap : earlier.runnerUpGap
})

/** A curved cap is met by its tangents, and so only to within this. */
const capError = 1e-4

export const breaksCap = (problem: Problem.Problem, theta: ReadonlyArray<number>): boolean => {
  const cap = problem.model.maxPersistence
  return cap !== null && persistenceAt(problem, theta, filter(problem, theta)) > cap + capError
}

/** Under a cap, persistence depends on θ and on the residuals, so its tangent and the maximum are found in turn. */
function* searchWith(problem: Problem.Problem, plan: Plan, solved: Solved): Work<Found> {
  const cap = problem.model.maxPersistence
  const near = (problem.ties && plan.start) || undefined
  let constraints = constraintsAt(problem, cap === null ? [] : (near ?? Starts.usual(problem)))
  let found = yield* multistart(problem, constraints, plan, solved)
  let touching = found.theta
  for (let round = 0; cap !== null && round < 300 && found.converged; round++) {
    const shocks = filter(problem, found.theta)
    const room = cap - persistenceAt(problem, found.theta, shocks)
    const assumedRoom = slack(constraints[constraints.length - 1], found.theta)
    if (Math.abs(room - assumedRoom) < 1e-11 || (room > 0 && assumedRoom > 1e-9)) break
    // Tangents to a curved cap can overshoot from side to side, so later ones are taken ever less of the way.
    const share = round < 4 ? 1 : round < 60 ? 1 / 2 : round < 150 ? 1 / 8 : 1 / 32
    touching = found.theta.map((value, i) => share * value + (1 - share) * touching[i])
    constraints = constraintsAt(problem, touching, shocks)
    found = after(found, yield* multistart(problem, constraints, { start: found.theta, local: true }, solved))
  }
  // The rounds may not settle on a strongly curved cap, and a point above it is no estimate.
  return breaksCap(problem, found.theta) ? { ...found, converged: false } : found
}

/**
 * Beyond EGARCH's bounds lie values at which the filter never forgets its start. In a short sample the likelihood often
 * rises there without reaching a maximum, so only true maxima count. If none is above the bounded one, that stands.
 */
function* searchUnrestricted(problem: Problem.Problem, plan: Plan): Work<Found> {
  const own = yield* searchAfresh(problem, plan)
  if (plan.local && own.converged) return own
  const bounded = yield* searchAfresh({ ...problem, model: { ...problem.model, unrestricted: false } }, plan)
  const released = yield* searchAfresh(problem, { ...plan, start: bounded.theta, local: true })
  const best = merge([own, released])
  return bounded.converged ? bestOf([best, bounded]) : best
}

const searchAfresh = (problem: Problem.Problem, plan: Plan): Work<Found> =>
  searchWith(problem, plan, { maxima: new Map(), profiles: {} })

/** Maximises a problem. */
export const search = (problem: Problem.Problem, plan: Plan): Work<Found> =>
  problem.model.unrestricted ? searchUnrestricted(problem, plan) : searchAfresh(problem, plan)
