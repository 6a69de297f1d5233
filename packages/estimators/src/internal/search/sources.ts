/**
 * Where the local optimisations of a search start. `sources`, at the end, lists them in the order in which they are tried.
 *
 * Most models have a profile of the likelihood over β. For GARCH(1,1) and GJR(1,1) it shows the maxima themselves. For
 * other equations and orders it shows which lengths of memory the data allow, and so which starts can be skipped. A
 * model without a profile tries every start, unless its first maximum is plainly the only one.
 *
 * `npm run bench:search` checks these rules, and docs/method.md gives its figures.
 */
import type { VarianceModel } from "@effect-garch/garch-model/VarianceModel"
import type { Work } from "@effect-garch/support/Work"
import type { Maximum } from "../optimizer/newton.js"
import * as Problem from "../problem/Problem.js"
import type { BetaProfile } from "../problem/Solution.js"
import { allowsMemory, hasPeakAtMemory, isAsymmetric, memoryAt, type Peak, peaksOf } from "./betaProfile.js"
import { bestOf, merge } from "./maxima.js"
import * as Starts from "./starts.js"

type Theta = ReadonlyArray<number>

/** What the caller of a search knows and wants. */
export interface Plan {
  /** A start of the caller's own. */
  readonly start?: Theta | undefined
  /** Whether to accept the maximum nearest to `start`, even where others are likely. */
  readonly local?: boolean
  /** Whether only the estimate is wanted. Standard errors need the Hessian at the maximum, which takes another pass. */
  readonly estimateOnly?: boolean | undefined
  /** The profile of the same model on nearly the same data, from which the scan begins. */
  readonly earlier?: BetaProfile | undefined
  /** The caller has no use for a maximum below this. */
  readonly giveUpBelow?: number | undefined
}

/** A search in progress, as its sources see it. */
export interface Search {
  readonly problem: Problem.Problem
  readonly plan: Plan
  /** The outcome of each start so far. */
  readonly maxima: ReadonlyArray<Maximum>
  /** The profile over β, if the model has one. It is scanned when first asked for. */
  profile(): BetaProfile | undefined
  /** Whether the first maximum is well identified and leaves clean residuals, so that no other is likely. */
  isFirstEnough(): boolean
  /** Every local maximum of a nested model. */
  maximaOf(nested: Problem.Problem, plan: Plan): Work<ReadonlyArray<Maximum>>
}

export interface Source {
  readonly applies: (search: Search) => boolean
  /** Each start is asked for once the one before has been run. `undefined` is a pause, as in any `Work`. */
  readonly starts: (search: Search) => Iterable<Theta | undefined>
  /** Whether later sources have nothing to add to a converged result of this one. */
  readonly isConclusive?: (search: Search) => boolean
}

/** An outlier with this share of the sum of squares can give a Gaussian likelihood a maximum that the scan does not see. */
const dominantShare = 0.1

const hasDominantOutlier = ({ likelihood, series }: Problem.Problem): boolean =>
  likelihood.spec.family === "gaussian" && Starts.hasOutlier(series, dominantShare)

/** Only a start from similar data is nearer to the maximum than the scan's. Estimated shapes need one before any scan. */
const startsWarm = ({ plan, problem }: Search): boolean =>
  plan.local || plan.estimateOnly || problem.family !== undefined

const callersStart = ({ plan }: Search) => (plan.start ? [plan.start] : [])

/** The caller's start, where that comes from a fit to similar data. */
const warmStart: Source = {
  applies: (search) => search.plan.start !== undefined && startsWarm(search),
  starts: callersStart,
  isConclusive: ({ plan }) => plan.local === true
}

/** Any other start of the caller's, such as the first step's estimate. */
const givenStart: Source = { applies: (search) => !startsWarm(search), starts: callersStart }

/** How far the scan may overstate a peak. */
const scanError = 0.02

const hasMaximumAt = (variance: VarianceModel, maxima: ReadonlyArray<Maximum>, { bracket, value }: Peak): boolean =>
  bracket !== undefined &&
  maxima.some((each) => {
    const beta = each.theta[variance.names.length - 1]
    return each.converged && beta >= bracket.low && beta <= bracket.high && each.value > value - scanError
  })

/** The peaks of the profile, highest first, for the two models whose own profile it is. */
const profilePeaks: Source = {
  applies: (search) => {
    const { equation, form } = search.problem.variance
    return search.profile() !== undefined && equation.isScanned === true && form.p === 1 && form.q === 1
  },
  *starts(search) {
    const { problem, maxima } = search
    const { variance } = problem
    const { points = [], rest = [] } = search.profile() ?? {}
    const peaks = peaksOf(points)
    for (let i = 0; i < peaks.length; i++) {
      if (!hasMaximumAt(variance, maxima, peaks[i])) yield peaks[i].weights.concat(peaks[i].beta, rest)
    }
    if (!hasDominantOutlier(problem)) return
    // A huge α lets the day before the outlier explain it.
    const news = isAsymmetric(variance) ? { alpha: [1], gamma: [2] } : { alpha: [2] }
    yield [...variance.join({ omega: 0.3, ...news, beta: [0.05] }), ...rest]
  },
  isConclusive: () => true
}

