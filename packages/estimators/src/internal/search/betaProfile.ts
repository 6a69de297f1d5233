/**
 * What a scan tells the search. For GARCH(1,1) and GJR(1,1) it shows the maxima themselves. For other equations and
 * orders it shows which lengths of memory the data allow, and so which starts can be skipped.
 * `npm run bench:search` checks these rules, and docs/method.md gives its figures.
 */
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import type { VarianceModel } from "@effect-garch/garch-model/VarianceModel"
import { straightenedOf } from "../kernels/straightened.js"
import type { Maximum } from "../optimizer/newton.js"
import * as Problem from "../problem/Problem.js"
import type { BetaProfile } from "../problem/Solution.js"
import { bestOf } from "./maxima.js"
import { type Peak, peaksOf } from "./peaks.js"
import { scan } from "./scan.js"
import * as Starts from "./starts.js"

export const isAsymmetric = ({ equation }: VarianceModel): boolean => equation.coefficients.includes("gamma")

/** The scan knows one memory, and nothing of regressors, a cap or a free ARMA mean. */
export const covers = (problem: Problem.Problem): boolean => {
  const { variance, model, mean } = problem
  if (variance.form.q === 0 || variance.form.regressors > 0 || variance.definition.components.length > 1) return false
  return model.maxPersistence === null && (!Problem.fitsMean(problem) || MeanModel.isConstant(mean))
}

/** Free shapes are held, with the mean, where a `first` climb has put them. */
export const profileOf = (
  problem: Problem.Problem,
  first: Maximum | undefined,
  earlier?: BetaProfile
): BetaProfile | undefined => {
  const { variance, family } = problem
  if (family && !first?.converged) return undefined
  const theta = family && first?.theta
  const mean = theta ? Problem.meanAt(problem, theta) : Starts.meanStart(problem)
  const held = theta ? { ...problem, likelihood: Problem.likelihoodAt(problem, theta) } : problem
  const points = scan(held, mean, isAsymmetric(variance), earlier?.points)
  return points && { points, rest: theta?.slice(variance.names.length) ?? Problem.assemble(problem, [], mean) }
}

/** Whether the profile is the model's own. */
export const isScanned = ({ equation, form }: VarianceModel): boolean =>
  equation.kernel === "simd" && form.p === 1 && form.q === 1

/** An outlier with this share of the sum of squares can give a Gaussian likelihood a maximum that the scan does not see. */
const dominantShare = 0.1

export const isRuledByOutlier = ({ likelihood, series }: Problem.Problem): boolean =>
  likelihood.spec.family === "gaussian" && Starts.hasOutlier(series, dominantShare)

/** How far the scan may overstate a peak. */
const scanError = 0.02

/** A scanned model's starts, the highest first. A peak is left out if it stands for one of the `maxima` found by then. */
export function* peakStarts(problem: Problem.Problem, { points, rest }: BetaProfile, maxima: ReadonlyArray<Maximum>) {
  const { variance } = problem
  const isFound = ({ bracket, value }: Peak): boolean =>
    maxima.some((maximum) => {
      const beta = maximum.theta[variance.names.length - 1]
      return (
        maximum.converged && bracket && beta >= bracket[0] && beta <= bracket[1] && maximum.value > value - scanError
      )
    })
  for (const peak of peaksOf(points)) if (!isFound(peak)) yield [...peak.weights, peak.beta, ...rest]
  // A huge α lets the day before the outlier explain it.
  if (isRuledByOutlier(problem)) yield [0.3, ...(isAsymmetric(variance) ? [1, 2] : [2]), 0.05, ...rest]
}

/** Beyond orders (3,3) there are too many nested models to fit them all. */
export const fitsNested = ({ form }: VarianceModel): boolean => Math.max(form.p, form.q) <= 3

/** How long a shock is remembered, in periods, and the lag whose β carries most of that. */
const memoryAt = (variance: VarianceModel, theta: ReadonlyArray<number>) => {
  const { beta } = variance.split(straightenedOf(variance)?.to(theta) ?? theta)
  const lag = beta.indexOf(Math.max(...beta))
  return { length: (lag + 1) / Math.max(1 - beta.reduce((sum, each) => sum + each, 0), 1e-9), lag }
}

/** Two lengths of memory within these ratios are the same to a climb, and alike to the profile. */
const same = 2
const alike = 2.5
const areAlike = (a: number, b: number): boolean => a < alike * b && b < alike * a

/** How far below the best a memory's profile may lie and still be tried. Other equations gain most on short memories. */
const leeway = { short: 6, long: 3 }
const longestShort = 3

/** Whether the profile comes near its top, or near the best value `found` if that is lower, at a memory of about this length. */
export const allows = ({ points }: BetaProfile, length: number, found = Number.POSITIVE_INFINITY): boolean => {
  const best = Math.min(found, Math.max(...points.map(({ value }) => value)))
  const least = best - (length < longestShort ? leeway.short : leeway.long)
  return points.some(({ beta, value }) => value > least && areAlike(1 / (1 - beta), length))
}

/** A maximum that is unlike GJR's has almost no news, so it cannot gain much more than this on the profile's far end. */
const unscannedLeeway = 20

export const allowsUnscanned = ({ points }: BetaProfile, maxima: ReadonlyArray<Maximum>): boolean =>
  points[points.length - 1].value > bestOf(maxima).value - unscannedLeeway

/** Whether a start may lead to a new maximum: none is known with its memory, and the data allow that memory. */
export const isPromising = (
  variance: VarianceModel,
  profile: BetaProfile,
  start: ReadonlyArray<number>,
  maxima: ReadonlyArray<Maximum>
): boolean => {
  const { length, lag } = memoryAt(variance, start)
  const isKnown = maxima.some(({ theta, converged }) => {
    const known = memoryAt(variance, theta)
    return converged && known.lag === lag && known.length < same * length && length < same * known.length
  })
  if (isKnown) return false
  const { alpha } = variance.split(start)
  const leansOnFirstLags = lag === 0 && (variance.form.q > 1 || alpha[0] > alpha[1])
  // The maxima of the nested models have served as starts in place of these.
  if (leansOnFirstLags && fitsNested(variance)) return false
  // Memory on the first lag is what the scan itself has searched.
  if (variance.form.q > 1 && lag === 0)
    return peaksOf(profile.points).some(({ beta, bracket }) => bracket && areAlike(1 / (1 - beta), length))
  return allows(profile, length, bestOf(maxima).value)
}
