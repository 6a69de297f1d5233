import { presample } from "@effect-garch/garch-model/Equation"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import { perModel } from "@effect-garch/garch-model/perModel"
import * as State from "@effect-garch/garch-model/State"
import type { Qmle } from "../Qmle.js"
import { read, view } from "./kernels/columns.js"
import * as Problem from "./Problem.js"
import type { Formulas } from "./paths/Formulas.js"
import { Path } from "./paths/Path.js"

export type Filtered = Pick<Qmle, "volatilities" | "residuals" | "regressors" | "presample" | "state">

const averagesOf = perModel(({ graph, volatility }: Formulas) => graph.averagesIn([volatility, presample]))

/** The volatilities, residuals and final state at θ, in the user's units. */
export const filter = (problem: Problem.Problem, theta: ReadonlyArray<number>): Filtered => {
  const { series, variance, mean } = problem
  const parameters = Problem.toParameters(problem, theta)
  const path = new Path(problem, "user's")
  const { formulas } = path
  const memories = State.memories(variance, parameters)
  const volatilities = new Float64Array(series.standardized.length)
  const residuals = new Float64Array(volatilities.length)
  let latest: State.Lists = []
  path.begin(variance.join(parameters), MeanModel.join(mean, parameters), averagesOf(formulas))
  while (path.next()) {
    volatilities.set(view(path.column(formulas.volatility), path.length), path.offset)
    residuals.set(view(path.column(formulas.residual), path.length), path.offset)
    latest = memories.map(({ name, length }, index) => {
      const values: Array<number> = []
      for (let lag = 1; lag <= length; lag++)
        values.push(read(path.column(formulas.memories[index]), path.length - lag))
      return [name, values]
    })
  }
  const [before, state] = [path.number(presample), State.fromLists(latest)]
  path.close()
  const regressors = problem.regressors.map(({ name, standardized, unit }) => ({
    name,
    ratios: standardized.map((value, t) => (value * unit) / (volatilities[t] * volatilities[t]))
  }))
  return regressors.length > 0
    ? { volatilities, residuals, regressors, presample: before, state }
    : { volatilities, residuals, presample: before, state }
}
