/** The profile likelihood of GARCH(1,1) or GJR(1,1) over β: where it peaks, and which lengths of memory it allows. */

import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import type { VarianceModel } from "@effect-garch/garch-model/VarianceModel"
import { sumOf } from "@effect-garch/support/vectors"
import { straightenedOf } from "../kernels/coordinates.js"
import type { Maximum } from "../optimizer/newton.js"
import * as Problem from "../problem/Problem.js"
import type { BetaProfile, ProfilePoint } from "../problem/Solution.js"
import { reach, scan } from "./scan.js"
import * as Starts from "./starts.js"

export const isAsymmetric = ({ equation }: VarianceModel): boolean => equation.coefficients.includes("gamma")

/** The scan knows one memory, and nothing of regressors, ties, a cap or a free ARMA mean. */
export const canScan = (problem: Problem.Problem): boolean => {
  const { variance, model, mean, regressors, columns } = problem
  if (variance.equation.longMemory) return false
  if (variance.form.q === 0 || regressors.length + columns.length > 0 || variance.definition.components.length > 1)
    return false
  return model.maxPersistence === null && !problem.ties && (!Problem.fitsMean(problem) || MeanModel.isConstant(mean))
}

/** Free shapes are held, with the mean, where the `first` maximum has them. */
export const scanProfile = (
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

/** A start, unless a maximum as high is already known with its β in the `bracket`. */
export interface Peak extends ProfilePoint {
  readonly bracket?: { readonly low: number; readonly high: number } | undefined
}

/** A β this near the top can hide a maximum between its neighbours, or become one once the mean is free. */
const tie = 0.3
/** The same for the last β. Near it lie narrow maxima with no news, where the variance only drifts from its presample. */
const tieAtEnd = 1.5

/** The top of the parabola in log(1 − β) through three points. Each weight over 1 − β follows a parabola too. */
const topOf = (left: ProfilePoint, middle: ProfilePoint, right: ProfilePoint): ProfilePoint => {
  const a = Math.log(1 - left.beta)
  const b = Math.log(1 - middle.beta)
  const c = Math.log(1 - right.beta)
  const rise = (middle.value - left.value) / (b - a)
  const fall = (right.value - middle.value) / (c - b)
  const x = (a + b) / 2 + ((c - a) / 2) * (rise / (rise - fall))
  const ofLeft = ((x - b) * (x - c)) / ((a - b) * (a - c))
  const ofMiddle = ((x - a) * (x - c)) / ((b - a) * (b - c))
  const ofRight = ((x - a) * (x - b)) / ((c - a) * (c - b))
  const gap = Math.exp(x)
  const weights: Array<number> = []
  for (let i = 0; i < middle.weights.length; i++) {
    const outer = (ofLeft * left.weights[i]) / (1 - left.beta) + (ofRight * right.weights[i]) / (1 - right.beta)
    weights.push(gap * (outer + (ofMiddle * middle.weights[i]) / (1 - middle.beta)))
  }
  const value = ofLeft * left.value + ofMiddle * middle.value + ofRight * right.value
  return weights[0] > 0 && weights[1] >= 0 ? { beta: 1 - gap, weights, value } : middle
}

/**
 * The profile's local maxima within reach of the highest, and its near ties with that, highest first. In
 * `npm run bench:search`, these miss the best of a wide multistart in 1 of 3,720 searches on real stocks, by 0.13.
 */
export const peaksOf = (profile: ReadonlyArray<ProfilePoint>): Array<Peak> => {
  const peaks: Array<Peak> = []
  let best = Number.NEGATIVE_INFINITY
  for (let index = 0; index < profile.length; index++) best = Math.max(best, profile[index].value)
  for (let index = 0; index < profile.length; index++) {
    const here = profile[index]
    if (here.value < best - reach) continue
    const left = index > 0 ? profile[index - 1] : undefined
    const right = index + 1 < profile.length ? profile[index + 1] : undefined
    if ((!left || here.value > left.value) && (!right || here.value >= right.value)) {
      const { beta, weights, value } = left && right ? topOf(left, here, right) : here
      peaks.push({ beta, weights, value, bracket: { low: left?.beta ?? 0, high: right?.beta ?? 1 } })
    } else if (here.value > best - (right ? tie : tieAtEnd)) {
      peaks.push({ beta: here.beta, weights: here.weights, value: here.value, bracket: undefined })
    }
  }
  return peaks.length > 1 ? peaks.sort((a, b) => b.value - a.value) : peaks
}

/** How long a shock is remembered, in periods, and the lag whose β carries most of that. */
export const memoryAt = (variance: VarianceModel, theta: ReadonlyArray<number>) => {
  const { beta } = variance.split(straightenedOf(variance)?.to(theta) ?? theta)
  const lag = beta.indexOf(Math.max(...beta))
  return { length: (lag + 1) / Math.max(1 - sumOf(beta), 1e-9), lag }
}

/** Two lengths of memory within this ratio look alike in the profile. */
const alike = 2.5
const areAlike = (a: number, b: number): boolean => a < alike * b && b < alike * a

/** How far below the best a memory's profile may lie and still be tried. Other equations gain most on short memories. */
const leeway = { short: 6, long: 3 }
const longestShort = 3

/** Whether the profile comes near its top, or near the best value `found` if that is lower, at a memory of about this length. */
export const allowsMemory = ({ points }: BetaProfile, length: number, found = Number.POSITIVE_INFINITY): boolean => {
  const best = Math.min(found, Math.max(...points.map(({ value }) => value)))
  const least = best - (length < longestShort ? leeway.short : leeway.long)
  return points.some(({ beta, value }) => value > least && areAlike(1 / (1 - beta), length))
}

export const hasPeakAtMemory = ({ points }: BetaProfile, length: number): boolean =>
  peaksOf(points).some(({ beta, bracket }) => bracket && areAlike(1 / (1 - beta), length))
