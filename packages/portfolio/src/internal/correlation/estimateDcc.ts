/**
 * Finds a and b. A pass over all pairs costs the square of the number of assets, so a sample of pairs does the search:
 * it finds the local maxima and gives the curvature. Only the last few Newton steps read every pair.
 */
import type { Triangle } from "@effect-garch/support/triangle"
import type { Work } from "@effect-garch/support/Work"
import { canonicalOrder, type Residuals } from "./dcc.js"
import {
  coefficientsAt,
  type Evaluation,
  type Likelihood,
  type Point,
  pairwiseLikelihood
} from "./pairwiseLikelihood.js"

/** The sample has at least this many pairs, and at least one for each asset. */
const SAMPLE_PAIRS = 100

/** Q̄ keeps a thousandth of the weight, so that Q stays positive definite, and b is at most 0.9999. */
const upperBounds: Point = [0.999, Math.log(1e4)]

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

const moved = (point: Point, step: Point, length: number): Point => {
  const along = (k: number) => Math.min(Math.max(point[k] + length * step[k], 0), upperBounds[k])
  return [along(0), along(1)]
}

/** The negative Hessian of the sample, by differences of its gradient. */
function* curvatureAt(sample: (point: Point) => Work<Evaluation>, point: Point) {
  const { gradient } = yield* sample(point)
  const { gradient: byShare } = yield* sample([point[0] + DIFFERENCE, point[1]])
  const { gradient: byMemory } = yield* sample([point[0], point[1] + DIFFERENCE])
  return {
    diagonal: [(gradient[0] - byShare[0]) / DIFFERENCE, (gradient[1] - byMemory[1]) / DIFFERENCE],
    cross: (gradient[1] - byShare[1]) / DIFFERENCE
  }
}

/** Newton's step. At a bound, or where the surface is not concave, each coordinate takes a step of its own. */
const stepFrom = (point: Point, gradient: Point, diagonal: ReadonlyArray<number>, cross: number): Point => {
  const isHeld = (k: number) => (gradient[k] < 0 ? point[k] === 0 : point[k] === upperBounds[k])
  const determinant = diagonal[0] * diagonal[1] - cross * cross
  const alone = (k: number) =>
    isHeld(k) || gradient[k] === 0 ? 0 : gradient[k] / Math.max(Math.abs(diagonal[k]), Math.abs(gradient[k]))
  if (isHeld(0) || isHeld(1) || !(diagonal[0] > 0 && determinant > 0)) return [alone(0), alone(1)]
  const joint = (k: number) => (diagonal[1 - k] * gradient[k] - cross * gradient[1 - k]) / determinant
  const leaves = (k: number) => (joint(k) < 0 ? point[k] === 0 : point[k] === upperBounds[k])
  if (leaves(0) || leaves(1)) return [alone(0), alone(1)]
  const excess = Math.max(1, Math.abs(joint(0)), Math.abs(joint(1)))
  return [joint(0) / excess, joint(1) / excess]
}

function* maximize(likelihood: Likelihood, start: Point, neighbours: number, sampled: number): Work<Maximum> {
  let point = start
  let here = yield* likelihood(point, neighbours)
  for (let count = 0; count < MOST_STEPS; count++) {
    const { diagonal, cross } = yield* curvatureAt((at) => likelihood(at, sampled), point)
    const step = stepFrom(point, here.gradient, diagonal, cross)
    const promised = (step[0] * here.gradient[0] + step[1] * here.gradient[1]) / 2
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

export interface DccEstimate {
  readonly a: number
  readonly b: number
  /** Another local maximum, and how much lower its log-likelihood is for each pair. */
  readonly runnerUp: { readonly a: number; readonly b: number; readonly gap: number } | undefined
}

/** Without news, b means nothing, and is given as 0. */
const coefficientsOf = ({ point }: Maximum) => (point[0] === 0 ? { a: 0, b: 0 } : coefficientsAt(point))

export function* estimateDcc(residuals: Residuals, target: Triangle): Work<DccEstimate> {
  const count = residuals.length
  const likelihood = pairwiseLikelihood(residuals, target, canonicalOrder(residuals))
  const sampled = Math.ceil(SAMPLE_PAIRS / count)
  const found: Array<Maximum> = []
  for (const start of yield* scan(likelihood, sampled)) found.push(yield* maximize(likelihood, start, sampled, sampled))
  const maxima: Array<Maximum> = []
  for (const maximum of distinct(found).filter(({ value }, _, [best]) => best.value - value < CONTENDER)) {
    maxima.push(sampled >= count >> 1 ? maximum : yield* maximize(likelihood, maximum.point, count, sampled))
  }
  const [best, second] = distinct(maxima)
  return { ...coefficientsOf(best), runnerUp: second && { ...coefficientsOf(second), gap: best.value - second.value } }
}