/** The equation's first start, if there is nothing better to go by. */
const usualStart: Source = {
  applies: (search) => search.profile() === undefined && search.maxima.length === 0,
  starts: ({ problem }) => [Starts.usual(problem)],
  isConclusive: ({ problem, plan, maxima }) =>
    maxima[0].value < (plan.giveUpBelow ?? Number.NEGATIVE_INFINITY) && !hasDominantOutlier(problem)
}

/** Beyond orders (3,3) there are too many nested models to fit them all. */
const fitsNested = ({ form }: VarianceModel): boolean => Math.max(form.p, form.q) <= 3

/** A nested model's maximum is a start if it is at most this far below the best so far. */
const nestedReach = 3

/** The maxima of the largest nested models, so that the model fits no worse than they do. */
function* nestedStarts(search: Search, profile?: BetaProfile) {
  const { problem, maxima } = search
  if (!fitsNested(problem.variance)) return
  const starts: Array<Pick<Maximum, "theta" | "value">> = []
  for (const inner of Problem.nested(problem)) {
    const { p, q } = inner.variance.form
    if (profile && q === 0 && !allowsMemory(profile, p)) continue
    // An ARCH model that is far below at its first maximum does not catch up at another.
    const best = Math.max(...[...maxima, ...starts].map(({ value }) => value))
    const plan = { estimateOnly: true, giveUpBelow: q === 0 ? best - nestedReach : undefined }
    for (const { theta, value } of yield* search.maximaOf(inner, plan))
      starts.push({ theta: Problem.embed(inner, theta, problem), value })
  }
  for (const { theta, value } of starts.sort((a, b) => b.value - a.value)) {
    if (maxima.length === 0 || value > bestOf(maxima).value - nestedReach) yield theta
  }
}

const hasHigherOrders = ({ variance: { form } }: Problem.Problem): boolean => form.p + form.q > 2

/** For orders above (1,1) the maximum is usually near one of lower orders, so those come before the equation's starts. */
const lowerOrders: Source = {
  applies: (search) => search.profile() !== undefined && hasHigherOrders(search.problem),
  starts: (search) => nestedStarts(search, search.profile())
}

/** Starts whose lengths of memory are within this ratio lead to the same maximum. */
const sameMemory = 2

/** Whether a start may lead to a new maximum: none is known with its memory, and the data allow that memory. */
const isPromising = (start: Theta, { problem: { variance }, maxima }: Search, profile: BetaProfile): boolean => {
  const { length, lag } = memoryAt(variance, start)
  const isKnown = maxima.some(({ theta, converged }) => {
    const known = memoryAt(variance, theta)
    return converged && known.lag === lag && known.length < sameMemory * length && length < sameMemory * known.length
  })
  if (isKnown) return false
  const { alpha } = variance.split(start)
  const isMostlyFirstLags = lag === 0 && (variance.form.q > 1 || alpha[0] > alpha[1])
  // The maxima of lower orders have served as starts in place of these.
  if (isMostlyFirstLags && fitsNested(variance)) return false
  // Memory on the first lag is what the scan itself has searched.
  if (variance.form.q > 1 && lag === 0) return hasPeakAtMemory(profile, length)
  return allowsMemory(profile, length, bestOf(maxima).value)
}

/** The equation's starts, less those that the profile rules out once there is a maximum to compare with. */
const promisingStarts: Source = {
  applies: (search) => search.profile() !== undefined,
  *starts(search) {
    const { problem, maxima } = search
    const [profile, hasOutlier] = [search.profile(), hasDominantOutlier(problem)]
    for (const start of Starts.all(problem, hasOutlier)) {
      const canSkip = profile && !hasOutlier && maxima.length > 0 && bestOf(maxima).converged
      if (!canSkip || isPromising(start, search, profile)) yield start
    }
  }
}

/** With no profile to choose among them, all the equation's starts that have not been run. */
const remainingStarts: Source = {
  applies: (search) => search.profile() === undefined && !search.isFirstEnough(),
  starts: ({ problem, plan }) => Starts.all(problem, Starts.hasOutlier(problem.series)).slice(plan.start ? 0 : 1)
}

/** A maximum that is unlike GJR's has almost no news, so it cannot gain much more than this on the profile's far end. */
const unscannedReach = 20

/** The equation's start for a kind of maximum that no profile shows. */
const unscannedStart: Source = {
  applies: (search) => {
    const farEnd = search.profile()?.points.at(-1)
    return farEnd ? farEnd.value > bestOf(search.maxima).value - unscannedReach : !search.isFirstEnough()
  },
  starts: ({ problem }) => Starts.unscanned(problem)
}

/** Nested models as a last check, if they have not come first and the best maximum is in any doubt. */
const nestedModels: Source = {
  applies: (search) => {
    const { problem, maxima } = search
    const points = search.profile()?.points
    if (points === undefined) return !search.isFirstEnough() || problem.variance.form.p > 1
    if (hasHigherOrders(problem)) return false
    // A lone maximum that is above GJR's is above those of the nested equations too.
    const { converged, runnerUpGap, value } = merge(maxima)
    return !(converged && runnerUpGap === null && points.every((point) => point.value < value))
  },
  starts: nestedStarts
}

export const sources: ReadonlyArray<Source> = [
  warmStart,
  profilePeaks,
  givenStart,
  usualStart,
  lowerOrders,
  promisingStarts,
  remainingStarts,
  unscannedStart,
  nestedModels
]
