/**
 * Holding a mean that uses the variance. Its coefficients alone do not fix the shocks, which would still move with ω, α
 * and β, and under skew a non-Gaussian likelihood would bias those to shift the mean. So the Gaussian step's shocks are held.
 */
import { shock } from "@effect-garch/garch-model/Equation"
import { negate } from "@effect-garch/garch-model/Expression"
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import { perModel } from "@effect-garch/garch-model/perModel"
import type { Formulas } from "../compiler/Formulas.js"
import { formulasFor, programOn, Sweep } from "../compiler/Sweep.js"
import * as Problem from "../problem/Problem.js"
import { filter } from "./filter.js"

/** A problem that holds its mean, with the shocks of the Gaussian step's `parameters` if that mean uses the variance. */
export const holdingShocks = (problem: Problem.Problem, parameters: Parameters): Problem.Problem => {
  if (!problem.mean.usesVariance) return problem
  const { residuals, volatilities, state } = filter(problem, Problem.toTheta(problem, parameters))
  const values = residuals.map((z, t) => (z * volatilities[t]) / problem.series.unit)
  return { ...problem, heldShocks: { values, state } }
}

const planOf = perModel((formulas: Formulas) => {
  const { graph, variance, mean } = formulas
  const query = { columns: [...variance.symbols, ...mean.symbols].map((by) => negate(graph.slope(shock, by))) }
  return { query, program: programOn(formulas, [query]) }
})

/** The derivative of each period's mean in each entry of the Gaussian step's θ. */
export const meanDerivatives = (problem: Problem.Problem, theta: ReadonlyArray<number>): Array<Float64Array> => {
  const { query, program } = planOf(formulasFor(problem))
  const sweep = new Sweep(problem, program)
  let columns = query.columns.map((): Float64Array => new Float64Array(0))
  sweep.begin(theta, Problem.meanAt(problem, theta))
  while (sweep.next()) {
    sweep.run(query)
    columns = columns.map((values, i) => sweep.collect(query.columns[i], values))
  }
  return columns
}
