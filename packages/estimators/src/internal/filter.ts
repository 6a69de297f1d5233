import type { Qmle } from "../Qmle.js"
import { type Column, operations, start, takeColumns, withColumns } from "./kernels/columns.js"
import { VariancePath } from "./kernels/VariancePath.js"
import type * as Problem from "./Problem.js"

export type Filtered = Pick<Qmle, "volatilities" | "residuals" | "presample" | "state">

/** The volatilities, residuals and final state at θ, in the user's units. */
export const filter = (problem: Problem.Problem, theta: ReadonlyArray<number>): Filtered =>
  withColumns(() => {
    const { series, variance } = problem
    const { unit, standardized } = series
    const path = new VariancePath(problem, theta, "none")
    const [scratch] = takeColumns(1)
    const volatilities = new Float64Array(standardized.length)
    const residuals = new Float64Array(standardized.length)
    while (path.next()) {
      const n = path.length
      operations.multiply(n, scratch, path.variances, path.inverseVolatilities)
      operations.combine(n, scratch, 0, unit, scratch, 0, path.ones, 0)
      volatilities.set(scratch.subarray(start, start + n), path.offset)
      residuals.set(path.residuals.subarray(start, start + n), path.offset)
    }
    const latest = (column: Column, count: number): Array<number> => {
      const values: Array<number> = []
      for (let lag = 1; lag <= count; lag++) values.push(column[start + path.length - lag] * unit * unit)
      return values
    }
    const state = {
      squaredShocks: latest(path.squares[0], variance.p),
      negativeSquaredShocks: latest(path.squares[1], variance.shockTerms.length - variance.p),
      variances: latest(path.variances, variance.q)
    }
    return { volatilities, residuals, presample: path.presample.value * unit * unit, state }
  })
