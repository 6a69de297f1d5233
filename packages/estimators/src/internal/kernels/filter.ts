import { presample, shock } from "@effect-garch/garch-model/Equation"
import { perModel } from "@effect-garch/garch-model/perModel"
import * as State from "@effect-garch/garch-model/State"
import { meanSquareOf } from "@effect-garch/support/vectors"
import type { Qmle } from "../../Qmle.js"
import { type Column, read } from "../columns/columns.js"
import type { Formulas } from "../compiler/Formulas.js"
import { formulasFor, programOn, Sweep } from "../compiler/Sweep.js"
import { onHeldShocks } from "../problem/onHeldShocks.js"
import * as Problem from "../problem/Problem.js"

export type Filtered = Pick<Qmle, "parameters" | "volatilities" | "residuals" | "regressors" | "presample" | "state">

const planOf = perModel((formulas: Formulas) => {
  const query = { columns: [formulas.volatility, formulas.residual, ...formulas.memories], numbers: [presample] }
  return { query, program: programOn(formulas, [query]), memories: State.memories(formulas.variance, formulas.mean) }
})

const nothingYet: Float64Array = new Float64Array(0)

const shockStep = { columns: [shock] }
const shockProgramOf = perModel((formulas: Formulas) => programOn(formulas, [shockStep]))

/** The standardised shocks of a mean that does not use the variance, or those that the problem holds. */
export const shocksAt = (problem: Problem.Problem, mean: ReadonlyArray<number>): Float64Array => {
  if (problem.heldShocks) return problem.heldShocks.values
  const sweep = new Sweep(problem, shockProgramOf(formulasFor(problem)))
  let shocks = nothingYet
  sweep.begin(
    problem.variance.symbols.map(() => 0),
    mean
  )
  while (sweep.next()) {
    sweep.run(shockStep)
    shocks = sweep.collect(shock, shocks)
  }
  return shocks
}

/** The last `length` values of a column, newest first. Only a long lag reaches back beyond the block, or the sample. */
const latestOf = (
  sweep: Sweep,
  column: Column,
  length: number,
  earlier: ReadonlyArray<number> | undefined,
  before: number
) => {
  const values: Array<number> = []
  for (let t = sweep.length - 1; values.length < length; t--)
    values.push(t >= 0 ? read(column, t) : (earlier?.[-1 - t] ?? before))
  return values
}

const regressorRatios = ({ regressors }: Problem.Problem, volatilities: Float64Array) =>
  regressors.map(({ name, standardized, unit }) => ({
    name,
    ratios: standardized.map((value, t) => (value * unit) / (volatilities[t] * volatilities[t]))
  }))

const recursionAt = (problem: Problem.Problem, theta: ReadonlyArray<number>): Filtered => {
  const parameters = Problem.toParameters(problem, theta)
  const formulas = formulasFor(problem)
  const { query, program, memories } = planOf(formulas)
  const sweep = new Sweep(problem, program, "user's")
  sweep.begin(problem.variance.join(parameters), problem.mean.join(parameters))
  const before = sweep.numbers(query)[0]
  const lists: Array<State.Lists[number]> = []
  let volatilities = nothingYet
  let residuals = nothingYet
  while (sweep.next()) {
    sweep.run(query)
    volatilities = sweep.collect(formulas.volatility, volatilities)
    residuals = sweep.collect(formulas.residual, residuals)
    for (let i = 0; i < memories.length; i++) {
      const { name, length } = memories[i]
      const earlier = sweep.offset === 0 ? undefined : lists[i][1]
      lists[i] = [name, latestOf(sweep, sweep.column(formulas.memories[i]), length, earlier, before)]
    }
  }
  const state = State.fromLists(lists)
  if (problem.regressors.length === 0) return { parameters, volatilities, residuals, presample: before, state }
  const regressors = regressorRatios(problem, volatilities)
  return { parameters, volatilities, residuals, regressors, presample: before, state }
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
