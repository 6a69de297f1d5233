/**
 * The highest maximum under an ARMA mean. Orders are built up from a constant mean, and each climbs from the maxima of
 * the smaller ones, so that none ends below a mean that is nested in it.
 */
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import type { Work } from "@effect-garch/support/Work"
import { promisingFactors, withFactor } from "./commonFactors.js"
import { filter } from "./filter.js"
import * as Problem from "./Problem.js"
import { after, type Found, type Plan, search } from "./search.js"

type Theta = ReadonlyArray<number>
type Orders = readonly [p: number, q: number]
type Solved = Map<MeanModel.MeanModel, Found>

/** Above this P + Q there are too many smaller means to fit them all. Those with fewer MA lags are fitted, and no ridge is tried. */
const highestFullOrder = 10

/** Two maxima closer than this in log-likelihood count as one. */
const sameHeight = 1e-3

/** A mean of lower orders, with its maximum. */
function* smaller(outer: Problem.Problem, [p, q]: Orders, solved: Solved) {
  const problem = { ...outer, mean: MeanModel.make(outer.mean.hasConstant, p, q) }
  const found = solved.get(problem.mean) ?? (yield* solve(problem, { estimateOnly: true }, solved))
  solved.set(problem.mean, found)
  return { problem, theta: found.theta }
}

/**
 * The orders whose maxima are starts. One more AR lag sets one more residual to 0, which can ruin a maximum near the
 * unit circle, so the constant mean is always among them. Pure AR has no ridge, and needs no other.
 */
const parents = ({ p, q }: MeanModel.MeanModel): Array<Orders> => {
  const [lessAr, lessMa, constant]: Array<Orders> = [
    [p - 1, q],
    [p, q - 1],
    [0, 0]
  ]
  if (q === 0 || p + q === 1) return [constant]
  if (p === 0) return [lessMa, constant]
  return p + q > highestFullOrder ? [lessMa, constant] : [lessMa, lessAr, constant]
}

/** The maxima of smaller means, each with one more factor that its two polynomials share. */
function* ridgeStarts(outer: Problem.Problem, solved: Solved): Work<Array<Theta>> {
  const { mean, variance } = outer
  const starts: Array<Theta> = []
  for (const degree of [1, 2] as const) {
    if (Math.min(mean.p, mean.q) < degree || mean.p + mean.q > highestFullOrder) break
    const { problem, theta } = yield* smaller(outer, [mean.p - degree, mean.q - degree], solved)
    const coefficients = MeanModel.split(problem.mean, Problem.meanAt(problem, theta))
    for (const factor of promisingFactors(filter(problem, theta), degree)) {
      const values = MeanModel.join(mean, withFactor(coefficients, factor))
      starts.push(theta.toSpliced(variance.names.length, problem.mean.names.length, ...values))
    }
  }
  return starts
}

/**
 * A pair of roots that cancels on the unit circle fits a wave that the first shocks set off and that never dies out. It
 * can gain a little in any series, so a maximum on the ridge with a root this large must lead by more than chance gives.
 */
const edge = { rootSize: 0.998, lead: 5 }

const isAtEdge = (problem: Problem.Problem, { theta }: Found): boolean => {
  const { ar = [], ma = [] } = MeanModel.split(problem.mean, Problem.meanAt(problem, theta))
  const widened = (values: ReadonlyArray<number>) => values.map((value, i) => value / edge.rootSize ** (i + 1))
  return MeanModel.brokenRule({ ar: widened(ar), ma: widened(ma) }) !== undefined
}

const highest = (maxima: ReadonlyArray<Found>): Found => {
  const converged = maxima.filter((each) => each.converged)
  const best = (converged.length > 0 ? converged : maxima).reduce((a, b) => (b.value > a.value ? b : a))
  const gaps = converged.map(({ value }) => best.value - value).filter((gap) => gap > sameHeight)
  const effort = maxima.reduce(after)
  const runnerUpGap = gaps.length > 0 ? Math.min(...gaps) : null
  return { ...best, iterations: effort.iterations, evaluations: effort.evaluations, starts: maxima.length, runnerUpGap }
}

function* solve(problem: Problem.Problem, plan: Plan, solved: Solved): Work<Found> {
  const { mean, variance } = problem
  if (MeanModel.isConstant(mean)) return yield* search(problem, plan)
  const maxima: Array<Found> = []
  const climb = (start: Theta) => search(problem, { ...plan, start, local: true })
  if (plan.start) maxima.push(yield* climb(plan.start))
  for (const orders of parents(mean)) {
    const inner = yield* smaller(problem, orders, solved)
    maxima.push(yield* climb(Problem.embed(inner.problem, inner.theta, problem)))
  }
  const onRidge: Array<Found> = []
  for (const start of yield* ridgeStarts(problem, solved)) onRidge.push(yield* climb(start))
  maxima.push(...onRidge.filter((found) => !isAtEdge(problem, found)))
  const toBeat = highest(maxima).value + edge.lead
  maxima.push(...onRidge.filter(({ value }) => value > toBeat))

  // The variance has local maxima of its own, which are sought with the mean held.
  const { theta, value } = highest(maxima)
  const heldMean = Problem.meanAt(problem, theta)
  const at = variance.names.length
  const held = yield* search(
    { ...problem, heldMean },
    { start: theta.toSpliced(at, heldMean.length), estimateOnly: true }
  )
  if (held.value > value + sameHeight) {
    maxima.push(yield* climb(held.theta.toSpliced(at, 0, ...heldMean)))
  }
  const best = highest(maxima)
  const gaps = [best.runnerUpGap, held.runnerUpGap].filter((gap) => gap !== null)
  return { ...best, runnerUpGap: gaps.length > 0 ? Math.min(...gaps) : null }
}

/** `search`, for a problem that estimates its mean, of whatever orders. */
export const searchWithMean = (problem: Problem.Problem, plan: Plan): Work<Found> => solve(problem, plan, new Map())
