/** The variance recursion: from parameters and a state, the variance of what comes next. */
import { Cursor } from "./Cursor.js"
import { dynamicsOf } from "./dynamics.js"
import * as Equation from "./Equation.js"
import type { Shocks } from "./Law.js"
import * as MeanModel from "./MeanModel.js"
import type { Parameters } from "./Parameters.js"
import * as States from "./State.js"
import type { Columns } from "./sameDay.js"
import { Tape } from "./Tape.js"
import * as VarianceModel from "./VarianceModel.js"

export { State } from "./State.js"

type State = States.State

/**
 * The state in which every past variance is `presample`, and past shocks are of that size, half of them negative. Past
 * `regressors` are `presample` too, unless they are given.
 */
export const initial = (parameters: Parameters, presample: number, regressors?: ArrayLike<number>): State => {
  const model = VarianceModel.withoutColumns(VarianceModel.ofParameters(parameters))
  const { news, definition, symbols } = model
  const theta = model.join(parameters)
  const befores = [...news, ...definition.components].map(({ before }) => before)
  const averages = [...new Set(befores.flatMap(({ variables }) => [...variables]))].filter(
    ({ operation }) => operation === "average"
  )
  const xs = (parameters.xi ?? []).map((_, index) => regressors?.[index] ?? presample)
  const averaged = new Tape(
    averages.map(({ operands }) => operands[0]),
    [...symbols, Equation.shock, ...xs.map((_, index) => Equation.regressor(index))]
  )
  const [fall, rise] = [-1, 1].map((side) => averaged.evaluate([...theta, side * Math.sqrt(presample), ...xs]))
  const values = new Tape(befores, [...symbols, Equation.presample, ...averages]).evaluate([
    ...theta,
    presample,
    ...fall.map((value, index) => (value + rise[index]) / 2)
  ])
  return States.fromLists(
    States.memories(model, MeanModel.ofParameters(parameters)).map(({ name, length }, index) => [
      name,
      Array.from({ length }, () => values[index] ?? 0)
    ])
  )
}

/** Whether a state has the lists that the parameters need. Every other function here assumes that it has. */
export const matches = (parameters: Parameters, state: State): boolean => {
  const lists = States.memories(VarianceModel.ofParameters(parameters), MeanModel.ofParameters(parameters))
  const needed = new Map(lists.map(({ name, length }) => [name, length]))
  const { lags, ...own } = state
  const names = [...needed.keys(), ...Object.keys(own), ...Object.keys(lags ?? {})]
  return names.every((name) => States.read(state, name).length === (needed.get(name) ?? 0))
}

/** The variance of the next return. Same-day regressors are 0, unless `columns` give their values as for `run`. */
export const nextVariance = (parameters: Parameters, state: State, columns?: Columns): number =>
  new Cursor(parameters, state, columns).variance

/**
 * The mean and variance of each return, as known just before it, and the state after the last. A model with `xi` needs
 * `regressors`: for each, its value on the day of each return. `columns` are the same for `factor` and then `shift`.
 */
export const run = (
  parameters: Parameters,
  state: State,
  returns: ArrayLike<number>,
  regressors: ReadonlyArray<ArrayLike<number>> = [],
  columns?: Columns
): { readonly means: Float64Array; readonly variances: Float64Array; readonly state: State } => {
  const cursor = new Cursor(parameters, state, columns)
  const means = new Float64Array(returns.length)
  const variances = new Float64Array(returns.length)
  const today = regressors.map(() => 0)
  for (let t = 0; t < variances.length; t++) {
    means[t] = cursor.mean
    variances[t] = cursor.variance
    for (let j = 0; j < today.length; j++) today[j] = regressors[j][t]
    cursor.observe(returns[t] - cursor.mean, today)
  }
  return { means, variances, state: cursor.state }
}

/**
 * The expected variance of each of the next `horizon` shocks. They are like `shocks`, such as a fit's residuals, or else
 * normal on each side of zero with E[ε²; ε < 0] = `negativeShare`, which is all that GJR needs.
 */
export const expectedVariances = (
  parameters: Parameters,
  state: State,
  options: { readonly horizon: number } & ({ readonly negativeShare: number } | { readonly shocks: Shocks })
): Float64Array =>
  dynamicsOf(parameters, "shocks" in options ? options.shocks : options.negativeShare).expectedVariances(
    new Cursor(parameters, state),
    options.horizon
  )
