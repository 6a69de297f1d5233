/** The variance recursion and its first derivatives over a sample, one block at a time. */
import * as Problem from "../Problem.js"
import { type Column, loadBlock, operations, start, takeColumns } from "./columns.js"

/** Something of every shock, and the same of the negative shocks alone. */
type Sides = readonly [all: Column, negative: Column]

/**
 * Each call of `next` fills every column with the next block. Each derivative obeys the same recursion as the variance,
 * dₜ = inputₜ + Σ βⱼ·dₜ₋ⱼ, where the input is 1 for ω, the shock term for its coefficient, the lagged variance for β,
 * and Σ θᵢ·∂(shock term i)/∂μ for μ. A path lives inside `withColumns`.
 */
export class VariancePath {
  /** The block's length, and the index in the sample of its first entry. */
  length = 0
  offset = 0
  readonly ones: Column
  readonly shocks: Column
  readonly variances: Column
  /** 1/σₜ and eₜ/σₜ. */
  readonly inverseVolatilities: Column
  readonly residuals: Column
  /** ∂v/∂θ for each variance parameter, then ∂v/∂μ, as far as they were asked for. */
  readonly derivatives: ReadonlyArray<Column>
  /** The squared shocks, and their derivatives in μ. */
  readonly squares: Sides
  readonly slopes: Sides
  readonly presample: Problem.Presample
  private readonly remembered: ReadonlyArray<Column>
  private readonly beta: Column
  private readonly history: number
  private readonly withMean: boolean

  constructor(
    private readonly problem: Problem.Problem,
    private readonly theta: ReadonlyArray<number>,
    derivatives: "none" | "variance" | "variance and mean"
  ) {
    const { p, q, names, shockTerms } = problem.variance
    const columns = takeColumns(10)
    this.withMean = derivatives === "variance and mean"
    this.derivatives = takeColumns(derivatives === "none" ? 0 : names.length + Number(this.withMean))
    this.ones = columns[0].fill(1)
    this.shocks = columns[1]
    this.inverseVolatilities = columns[2]
    this.residuals = columns[3]
    this.variances = columns[4]
    this.squares = [columns[5], columns[6]]
    this.slopes = [columns[7], columns[8]]
    this.remembered = [...columns.slice(4, 9), ...this.derivatives]
    this.beta = columns[9]
    this.beta.set(theta.slice(1 + shockTerms.length, names.length), start)
    this.history = Math.max(p, q)
    this.presample = Problem.pointAt(problem, theta).presample
    const { value, slope } = this.presample
    const before = [value, value, value / 2, slope, slope / 2, ...names.map(() => 0), slope]
    this.remembered.forEach((column, index) => {
      for (let t = start - this.history; t < start; t++) column[t] = before[index]
    })
  }

  /** Moves to the next block, and says whether there was one. */
  next(): boolean {
    const { problem, derivatives, variances, length: done } = this
    if (this.offset + done >= problem.series.standardized.length) return false
    for (const column of this.remembered)
      for (let t = start - this.history; t < start; t++) column[t] = column[done + t]
    this.offset += done
    this.readShocks()
    this.recurse(variances, this.theta[0], this.squares)
    operations.inverseRoots(this.length, this.inverseVolatilities, variances)
    operations.multiply(this.length, this.residuals, this.shocks, this.inverseVolatilities)
    if (derivatives.length === 0) return true
    let index = 0
    this.filter(derivatives[index++], this.ones, 0)
    for (const { lag, negativeOnly } of problem.variance.shockTerms) {
      this.filter(derivatives[index++], this.squares[Number(negativeOnly)], lag)
    }
    for (let lag = 1; lag <= problem.variance.q; lag++) this.filter(derivatives[index++], variances, lag)
    if (this.withMean) this.recurse(derivatives[index], 0, this.slopes)
    return true
  }

  private readShocks(): void {
    const { problem, shocks, squares, slopes, ones } = this
    const n = loadBlock(shocks, problem.series.standardized, this.offset)
    this.length = n
    operations.combine(n, shocks, -Problem.meanAt(problem, this.theta), 1, shocks, 0, ones, 0)
    const sides = problem.variance.shockTerms.length > problem.variance.p ? 2 : 1
    for (let side = 0; side < sides; side++) {
      const part = side === 0 ? shocks : slopes[side]
      if (side === 1) operations.negativePart(n, part, shocks)
      operations.multiply(n, squares[side], part, part)
      if (this.withMean) operations.combine(n, slopes[side], 0, -2, part, 0, ones, 0)
    }
  }

  private recurse(target: Column, constant: number, inputs: Sides): void {
    const { shockTerms } = this.problem.variance
    for (let index = 0; index < shockTerms.length; index++) {
      const { lag, negativeOnly } = shockTerms[index]
      const [weight, soFar] = index === 0 ? [constant, this.ones] : [1, target]
      operations.combine(
        this.length,
        target,
        0,
        weight,
        soFar,
        this.theta[1 + index],
        inputs[Number(negativeOnly)],
        lag
      )
    }
    this.filter(target, target, 0)
  }

  private filter(target: Column, source: Column, lag: number): void {
    operations.filter(this.length, target, source, lag, this.beta, this.problem.variance.q)
  }
}
