/** The variance recursion: from parameters and a state, the variance of what comes next. */
import * as Schema from "effect/Schema"
import { Cursor } from "./internal/Cursor.js"
import type { Parameters } from "./Parameters.js"

const History = Schema.Array(Schema.Finite.pipe(Schema.nonNegative()))

/** All that the recursion remembers, newest first. */
export const State = Schema.Struct({
  /** The last p squared shocks. */
  squaredShocks: History,
  /** For GJR, the same with 0 for each shock that was not negative. Otherwise empty. */
  negativeSquaredShocks: History,
  /** The last q variances. */
  variances: History
})
export type State = typeof State.Type

/** The state in which every past squared shock and variance is `presample`, and half of each shock is negative. */
export const initial = ({ alpha, gamma = [], beta }: Parameters, presample: number): State => ({
  squaredShocks: alpha.map(() => presample),
  negativeSquaredShocks: gamma.map(() => presample / 2),
  variances: beta.map(() => presample)
})

/** Whether a state has the lengths that the parameters need. Every other function here assumes that it has. */
export const matches = ({ alpha, gamma = [], beta }: Parameters, state: State): boolean =>
  state.squaredShocks.length === alpha.length &&
  state.negativeSquaredShocks.length === gamma.length &&
  state.variances.length === beta.length

/** The variance of the next return. */
export const nextVariance = (parameters: Parameters, state: State): number => new Cursor(parameters, state).variance

/** The variance of each return, as known just before it, and the state after the last. */
export const run = (
  parameters: Parameters,
  state: State,
  returns: ArrayLike<number>
): { readonly variances: Float64Array; readonly state: State } => {
  const cursor = new Cursor(parameters, state)
  const mu = parameters.mu ?? 0
  const variances = new Float64Array(returns.length)
  for (let t = 0; t < variances.length; t++) {
    variances[t] = cursor.variance
    cursor.observe(returns[t] - mu)
  }
  return { variances, state: cursor.state }
}

/** The expected variance of each of the next `horizon` returns. `negativeShare` is E[ε²; ε < 0], which GJR needs. */
export const expectedVariances = (
  parameters: Parameters,
  state: State,
  options: { readonly horizon: number; readonly negativeShare: number }
): Float64Array => {
  const cursor = new Cursor(parameters, state)
  return Float64Array.from({ length: options.horizon }, () => {
    const variance = cursor.variance
    cursor.observeSquares(variance, options.negativeShare * variance)
    return variance
  })
}
