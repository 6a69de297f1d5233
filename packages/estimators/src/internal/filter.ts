import { VariancePath } from "@effect-garch/garch-model/internal/VariancePath"
import type { Qmle } from "../Qmle.js"
import * as Problem from "./Problem.js"

export type Filtered = Pick<Qmle, "volatilities" | "residuals" | "presample" | "state">

/** The volatilities, residuals and final state at θ, in the user's units. */
export const filter = (problem: Problem.Problem, theta: ArrayLike<number>): Filtered => {
  const { series, variance } = problem
  const { unit, standardized } = series
  const point = Problem.pointAt(problem, theta)
  const path = new VariancePath(variance, standardized, "none").start(point)
  const volatilities = new Float64Array(standardized.length)
  const residuals = new Float64Array(standardized.length)
  while (path.next()) {
    const { from, to, shocks, variances } = path
    for (let t = from, at = path.offset; t < to; t++, at++) {
      const volatility = Math.sqrt(variances[t])
      volatilities[at] = volatility * unit
      residuals[at] = shocks[t] / volatility
    }
  }
  const latest = (column: Float64Array, count: number): Array<number> => {
    const values: Array<number> = []
    for (let lag = 1; lag <= count; lag++) values.push(column[path.to - lag] * unit * unit)
    return values
  }
  const state = {
    squaredShocks: latest(path.squares[0], variance.p),
    negativeSquaredShocks: latest(path.squares[1], variance.shockTerms.length - variance.p),
    variances: latest(path.variances, variance.q)
  }
  return { volatilities, residuals, presample: point.presample.value * unit * unit, state }
}
