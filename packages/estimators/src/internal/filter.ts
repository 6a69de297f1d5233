import { presample } from "@effect-garch/garch-model/Equation"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import { perModel } from "@effect-garch/garch-model/perModel"
import * as State from "@effect-garch/garch-model/State"
import type { Qmle } from "../Qmle.js"
import { read, view } from "./kernels/columns.js"
import * as Problem from "./Problem.js"
import type { Formulas } from "./paths/Formulas.js"
import { formulasFor, Path, programOn } from "./paths/Path.js"

export type Filtered = Pick<Qmle, "parameters" | "volatilities" | "residuals" | "regressors" | "presample" | "state">

const planOf = perModel((formulas: Formulas) => {
  const step = { columns: [formulas.volatility, formulas.residual, ...formulas.memories], numbers: [presample] }
  return { step, program: programOn(formulas, [step]) }
})

/** The parameters, volatilities, residuals and final state at θ, in the user's units. */
export const filter = (problem: Problem.Problem, theta: ReadonlyArray<number>): Filtered => {
  const { series, variance, mean } = problem
  const parameters = Problem.toParameters(problem, theta)
  const formulas = formulasFor(problem)
  const { step, program } = planOf(formulas)
  const path = new Path(problem, program, "user's")
  const memories = State.memories(variance, parameters)
  const volatilities = new Float64Array(series.standardized.length)
  const residuals = new Float64Array(volatilities.length)
  let latest: State.Lists = []
  path.begin(variance.join(parameters), MeanModel.join(mean, parameters))
  while (path.next()) {
    path.run(step)
    volatilities.set(view(path.column(formulas.volatility), path.length), path.offset)
    residuals.set(view(path.column(formulas.residual), path.length), path.offset)
    latest = memories.map(({ name, length }, index) => {
      const values: Array<number> = []
      for (let t = path.length - 1; values.length < length; t--)
        values.push(t >= 0 ? read(path.column(formulas.memories[index]), t) : latest[index][1][-1 - t])
      return [name, values]
    })
  }
  const [before, state] = [path.numbers(step)[0], State.fromLists(latest)]
  const regressors = problem.regressors.map(({ name, standardized, unit }) => ({
    name,
    ratios: standardized.map((value, t) => (value * unit) / (volatilities[t] * volatilities[t]))
  }))
  return regressors.length > 0
    ? { parameters, volatilities, residuals, regressors, presample: before, state }
    : { parameters, volatilities, residuals, presample: before, state }
}
