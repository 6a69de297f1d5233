/**
 * The profile of a GARCH(1,1) or GJR(1,1) likelihood over a grid of β, which shows where its maxima lie. With β held,
 * the variance is linear in the other coefficients, and two or three scoring steps find their best values.
 */

import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import { meanSquareOf } from "@effect-garch/support/vectors"
import { meanSquareAbout } from "../../meanSquare.js"
import { closedForm } from "../kernels/closedForm.js"
import { shocksAt } from "../kernels/filter.js"
import type { Scanned } from "../kernels/scalarScan.js"
import { type Lane, lanes, ScanPass } from "../kernels/scanPass.js"
import * as Problem from "../problem/Problem.js"
import type { ProfilePoint } from "../problem/Solution.js"
import { scoringStep } from "./scoringStep.js"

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
  weights: Array<number>
  value: number
  slope: number
  /** The best trial so far. */
  base: Array<number>
  baseValue: number
  passes: number
}

/** Takes a scoring step from a trial that gained, and goes back from one that lost. */
const advance = (point: Point, lane: number, value: number): void => {
  const { weights, base } = point
  point.passes++
  // The last base is needed only to go back to, so it can take the step's target.
  const slope = value > point.baseValue ? scoringStep(lane, weights, base) : Number.NaN
  if (Number.isNaN(slope)) {
    for (let i = 0; i < weights.length; i++) weights[i] = base[i] + 0.3 * (weights[i] - base[i])
    point.slope *= 0.5
  } else {
    point.weights = base
    point.base = weights
    point.baseValue = value
    point.slope = slope
  }
  point.value = point.baseValue + 0.5 * point.slope
}

const isOpen = ({ passes, slope, baseValue }: Point, best: number): boolean =>
  passes === 0 || (passes < maxPasses && slope > settledSlope && baseValue + optimism * slope > best - reach)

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

const startAt = (beta: number, { meanSquare, asymmetric }: Scanned, earlier: ProfilePoint | undefined): Point => {
  // The share of the variance that shocks explain, as is usual for a stock.
  const share = 0.25 + 0.65 * beta * beta
  const omega = (1 - share) * (1 - beta) * meanSquare
  const alpha = share * (1 - beta)
  const weights = earlier?.weights.slice() ?? (asymmetric ? [omega, alpha / 2, alpha] : [omega, alpha])
  weights[0] = Math.max(weights[0], leastStart * omega)
  return { beta, weights, value: -Infinity, slope: Infinity, base: weights.slice(), baseValue: -Infinity, passes: 0 }
}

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
  const pass = new ScanPass(scanned)
  const points: Array<Point> = []
  for (let i = 0; i < grid.length; i++) points.push(startAt(grid[i], scanned, earlier?.[i]))
  let best = Number.NEGATIVE_INFINITY
  for (let next = 0; ; ) {
    const batch: Array<Point> = []
    for (let seen = 0; seen < points.length && batch.length < lanes; seen++, next = (next + 1) % points.length) {
      if (isOpen(points[next], best)) batch.push(points[next])
    }
    if (batch.length === 0) return points.every(({ value }) => Number.isFinite(value)) ? points : undefined
    pass.run(batch)
    for (let lane = 0; lane < batch.length; lane++) {
      advance(batch[lane], lane, pass.valueIn(lane))
      best = Math.max(best, batch[lane].baseValue)
    }
  }
}
