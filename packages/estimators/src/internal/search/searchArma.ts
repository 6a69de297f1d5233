/**
 * The highest maximum under a mean that moves. A premium and then the orders are added one by one, and each mean starts
 * from the maxima of the smaller ones, so that none ends below one with fewer MA lags or a smaller variance equation.
 */
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import type { Work } from "@effect-garch/support/Work"
import { filter } from "../kernels/filter.js"
import * as Problem from "../problem/Problem.js"
import { promisingFactors, withFactor } from "./commonFactors.js"
import { bestOf, merge } from "./maxima.js"
import { type Found, type Plan, search } from "./search.js"
import * as Starts from "./starts.js"

type Theta = ReadonlyArray<number>
type Orders = readonly [p: number, q: number]
type Solved = Array<Pick<Problem.Problem, "variance" | "mean"> & { readonly theta: Theta }>

/** Above this P + Q there are too many smaller means to fit them all. Those with fewer MA lags are fitted, and no ridge is tried. */
const highestFullOrder = 10

const withOrders = (problem: Problem.Problem, [p, q]: Orders): Problem.Problem => ({
  ...problem,
  mean: MeanModel.of({ ...problem.model, ar: p, ma: q })
})

/** The maximum of a smaller problem, which is found once though several larger ones ask for it. */
function* maximumOf(problem: Problem.Problem, solved: Solved): Work<Theta> {
  const { variance, mean } = problem
  const known = solved.find((each) => each.variance === variance && each.mean === mean)
  if (known) return known.theta
  const { theta } = yield* solve(problem, { estimateOnly: true }, solved)
  solved.push({ variance, mean, theta })
  return theta
}

/**
 * The orders whose maxima are starts. One more AR lag sets one more residual to 0, which can ruin a maximum near the
 * unit circle, so the constant mean is always among them. Pure AR has no ridge, and needs no other.
 */
const smallerOrders = ({ p, q }: MeanModel.MeanModel): Array<Orders> => {
  const [lessAr, lessMa, constant]: Array<Orders> = [
    [p - 1, q],
    [p, q - 1],
    [0, 0]
  ]
  if (q === 0 || p + q === 1) return [constant]
  if (p === 0) return [lessMa, constant]
  return p + q > highestFullOrder ? [lessMa, constant] : [lessMa, lessAr, constant]
}

/** The problems whose maxima are starts. Regressors alone need none, as least squares starts them. */
const parents = (problem: Problem.Problem): Array<Problem.Problem> => {
  const { mean, model } = problem
  if (mean.lags > 0) return smallerOrders(mean).map((orders) => withOrders(problem, orders))
  return mean.usesVariance ? [withOrders({ ...problem, model: { ...model, inMean: undefined } }, [0, 0])] : []
}

/** The maxima of smaller means, each with one more factor that its two polynomials share. */
function* ridgeStarts(outer: Problem.Problem, solved: Solved): Work<Array<Theta>> {
  const { mean, variance } = outer
  const starts: Array<Theta> = []
  for (const degree of [1, 2] as const) {
    if (Math.min(mean.p, mean.q) < degree || mean.p + mean.q > highestFullOrder) break
    const problem = withOrders(outer, [mean.p - degree, mean.q - degree])
    const theta = yield* maximumOf(problem, solved)
    const coefficients = problem.mean.split(Problem.meanAt(problem, theta))
    for (const factor of promisingFactors(filter(problem, theta), degree)) {
      const values = mean.join(withFactor(coefficients, factor))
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
  const { ar = [], ma = [] } = problem.mean.split(Problem.meanAt(problem, theta))
  const widened = (values: ReadonlyArray<number>) => values.map((value, i) => value / edge.rootSize ** (i + 1))
  return problem.mean.brokenRule({ ar: widened(ar), ma: widened(ma) }) !== undefined
}

/** A smaller variance equation is fitted in full if, at the best mean so far, it is at most this far below. */
const nestedReach = 5

/** The variance has local maxima of its own. They are sought with the mean held, and in nested equations that come near. */
function* varianceStarts(outer: Problem.Problem, best: Found, solved: Solved): Work<Array<Theta>> {
  const heldMean = Problem.meanAt(outer, best.theta)
  const at = outer.variance.names.length
  const held = yield* search(
    { ...outer, heldMean },
    { start: best.theta.toSpliced(at, heldMean.length), estimateOnly: true }
  )
  const starts: Array<Theta> = bestOf([best, held]) === held ? [held.theta.toSpliced(at, 0, ...heldMean)] : []
  for (const problem of Problem.nested(outer)) {
    const { value } = yield* search({ ...problem, heldMean }, { estimateOnly: true })
    if (value > best.value - nestedReach) starts.push(Problem.embed(problem, yield* maximumOf(problem, solved), outer))
  }
  return starts
}

function* solve(problem: Problem.Problem, plan: Plan, solved: Solved): Work<Found> {
  if (MeanModel.isConstant(problem.mean)) return yield* search(problem, plan)
  const optimizeFrom = function* (starts: ReadonlyArray<Theta>): Work<Array<Found>> {
    const reached: Array<Found> = []
    for (const start of starts) reached.push(yield* search(problem, { ...plan, start, local: true }))
    return reached
  }
  const starts = plan.start ? [plan.start] : []
  for (const inner of parents(problem)) starts.push(Problem.embed(inner, yield* maximumOf(inner, solved), problem))
  const maxima = yield* optimizeFrom(starts.length > 0 ? starts : [Starts.usual(problem)])
  const onRidge = yield* optimizeFrom(yield* ridgeStarts(problem, solved))
  const atEdge = onRidge.filter((found) => isAtEdge(problem, found))
  maxima.push(...onRidge.filter((found) => !atEdge.includes(found)))
  const toBeat = bestOf(maxima).value + edge.lead
  maxima.push(...atEdge.filter(({ value }) => value > toBeat))
  maxima.push(...(yield* optimizeFrom(yield* varianceStarts(problem, bestOf(maxima), solved))))
  // Among so many starts one can stall in a degenerate corner, above the true maxima.
  const converged = maxima.filter((found) => found.converged)
  return merge(converged.length > 0 ? converged : maxima)
}

/** `search`, for a problem that estimates its mean, of whatever orders. */
export const searchWithMean = (problem: Problem.Problem, plan: Plan): Work<Found> =>
  MeanModel.isConstant(problem.mean) ? search(problem, plan) : solve(problem, plan, [])
