import { presample, shock } from "@effect-garch/garch-model/Equation"
import { perModel } from "@effect-garch/garch-model/perModel"
import * as State from "@effect-garch/garch-model/State"
import { meanSquareOf } from "@effect-garch/support/vectors"
import type { Qmle } from "../../Qmle.js"
import { read, view } from "../columns/columns.js"
import type { Formulas } from "../compiler/Formulas.js"
import { formulasFor, programOn, Sweep } from "../compiler/Sweep.js"
import { onHeldShocks } from "../problem/onHeldShocks.js"
import * as Problem from "../problem/Problem.js"

export type Filtered = Pick<Qmle, "parameters" | "volatilities" | "residuals" | "regressors" | "presample" | "state">

const planOf = perModel((formulas: Formulas) => {
  const query = { columns: [formulas.volatility, formulas.residual, ...formulas.memories], numbers: [presample] }
  return { query, program: programOn(formulas, [query]) }
})

const shockStep = { columns: [shock] }
const shockProgramOf = perModel((formulas: Formulas) => programOn(formulas, [shockStep]))

/** The standardised shocks of a mean that does not use the variance, or those that the problem holds. */
export const shocksAt = (problem: Problem.Problem, mean: ReadonlyArray<number>): Float64Array => {
  if (problem.heldShocks) return problem.heldShocks.values
  const sweep = new Sweep(problem, shockProgramOf(formulasFor(problem)))
  const shocks = new Float64Array(problem.series.standardized.length)
  sweep.begin([], mean)
  while (sweep.next()) {
    sweep.run(shockStep)
    shocks.set(view(sweep.column(shock), sweep.length), sweep.offset)
  }
  return shocks
}

const recursionAt = (problem: Problem.Problem, theta: ReadonlyArray<number>): Filtered => {
  const { series, variance, mean } = problem
  const parameters = Problem.toParameters(problem, theta)
  const formulas = formulasFor(problem)
  const { query, program } = planOf(formulas)
  const sweep = new Sweep(problem, program, "user's")
  const memories = State.memories(variance, mean)
  const volatilities = new Float64Array(series.standardized.length)
  const residuals = new Float64Array(volatilities.length)
  sweep.begin(variance.join(parameters), mean.join(parameters))
  const [before] = sweep.numbers(query)
  // Only a long lag reaches back beyond the sample.
  let latest: State.Lists | undefined
  while (sweep.next()) {
    sweep.run(query)
    volatilities.set(view(sweep.column(formulas.volatility), sweep.length), sweep.offset)
    residuals.set(view(sweep.column(formulas.residual), sweep.length), sweep.offset)
    latest = memories.map(({ name, length }, index) => {
      const values: Array<number> = []
      for (let t = sweep.length - 1; values.length < length; t--)
        values.push(t >= 0 ? read(sweep.column(formulas.memories[index]), t) : (latest?.[index][1][-1 - t] ?? before))
      return [name, values]
    })
  }
  const state = State.fromLists(latest ?? [])
  const regressors = problem.regressors.map(({ name, standardized, unit }) => ({
    name,
    ratios: standardized.map((value, t) => (value * unit) / (volatilities[t] * volatilities[t]))
  }))
  return regressors.length > 0
    ? { parameters, volatilities, residuals, regressors, presample: before, state }
    : { parameters, volatilities, residuals, presample: before, state }
}

/** The recursion has left the held shocks once its own differ from them by this share of a volatility, in root mean square. */
const largestGap = 0.15

/**
 * The parameters, volatilities, residuals and final state at θ, in the user's units. They follow the model's own recursion,
 * as those of new returns will. But a large premium turns a small change in σ into a large one in the mean, and so in the
 * next σ. A recursion that leaves the held shocks in this way is marked as unstable, and the held shocks are filtered instead.
 */
export const filter = (
  problem: Problem.Problem,
  theta: ReadonlyArray<number>
): Filtered & { readonly isUnstable?: true } => {
  const own = recursionAt(problem, theta)
  if (problem.heldShocks === undefined) return own
  const { values, state } = problem.heldShocks
  const gaps = own.residuals.map((residual, t) => residual - (values[t] * problem.series.unit) / own.volatilities[t])
  if (meanSquareOf(gaps) < largestGap ** 2 && own.volatilities.every(Number.isFinite)) return own
  return { ...recursionAt(onHeldShocks(problem), theta), parameters: own.parameters, state, isUnstable: true }
}
