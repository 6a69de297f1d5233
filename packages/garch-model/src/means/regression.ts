/** Regressors in the mean: b′xₜ, with x of the same period as the return. Any ARMA lags act on what this leaves. */
import { variables } from "../Coefficients.js"
import { unit, unitOf } from "../Equation.js"
import { add, divide, multiply, variable } from "../Expression.js"
import type { MeanTerm } from "../MeanTerm.js"

export const regression: MeanTerm<number> = {
  formOfModel: ({ meanRegressor }) => meanRegressor?.length || undefined,
  formOfParameters: ({ slope }) => slope?.length || undefined,
  define: (count) => {
    const slope = variables("slope", count)
    const regressors = slope.map((_, index) => variable(`mean regressor ${index}`))
    return {
      coefficients: { slope },
      regressors,
      value: add(...slope.map((b, index) => multiply(b, regressors[index]))),
      inUnits: () => ({ slope: slope.map((b, index) => multiply(b, divide(unit, unitOf(regressors[index])))) })
    }
  },
  regressorNames: ({ meanRegressor = [] }) => meanRegressor,
  contents: ({ meanRegressor = [] }) => meanRegressor.map((name) => (/^\d+$/.test(name) ? `column ${name}` : name))
}
