/** Where climbs begin. */
import type { Constraint } from "@effect-garch/garch-model/internal/VarianceModel"
import * as Problem from "./Problem.js"
import { dot } from "./quadratic.js"

/** The start with these sums of α and β whose long-run variance is the sample's, if they leave it one. */
const startAt = (problem: Problem.Problem, alpha: number, beta: number): Array<number> => {
  const { series, heldMean, variance } = problem
  const level = Problem.meanSquare(series, heldMean ?? series.mean)
  const theta = variance.start(level * (alpha + beta < 1 ? 1 - alpha - beta : 0.3), alpha, beta)
  return heldMean === undefined ? [...theta, series.mean] : theta
}

export const usual = (problem: Problem.Problem): Array<number> =>
  problem.variance.q === 0 ? startAt(problem, 0.5, 0) : startAt(problem, 0.07, 0.92)

/** The same start with each group of lags in the opposite order, so that the last lag leads. */
const lastLagFirst = ({ variance }: Problem.Problem, theta: ReadonlyArray<number>): Array<number> => {
  const { omega, alpha, gamma = [], beta } = variance.split(theta)
  return [
    omega,
    ...alpha.toReversed(),
    ...gamma.toReversed(),
    ...beta.toReversed(),
    ...theta.slice(variance.names.length)
  ]
}

/**
 * One start in each region where another maximum tends to lie: short and middling memory, and almost no news. An outlier
 * adds one more, where a huge α lets the day before it explain it.
 */
export const others = (problem: Problem.Problem): Array<Array<number>> => {
  const { p, q } = problem.variance
  const hasOutlier = problem.series.standardized.some((value) => Math.abs(value - problem.series.mean) > 6)
  const withNews = q === 0 ? [startAt(problem, 0.95, 0)] : [startAt(problem, 0.2, 0.1), startAt(problem, 0.1, 0.8)]
  if (hasOutlier) withNews.push(startAt(problem, 2, 0.05))
  const quiet = q === 0 ? [startAt(problem, 0.05, 0)] : [startAt(problem, 0.005, 0.99), startAt(problem, 0.001, 0.998)]
  return [...withNews, ...quiet, ...(p > 1 || q > 1 ? withNews.map((start) => lastLagFirst(problem, start)) : [])]
}

/** Raises ω to its floor, and shrinks the other variance parameters until they are under every ceiling. */
export const makeFeasible = (
  problem: Problem.Problem,
  start: ReadonlyArray<number>,
  constraints: ReadonlyArray<Constraint>
): Array<number> => {
  let shrink = 1
  for (const { normal, bound } of constraints) {
    if (bound < 0 && dot(normal, start) < bound) shrink = Math.min(shrink, bound / dot(normal, start))
  }
  const count = problem.variance.names.length
  return start.map((value, i) => (i === 0 ? Math.max(value, Problem.omegaFloor) : i < count ? value * shrink : value))
}
