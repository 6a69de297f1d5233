/** Where climbs begin, and when one is enough. */
import type { Constraint } from "@effect-garch/garch-model/internal/VarianceModel"
import type { Maximum } from "./newton.js"
import * as Problem from "./Problem.js"
import { cholesky, dot, solve } from "./quadratic.js"

/** The start with these sums of α and β whose long-run variance is the sample's. */
const startAt = (problem: Problem.Problem, alpha: number, beta: number): Array<number> => {
  const { series, heldMean, variance } = problem
  const level = Problem.meanSquare(series, heldMean ?? series.mean)
  const theta = variance.start(level * (1 - alpha - beta), alpha, beta)
  return heldMean === undefined ? [...theta, series.mean] : theta
}

export const usual = (problem: Problem.Problem): Array<number> =>
  problem.variance.q === 0 ? startAt(problem, 0.5, 0) : startAt(problem, 0.08, 0.9)

/** One start in each region where a local maximum tends to lie: long memory, short memory, and almost no news. */
export const others = (problem: Problem.Problem): Array<Array<number>> => {
  if (problem.variance.q === 0) return [startAt(problem, 0.05, 0), startAt(problem, 0.95, 0)]
  return [startAt(problem, 0.05, 0.92), startAt(problem, 0.2, 0.1), startAt(problem, 0.005, 0.99)]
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

export const isPlainlyIdentified = (
  problem: Problem.Problem,
  { theta, hessian }: Maximum,
  active: ReadonlyArray<Constraint>
): boolean => {
  if (theta[problem.variance.shockTerms.length + 1] > 0.98 || active.some(({ kind }) => kind !== "shock")) return false
  const size = theta.length
  const factor = cholesky(
    theta.map((_, i) => theta.map((_, j) => -hessian[i * size + j])),
    1e-10
  )
  if (factor === undefined) return false
  const news = [0, ...problem.variance.shockTerms.map((term) => (term.negativeOnly ? 0.5 : 1))]
  return dot(news, theta) > 6 * Math.sqrt(dot(news, solve(factor, news)))
}
