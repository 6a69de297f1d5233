/** Where climbs begin. */
import type { Constraint } from "@effect-garch/garch-model/internal/VarianceModel"
import * as Problem from "./Problem.js"
import { dot } from "./quadratic.js"

/** The start with these sums of α and β whose long-run variance is the sample's. */
const startAt = (problem: Problem.Problem, alpha: number, beta: number): Array<number> => {
  const { series, heldMean, variance } = problem
  const level = Problem.meanSquare(series, heldMean ?? series.mean)
  const theta = variance.start(level * (1 - alpha - beta), alpha, beta)
  return heldMean === undefined ? [...theta, series.mean] : theta
}

export const usual = (problem: Problem.Problem): Array<number> =>
  problem.variance.q === 0 ? startAt(problem, 0.5, 0) : startAt(problem, 0.07, 0.92)

/** The same start with its β in the opposite order, so that the last lag leads. */
const lastLagFirst = ({ variance }: Problem.Problem, theta: ReadonlyArray<number>): Array<number> => {
  const first = 1 + variance.shockTerms.length
  return theta.map((value, i) => (i >= first && i < first + variance.q ? theta[2 * first + variance.q - 1 - i] : value))
}

/** One start in each region where another maximum tends to lie: short and middling memory, and almost no news. */
export const others = (problem: Problem.Problem): Array<Array<number>> => {
  const { q } = problem.variance
  if (q === 0) return [startAt(problem, 0.05, 0), startAt(problem, 0.95, 0)]
  const middling = startAt(problem, 0.1, 0.8)
  const starts = [startAt(problem, 0.2, 0.1), middling, startAt(problem, 0.005, 0.99), startAt(problem, 0.001, 0.998)]
  return q === 1 ? starts : [...starts, lastLagFirst(problem, middling)]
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
