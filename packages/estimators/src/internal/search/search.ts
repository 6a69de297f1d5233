/**
 * The multistart. A GARCH likelihood can have several local maxima, so a search runs a local optimisation from each
 * start that its `sources` offer, and keeps the highest.
 */
import type { Constraint, VarianceModel } from "@effect-garch/garch-model/VarianceModel"
import type { Work } from "@effect-garch/support/Work"
import { type Filtered, filter } from "../kernels/filter.js"
import { fullPrecision, type Maximum } from "../optimizer/newton.js"
import { isActive, slack } from "../optimizer/newtonStep.js"
import { constraintsAt, fixedConstraints, persistenceAt } from "../problem/constraints.js"
import type * as Problem from "../problem/Problem.js"
import type { BetaProfile } from "../problem/Solution.js"
import { canScan, isAsymmetric, scanProfile } from "./betaProfile.js"
import { isSharp, looksIndependent } from "./identification.js"
import { localOptimizer } from "./localSearch.js"
import { bestOf, effortOf, merge, othersThan, type StartsSummary } from "./maxima.js"
import { type Plan, type Search, sources } from "./sources.js"
import * as Starts from "./starts.js"

export type { Plan }

export interface Found extends Maximum, StartsSummary {
  readonly active: ReadonlyArray<Constraint>
  /** The series at θ, if the search had to find it. */
  readonly filtered: Filtered | undefined
  readonly otherMaxima?: ReadonlyArray<Maximum> | undefined
  readonly profile?: BetaProfile | undefined
}

/** What a search shares with those of its nested models, since several larger models ask for the same smaller one. */
interface Solved {
  maxima: Map<VarianceModel, Found> | undefined
  readonly profiles: { garch?: BetaProfile | undefined; gjr?: BetaProfile | undefined }
}

const activeAt = (constraints: ReadonlyArray<Constraint>, theta: ReadonlyArray<number>): Array<Constraint> =>
  constraints.filter((each) => isActive(each, theta))

/** One run through the sources, under constraints that do not change. */
class Multistart implements Search {
  readonly maxima: Array<Maximum> = []
  private readonly scanned: keyof Solved["profiles"]
  private isScanned = false
  private ownProfile: BetaProfile | undefined = undefined
  private firstIsEnough: boolean | undefined = undefined
  private filteredAtFirst: Filtered | undefined = undefined

  constructor(
    readonly problem: Problem.Problem,
    readonly plan: Plan,
    private readonly constraints: ReadonlyArray<Constraint>,
    private readonly solved: Solved
  ) {
    this.scanned = isAsymmetric(problem.variance) ? "gjr" : "garch"
  }

  profile(): BetaProfile | undefined {
    if (!this.isScanned && canScan(this.problem)) {
      const { profiles } = this.solved
      profiles[this.scanned] ??= scanProfile(this.problem, this.maxima[0], this.plan.earlier)
      this.ownProfile = profiles[this.scanned]
    }
    this.isScanned = true
    return this.ownProfile
  }

  isFirstEnough(): boolean {
    if (this.firstIsEnough === undefined) {
      const [first] = this.maxima
      if (first.converged && isSharp(this.problem, first, activeAt(this.constraints, first.theta))) {
        this.filteredAtFirst = filter(this.problem, first.theta)
      }
      this.firstIsEnough = this.filteredAtFirst !== undefined && looksIndependent(this.filteredAtFirst.residuals)
    }
    return this.firstIsEnough
  }

  *maximaOf(nested: Problem.Problem, plan: Plan): Work<ReadonlyArray<Maximum>> {
    const found = this.solved.maxima?.get(nested.variance) ?? (yield* searchWith(nested, plan, this.solved))
    this.solved.maxima ??= new Map()
    this.solved.maxima.set(nested.variance, found)
    return [found, ...(found.otherMaxima ?? [])]
  }

  *run(): Work<Found> {
    const { problem, plan, constraints, maxima } = this
    const optimizeFrom = localOptimizer(problem, constraints, plan.estimateOnly ? 1e-4 : fullPrecision)
    for (let i = 0; i < sources.length; i++) {
      const source = sources[i]
      if (!source.applies(this)) continue
      for (const start of source.starts(this)) {
        if (start === undefined) {
          yield
          continue
        }
        const reached = yield* optimizeFrom(start, maxima)
        const counts = reached.converged || !problem.model.unrestricted
        maxima.push(counts ? reached : { ...reached, value: Number.NEGATIVE_INFINITY })
      }
      if (source.isConclusive?.(this) && bestOf(maxima).converged) break
    }
    const best = bestOf(maxima)
    const { theta, value, hessian, converged, remainingGain } = best
    const { iterations, evaluations, starts, runnerUpGap } = effortOf(maxima, best)
    return {
      theta,
      value,
      hessian,
      converged,
      remainingGain,
      iterations,
      evaluations,
      starts,
      runnerUpGap,
      active: activeAt(constraints, theta),
      otherMaxima: maxima.length > 1 ? othersThan(best, maxima) : undefined,
      profile: this.solved.profiles[this.scanned] ?? plan.earlier,
      filtered: theta === maxima[0].theta ? this.filteredAtFirst : undefined
    }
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

/** A curved cap is met by its tangents, and so only to within this. */
const capError = 1e-4

export const breaksCap = (problem: Problem.Problem, theta: ReadonlyArray<number>): boolean => {
  const cap = problem.model.maxPersistence
  return cap !== null && persistenceAt(problem, theta, filter(problem, theta)) > cap + capError
}

/** Under a cap, persistence depends on θ and on the residuals, so its tangent and the maximum are found in turn. */
function* searchUnderCap(problem: Problem.Problem, cap: number, plan: Plan, solved: Solved): Work<Found> {
  let constraints = constraintsAt(problem, (problem.ties && plan.start) || Starts.usual(problem))
  let found = yield* new Multistart(problem, plan, constraints, solved).run()
  let touching = found.theta
  for (let round = 0; round < 300 && found.converged; round++) {
    const shocks = filter(problem, found.theta)
    const room = cap - persistenceAt(problem, found.theta, shocks)
    const assumedRoom = slack(constraints[constraints.length - 1], found.theta)
    if (Math.abs(room - assumedRoom) < 1e-11 || (room > 0 && assumedRoom > 1e-9)) break
    // Tangents to a curved cap can overshoot from side to side, so later ones are taken ever less of the way.
    const share = round < 4 ? 1 : round < 60 ? 1 / 2 : round < 150 ? 1 / 8 : 1 / 32
    touching = found.theta.map((value, i) => share * value + (1 - share) * touching[i])
    constraints = constraintsAt(problem, touching, shocks)
    found = after(found, yield* new Multistart(problem, { start: found.theta, local: true }, constraints, solved).run())
  }
  // The rounds may not settle on a strongly curved cap, and a point above it is no estimate.
  return breaksCap(problem, found.theta) ? { ...found, converged: false } : found
}

const searchWith = (problem: Problem.Problem, plan: Plan, solved: Solved): Work<Found> =>
  problem.model.maxPersistence === null
    ? new Multistart(problem, plan, fixedConstraints(problem), solved).run()
    : searchUnderCap(problem, problem.model.maxPersistence, plan, solved)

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
  searchWith(problem, plan, { maxima: undefined, profiles: { garch: undefined, gjr: undefined } })

/** Maximises a problem. */
export const search = (problem: Problem.Problem, plan: Plan): Work<Found> =>
  problem.model.unrestricted ? searchUnrestricted(problem, plan) : searchAfresh(problem, plan)
