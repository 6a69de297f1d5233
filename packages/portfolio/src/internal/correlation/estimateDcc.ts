/**
 * Finds a, b and any g. A pass over all pairs costs the square of the number of assets, so a sample of pairs does the
 * search: it finds the local maxima and gives the curvature. Only the last few Newton steps read every pair.
 */
import { cholesky, entry, solve, type Triangle, tabulate } from "@effect-garch/support/triangle"
import { dot } from "@effect-garch/support/vectors"
import type { Work } from "@effect-garch/support/Work"
import { canonicalOrder, isConstant, type Residuals } from "./dcc.js"
import {
  type Asymmetry,
  coefficientsAt,
  type Likelihood,
  type Point,
  pairwiseLikelihood
} from "./pairwiseLikelihood.js"

/** The sample has at least this many pairs, and at least one for each asset. */
const SAMPLE_PAIRS = 100

/** The standard errors rest on at least this many pairs, or on all. */
const PAIRS_FOR_ERRORS = 1000

/**
 * Q̄ keeps a thousandth of the weight, so that Q stays positive definite, and b is at most 0.9999. With asymmetry the
 * share may come nearer to 1, since Q̄ loses its weight in one direction only.
 */
const upperBoundsOf = ({ length }: Point): Point =>
  length === 2 ? [0.999, Math.log(1e4)] : [1 - 1e-5, Math.log(1e4), 1]

/** With asymmetry, each peak of the scan is tried with none of it and with this tilt. */
const STARTING_TILT = 0.4

/** The likelihood can have a maximum near b = 0.8 and another near 0.98, so the scan covers every b. */
const scannedMemories = [0, 0.5, 0.8, 0.9, 0.95, 0.975, 0.99, 0.997].map((b) => -Math.log(1 - b))
const scannedShares = [0.02, 0.12, 0.4, 0.8]

/** In log-likelihood for each pair. A maximum of the sample this near its best may be the best of all pairs. */
const CONTENDER = 2
/** A Newton step that promises less than this is taken unchecked, and is the last. It is 0.0005 standard errors. */
const CONVERGED = 1e-7
const MOST_STEPS = 60
const DIFFERENCE = 1e-5

interface Maximum {
  readonly point: Point
  readonly value: number
}

const moved = (point: Point, step: Point, length: number): Point =>
  upperBoundsOf(point).map((bound, k) => Math.min(Math.max(point[k] + length * step[k], 0), bound))

const nudged = (point: Point, k: number): Point => point.with(k, point[k] + DIFFERENCE)

/** The negative Hessian, by differences of the gradient. */
function* curvatureAt(likelihood: Likelihood, point: Point, neighbours: number): Work<Triangle> {
  const { gradient } = yield* likelihood(point, neighbours)
  const further: Array<Point> = []
  for (const k of point.keys()) further.push((yield* likelihood(nudged(point, k), neighbours)).gradient)
  return tabulate(point.length, (i, j) => (gradient[i] - further[j][i]) / DIFFERENCE)
}

/** Solves the curvature's system in the `free` coordinates, with 0 in the rest, unless the surface is not concave there. */
const solveIn = (free: ReadonlyArray<number>, curvature: Triangle, values: Point): Point | undefined => {
  const factor = cholesky(tabulate(free.length, (i, j) => entry(curvature, free[i], free[j])))
  const solution =
    factor &&
    solve(
      factor,
      free.map((k) => values[k])
    )
  return solution && values.map((_, k) => solution[free.indexOf(k)] ?? 0)
}

/** Newton's step. Where that would leave the box, or the surface is not concave, each coordinate takes a step of its own. */
const stepFrom = (point: Point, gradient: Point, curvature: Triangle): Point => {
  const leaves = (direction: number, k: number) => point[k] === (direction < 0 ? 0 : upperBoundsOf(point)[k])
  const free = [...point.keys()].filter((k) => gradient[k] !== 0 && !leaves(gradient[k], k))
  const joint = solveIn(free, curvature, gradient)
  if (joint === undefined || free.some((k) => leaves(joint[k], k))) {
    const alone = (slope: number, k: number) => slope / Math.max(Math.abs(entry(curvature, k, k)), Math.abs(slope))
    return gradient.map((slope, k) => (free.includes(k) ? alone(slope, k) : 0))
  }
  const excess = Math.max(1, ...joint.map(Math.abs))
  return joint.map((length) => length / excess)
}

