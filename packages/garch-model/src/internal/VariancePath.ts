/** The variance recursion and its first derivatives over a sample, one block at a time. */
import type { VarianceModel } from "./VarianceModel.js"

/** The presample value at some mean μ, with its first and second derivatives in μ. */
export interface Presample {
  readonly value: number
  readonly slope: number
  readonly curvature: number
}

/** Where the recursion is evaluated. */
export interface Point {
  readonly theta: ArrayLike<number>
  readonly mu: number
  readonly presample: Presample
}

/** Blocks stay in the first-level cache, and keep memory flat however long the sample is. */
export const blockLength = 256

/** A block of values, preceded by `history` earlier ones. */
type Column = Float64Array

const addLagged = (target: Column, source: Column, lag: number, weight: number, from: number, to: number): void => {
  for (let t = from; t < to; t++) target[t] += weight * source[t - lag]
}

/** targetₜ = sourceₜ₋ₗ + Σ βⱼ·targetₜ₋ⱼ. The target may be its own source when the lag is 0. */
const filter = (target: Column, source: Column, lag: number, beta: Float64Array, from: number, to: number): void => {
  if (beta.length === 1) {
    const memory = beta[0]
    let value = target[from - 1]
    for (let t = from; t < to; t++) target[t] = value = source[t - lag] + memory * value
    return
  }
  for (let t = from; t < to; t++) {
    let value = source[t - lag]
    for (let j = beta.length; j > 0; j--) value += beta[j - 1] * target[t - j]
    target[t] = value
  }
}

/**
 * After `start`, each call of `next` fills entries `from` to `to` of every column with the next block. Each derivative
 * obeys the same recursion as the variance, dₜ = inputₜ + Σ βⱼ·dₜ₋ⱼ, where the input is 1 for ω, the shock term for its
 * coefficient, the lagged variance for β, and Σ θᵢ·∂(shock term i)/∂μ for μ.
 */
export class VariancePath {
  readonly from: number
  to = 0
  /** The index in the sample of the block's first entry. */
  offset = 0
  readonly shocks: Column
  readonly variances: Column
  /** ∂v/∂θ for each entry of θ, then ∂v/∂μ, as far as they were asked for. */
  readonly derivatives: ReadonlyArray<Column>
  /** e² and e²·[e < 0], and their derivatives in μ. */
  readonly squares: readonly [Column, Column]
  readonly slopes: readonly [Column, Column]
  private readonly ones: Column
  private readonly columns: ReadonlyArray<Column>
  private readonly beta: Float64Array
  private readonly asymmetric: boolean
  private readonly withMean: boolean
  private theta: ArrayLike<number> = []
  private mu = Number.NaN

  constructor(
    private readonly model: VarianceModel,
    private readonly values: Float64Array,
    derivatives: "none" | "variance" | "variance and mean"
  ) {
    this.withMean = derivatives === "variance and mean"
    this.asymmetric = model.shockTerms.some((term) => term.negativeOnly)
    this.from = Math.max(model.p, model.q)
    const count = 7 + (derivatives === "none" ? 0 : model.names.length + Number(this.withMean))
    const length = this.from + blockLength
    const memory = new Float64Array(count * length)
    const columns: Array<Column> = []
    for (let index = 0; index < count; index++) columns.push(memory.subarray(index * length, (index + 1) * length))
    this.ones = columns[0].fill(1)
    this.shocks = columns[1]
    this.variances = columns[2]
    this.squares = [columns[3], columns[4]]
    this.slopes = [columns[5], columns[6]]
    this.derivatives = columns.slice(7)
    this.columns = columns.slice(2)
    this.beta = new Float64Array(model.q)
  }

  start({ theta, mu, presample }: Point): this {
    this.theta = theta
    this.mu = mu
    this.offset = 0
    this.to = this.from
    for (let j = 0; j < this.beta.length; j++) this.beta[j] = theta[1 + this.model.shockTerms.length + j]
    for (const column of this.derivatives) column.fill(0, 0, this.from)
    this.variances.fill(presample.value, 0, this.from)
    for (const side of [0, 1]) {
      this.squares[side].fill(presample.value / (1 + side), 0, this.from)
      this.slopes[side].fill(presample.slope / (1 + side), 0, this.from)
    }
    if (this.withMean) this.derivatives[this.model.names.length].fill(presample.slope, 0, this.from)
    return this
  }

  /** Moves to the next block, and says whether there was one. */
  next(): boolean {
    const { from, beta, derivatives, variances } = this
    const done = this.to - from
    if (this.offset + done >= this.values.length) return false
    for (const column of this.columns) for (let t = 0; t < from; t++) column[t] = column[done + t]
    this.offset += done
    const to = from + Math.min(blockLength, this.values.length - this.offset)
    this.to = to
    this.readShocks()
    this.recurse(variances, this.theta[0], this.squares)
    if (derivatives.length === 0) return true
    let index = 0
    filter(derivatives[index++], this.ones, 0, beta, from, to)
    for (const { lag, negativeOnly } of this.model.shockTerms) {
      filter(derivatives[index++], this.squares[Number(negativeOnly)], lag, beta, from, to)
    }
    for (let lag = 1; lag <= beta.length; lag++) filter(derivatives[index++], variances, lag, beta, from, to)
    if (this.withMean) this.recurse(derivatives[index], 0, this.slopes)
    return true
  }

  private recurse(target: Column, constant: number, inputs: readonly [Column, Column]): void {
    const { from, to } = this
    target.fill(constant, from, to)
    this.model.shockTerms.forEach(({ lag, negativeOnly }, index) => {
      addLagged(target, inputs[Number(negativeOnly)], lag, this.theta[1 + index], from, to)
    })
    filter(target, target, 0, this.beta, from, to)
  }

  private readShocks(): void {
    const { from, to, values, mu, shocks } = this
    const [squares, negativeSquares] = this.squares
    const [slopes, negativeSlopes] = this.slopes
    for (let t = from, source = this.offset; t < to; t++, source++) {
      const shock = values[source] - mu
      shocks[t] = shock
      squares[t] = shock * shock
      slopes[t] = -2 * shock
    }
    if (!this.asymmetric) return
    for (let t = from; t < to; t++) {
      // |e| − e is −2e for a negative shock and 0 otherwise, with no branch to mispredict.
      const slope = Math.abs(shocks[t]) - shocks[t]
      negativeSlopes[t] = slope
      negativeSquares[t] = 0.25 * slope * slope
    }
  }
}
