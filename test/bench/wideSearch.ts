/** A multistart that spares no cost, against which the search is checked. It shares only the local optimiser with it. */

import type { Maximum } from "@effect-garch/estimators/internal/optimizer/newton"
import { fixedConstraints } from "@effect-garch/estimators/internal/problem/constraints"
import * as Problem from "@effect-garch/estimators/internal/problem/Problem"
import { localOptimizer } from "@effect-garch/estimators/internal/search/localSearch"
import type { Coefficients } from "@effect-garch/garch-model/Coefficients"
import type { Form } from "@effect-garch/garch-model/Equation"
import type { Work } from "@effect-garch/support/Work"

/** Pairs of the response to shocks and β, from no memory to almost no decay. */
const pairs = [
  ...[0.02, 0.4, 0.7, 0.87, 0.95, 0.985, 0.998].flatMap((beta) =>
    [0.1, 0.8].map((share) => [share * (1 - beta), beta])
  ),
  [2, 0.05],
  [1, 0.5],
  [0.0001, 0.9998]
]

/** A total on one lag, which moves on from one start to the next. */
const onLag = (total: number, order: number, turn: number): Array<number> =>
  Array.from({ length: order }, (_, lag) => total * (0.1 / order + (lag === turn % order ? 0.9 : 0)))

const startsOf = (name: string, { p, q, power }: Form): Array<Coefficients<number>> =>
  pairs.flatMap(([alpha, beta], turn): Array<Coefficients<number>> => {
    const omega = alpha + beta < 1 ? 1 - alpha - beta : 0.2
    const plain = { omega, alpha: [alpha], beta: [beta] }
    const lean = [0.6, 0, -0.4][turn % 3]
    switch (name) {
      case "egarch":
        return [{ omega: 0, alpha: [Math.min(alpha, 0.5)], gamma: [-lean * Math.min(alpha, 0.5)], beta: [beta] }]
      case "aparch":
        return [{ ...plain, gamma: [lean], delta: power ?? [0.7, 1.3, 2, 3][turn % 4] }]
      case "nagarch":
        return [{ ...plain, alpha: [alpha / (1 + 4 * lean ** 2)], gamma: [2 * lean] }]
      case "component": {
        const rho = Math.max(beta, [0.9, 0.98, 0.997][turn % 3])
        return [{ omega: 0.2, alpha: [alpha / 2], gamma: [alpha / 2], beta: [beta], phi: 0.5 * (1 - rho), rho }]
      }
      default:
        return Array.from({ length: q }, (_, lag) => ({
          omega,
          alpha: onLag(alpha, p, turn >> 1),
          gamma: onLag(lean * alpha, p, turn >> 1),
          beta: onLag(beta, q, lag)
        }))
    }
  })

/** The distinct maxima that it finds, highest first. */
export function* wideSearch(problem: Problem.Problem): Work<Array<Maximum>> {
  const { variance, series } = problem
  const optimizeFrom = localOptimizer(problem, fixedConstraints(problem), 1e-4)
  const mean = problem.mean.names.map(() => series.mean)
  const maxima: Array<Maximum> = []
  for (const start of startsOf(variance.equation.name, variance.form)) {
    const reached = yield* optimizeFrom(Problem.assemble(problem, variance.join(start), mean))
    if (reached.converged && maxima.every(({ value }) => Math.abs(value - reached.value) > 1e-3)) maxima.push(reached)
  }
  return maxima.sort((a, b) => b.value - a.value)
}