function* maximize(likelihood: Likelihood, start: Point, neighbours: number, sampled: number): Work<Maximum> {
  let point = start
  let here = yield* likelihood(point, neighbours)
  for (let count = 0; count < MOST_STEPS; count++) {
    const step = stepFrom(point, here.gradient, yield* curvatureAt(likelihood, point, sampled))
    const promised = dot(step, here.gradient) / 2
    if (!(promised > CONVERGED)) return { point: promised > 0 ? moved(point, step, 1) : point, value: here.value }
    for (let length = 1; ; length /= 3) {
      if (length * promised < CONVERGED) return { point, value: here.value }
      const there = yield* likelihood(moved(point, step, length), neighbours)
      if (!(there.value > here.value)) continue
      point = moved(point, step, length)
      here = there
      break
    }
  }
  return { point, value: here.value }
}

/** The best share at each b, where it is no lower than at the b on either side. */
function* scan(likelihood: Likelihood, sampled: number): Work<Array<Point>> {
  const profile: Array<Maximum> = []
  for (const memory of scannedMemories) {
    let best: Maximum = { point: [0, memory], value: Number.NEGATIVE_INFINITY }
    for (const share of scannedShares) {
      const { value, gradient } = yield* likelihood([share, memory], sampled)
      if (value > best.value) best = { point: [share, memory], value }
      if (gradient[0] < 0) break
    }
    profile.push(best)
  }
  const isPeak = ({ value }: Maximum, k: number) => !(profile[k - 1]?.value > value || profile[k + 1]?.value > value)
  return profile.filter(isPeak).map(({ point }) => point)
}

/** The highest first, and each only once. */
const distinct = (maxima: ReadonlyArray<Maximum>): Array<Maximum> =>
  maxima
    .toSorted((one, other) => other.value - one.value)
    .filter(({ value }, k, ranked) => k === 0 || ranked[k - 1].value - value > 100 * CONVERGED)

type Coefficients<Value> = { readonly a: Value; readonly b: Value; readonly g?: Value }

export interface DccEstimate extends Coefficients<number> {
  /** Null on a bound, or where the likelihood is flat. */
  readonly standardErrors: Coefficients<number | null>
  /** Another local maximum, and how much lower its log-likelihood is for each pair. */
  readonly runnerUp: (Coefficients<number> & { readonly gap: number }) | undefined
}

/** The sandwich of the pairs' scores, summed within each day, with the residuals taken as known. */
function* standardErrorsAt(likelihood: Likelihood, point: Point, residuals: Residuals, asymmetry?: Asymmetry) {
  const neighbours = Math.ceil(PAIRS_FOR_ERRORS / residuals.length)
  const scores = point.map(() => new Float64Array(residuals[0].length))
  yield* likelihood(point, neighbours, scores)
  const curvature = yield* curvatureAt(likelihood, point, neighbours)
  const free = [...point.keys()].filter((k) => point[k] > 0 && point[k] < upperBoundsOf(point)[k])
  const errorOf = (name: "a" | "b" | "g"): number | null => {
    const valueAt = (at: Point) => ({ g: 0, ...coefficientsAt(at, asymmetry) })[name]
    const slopes = point.map((_, k) => (valueAt(nudged(point, k)) - valueAt(point)) / DIFFERENCE)
    const weights = free.includes(0) && valueAt(point) > 0 ? solveIn(free, curvature, slopes) : undefined
    const influences = weights && scores[0].map((_, day) => weights.reduce((sum, w, k) => sum + w * scores[k][day], 0))
    return (influences && Math.sqrt(dot(influences, influences))) || null
  }
  return { a: errorOf("a"), b: errorOf("b"), ...(asymmetry && { g: errorOf("g") }) }
}

export function* estimateDcc(residuals: Residuals, target: Triangle, asymmetry?: Asymmetry): Work<DccEstimate> {
  const count = residuals.length
  const likelihood = pairwiseLikelihood(residuals, target, canonicalOrder(residuals), asymmetry)
  const sampled = Math.ceil(SAMPLE_PAIRS / count)
  const peaks = yield* scan(likelihood, sampled)
  const starts = asymmetry ? peaks.flatMap((peak) => [0, STARTING_TILT].map((tilt) => [...peak, tilt])) : peaks
  const found: Array<Maximum> = []
  for (const start of starts) found.push(yield* maximize(likelihood, start, sampled, sampled))
  const maxima: Array<Maximum> = []
  for (const maximum of distinct(found).filter(({ value }, _, [best]) => best.value - value < CONTENDER)) {
    maxima.push(sampled >= count >> 1 ? maximum : yield* maximize(likelihood, maximum.point, count, sampled))
  }
  const [best, second] = distinct(maxima)
  // Without news, b means nothing, and is given as 0.
  const coefficientsOf = ({ point }: Maximum) => {
    const coefficients = coefficientsAt(point, asymmetry)
    return isConstant(coefficients) ? { ...coefficients, b: 0 } : coefficients
  }
  return {
    ...coefficientsOf(best),
    standardErrors: yield* standardErrorsAt(likelihood, best.point, residuals, asymmetry),
    runnerUp: second && { ...coefficientsOf(second), gap: best.value - second.value }
  }
}
