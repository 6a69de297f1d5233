import type { Parameters } from "../Parameters.js"
import type { State } from "../Recursion.js"

const push = (history: Float64Array, value: number): void => {
  for (let lag = history.length - 1; lag > 0; lag--) history[lag] = history[lag - 1]
  if (history.length > 0) history[0] = value
}

const dot = (left: Float64Array, right: Float64Array): number => {
  let sum = 0
  for (let i = 0; i < left.length; i++) sum += left[i] * right[i]
  return sum
}

/** The recursion as a mutable position in a series, for loops that take one step at a time without allocating. */
export class Cursor {
  private readonly omega: number
  private readonly alpha: Float64Array
  private readonly gamma: Float64Array
  private readonly beta: Float64Array
  private readonly squares: Float64Array
  private readonly negativeSquares: Float64Array
  private readonly variances: Float64Array
  /** The variance of the next observation. */
  variance = Number.NaN

  constructor(parameters: Parameters, state: State) {
    this.omega = parameters.omega
    this.alpha = Float64Array.from(parameters.alpha)
    this.gamma = Float64Array.from(parameters.gamma ?? [])
    this.beta = Float64Array.from(parameters.beta)
    this.squares = new Float64Array(this.alpha.length)
    this.negativeSquares = new Float64Array(this.gamma.length)
    this.variances = new Float64Array(this.beta.length)
    this.reset(state)
  }

  /** Goes back to a state, to start another path. */
  reset(state: State): void {
    for (let i = 0; i < this.squares.length; i++) this.squares[i] = state.squaredShocks[i]
    for (let i = 0; i < this.negativeSquares.length; i++) this.negativeSquares[i] = state.negativeSquaredShocks[i]
    for (let i = 0; i < this.variances.length; i++) this.variances[i] = state.variances[i]
    this.variance = this.nextVariance()
  }

  /** Takes in a shock: a return less the mean. */
  observe(shock: number): void {
    const negative = 0.5 * (shock - Math.abs(shock))
    this.observeSquares(shock * shock, negative * negative)
  }

  /** Takes in e² and e²·[e < 0], or their expected values. */
  observeSquares(square: number, negativeSquare: number): void {
    push(this.squares, square)
    push(this.negativeSquares, negativeSquare)
    push(this.variances, this.variance)
    this.variance = this.nextVariance()
  }

  get state(): State {
    return {
      squaredShocks: Array.from(this.squares),
      negativeSquaredShocks: Array.from(this.negativeSquares),
      variances: Array.from(this.variances)
    }
  }

  private nextVariance(): number {
    const news = dot(this.alpha, this.squares) + dot(this.gamma, this.negativeSquares)
    return this.omega + news + dot(this.beta, this.variances)
  }
}
