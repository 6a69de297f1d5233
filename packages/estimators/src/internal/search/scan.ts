/**
 * The profile of a GARCH(1,1) or GJR(1,1) likelihood over a grid of β, which shows where its maxima lie. With β held,
 * the variance is linear in the other coefficients, and two or three scoring steps find their best values.
 */

import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import type { Constraint } from "@effect-garch/garch-model/VarianceModel"
import { meanSquareOf } from "@effect-garch/support/vectors"
import { meanSquareAbout } from "../../meanSquare.js"
import { closedForm } from "../kernels/closedForm.js"
import { shocksAt } from "../kernels/filter.js"
import type { Scanned } from "../kernels/scalarScan.js"
import { type Lane, lanes, scanPass } from "../kernels/scanPass.js"
import { makeEvaluation } from "../optimizer/Kernel.js"
import { newtonStep } from "../optimizer/newtonStep.js"
import * as Problem from "../problem/Problem.js"
import type { ProfilePoint } from "../problem/Solution.js"

/** Evenly spaced in log(1 − β), but for the last few, where the profile changes slowly. */
const grid = [0, 0.3, 0.55, 0.72, 0.83, 0.9, 0.94, 0.965, 0.98, 0.99, 0.996, 0.9993]

/** In a longer sample, single precision would blur the profile. */
const longestSample = 2 ** 15

/** A maximum further than this below the highest is of no interest. */
export const reach = 4

/** A β is settled once a step's slope is below this, and given up if `optimism` times the slope leaves it out of reach. */
const settledSlope = 0.4
const optimism = 1.5
const maxPasses = 12

/** A β while its weights are searched for. `weights` is the next trial, and `value` what that should reach. */
interface Point extends Lane {
  weights: ReadonlyArray<number>
  value: number
  slope: number
  /** The best trial so far. */
  base: ReadonlyArray<number>
  baseValue: number
  passes: number
}

const evaluations = [2, 3].map((size) => grid.map(() => makeEvaluation(size)))

/** A step keeps at least this share of ω, since the likelihood can fall without bound towards ω = 0. */
const leastShare = 0.1
const news: ReadonlyArray<Constraint> = [
  { kind: "news", normal: [0, 1], bound: 0 },
  { kind: "news", normal: [0, 1, 1], bound: 0 }
]

/** Takes a scoring step from a trial that gained, and goes back from one that lost. */
const advance = (point: Point): void => {
  const { weights, evaluation, base } = point
  const floor: Constraint = { kind: "intercept", normal: [1], bound: leastShare * weights[0] }
  const constraints = weights.length === 2 ? [floor, news[0]] : [floor, news[0], news[1]]
  const step = evaluation.value > point.baseValue ? newtonStep(weights, evaluation, constraints) : undefined
  point.passes++
  if (step) {
    point.base = weights
    point.baseValue = evaluation.value
  }
  point.weights = step ? step.target : base.map((value, i) => value + 0.3 * (weights[i] - value))
  point.slope = step ? step.slope : 0.5 * point.slope
  point.value = point.baseValue + 0.5 * point.slope
}

const scannedOf = (problem: Problem.Problem, mean: ReadonlyArray<number>, asymmetric: boolean): Scanned | undefined => {
  const { series, model, eta } = problem
  const form = closedForm(problem.likelihood)
  if (form === undefined || series.standardized.length > longestSample) return undefined
  if ((problem.mean.usesVariance && !problem.heldShocks) || problem.ties) return undefined
  const isConstant = MeanModel.isConstant(problem.mean)
  const mu = isConstant ? (mean[0] ?? 0) : 0
  const values = isConstant ? series.standardized : shocksAt(problem, mean)
  const meanSquare = isConstant ? meanSquareAbout(series, mu) : meanSquareOf(values)
  const presample = model.presample === "mean-square" ? meanSquare : Problem.fixedPresample(problem)
  return { values, mu, meanSquare, presample, asymmetric, form, eta }
}

/** ω can have fallen far on the way to an earlier profile, and steps are slow to raise it. It starts at this share of the usual. */
const leastStart = 1e-3

/**
 * The profile with the mean held at `mean`, unless the scan does not cover the problem. From an `earlier` profile of
 * nearly the same data, one pass settles most β.
 */
export const scan = (
  problem: Problem.Problem,
  mean: ReadonlyArray<number>,
  asymmetric: boolean,
  earlier?: ReadonlyArray<ProfilePoint>
): ReadonlyArray<ProfilePoint> | undefined => {
  const scanned = scannedOf(problem, mean, asymmetric)
  if (scanned === undefined) return undefined
  const pass = scanPass(scanned)
  const points = grid.map((beta, index): Point => {
    // The share of the variance that shocks explain, as is usual for a stock.
    const share = 0.25 + 0.65 * beta * beta
    const [omega, alpha] = [(1 - share) * (1 - beta) * scanned.meanSquare, share * (1 - beta)]
    const weights = earlier?.[index].weights.slice() ?? (asymmetric ? [omega, alpha / 2, alpha] : [omega, alpha])
    weights[0] = Math.max(weights[0], leastStart * omega)
    const evaluation = evaluations[Number(asymmetric)][index]
    return {
      beta,
      weights,
      evaluation,
      value: -Infinity,
      slope: Infinity,
      base: weights,
      baseValue: -Infinity,
      passes: 0
    }
  })
  let best = Number.NEGATIVE_INFINITY
  const isOpen = ({ passes, slope, baseValue }: Point): boolean =>
    passes === 0 || (passes < maxPasses && slope > settledSlope && baseValue + optimism * slope > best - reach)
  for (let next = 0; ; ) {
    const batch: Array<Point> = []
    for (let seen = 0; seen < points.length && batch.length < lanes; seen++, next = (next + 1) % points.length) {
      if (isOpen(points[next])) batch.push(points[next])
    }
    if (batch.length === 0) return points.every(({ value }) => Number.isFinite(value)) ? points : undefined
    pass(batch)
    for (const point of batch) {
      advance(point)
      best = Math.max(best, point.baseValue)
    }
  }
}
