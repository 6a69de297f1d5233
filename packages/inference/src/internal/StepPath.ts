import { makeColumns, multiply } from "@effect-garch/estimators/internal/kernels/vectors"
import * as Problem from "@effect-garch/estimators/internal/Problem"
import { blockLength, VariancePath } from "@effect-garch/garch-model/internal/VariancePath"

/** A step's residuals and the paper's k = ∂ log σₜ/∂θ, one block at a time, in standardised units. */
export class StepPath {
  readonly blocks: VariancePath
  readonly residuals: Float64Array
  readonly inverseVolatilities: Float64Array
  /** One column for each variance parameter. */
  readonly k: ReadonlyArray<Float64Array>
  /** The same for the mean, if the model has one. */
  readonly kMean: Float64Array | undefined
  private readonly halfPrecisions: Float64Array
  private readonly allK: ReadonlyArray<Float64Array>

  constructor(problem: Problem.Problem, theta: ReadonlyArray<number>) {
    const { series, variance, model } = problem
    const derivatives = model.mean === "constant" ? "variance and mean" : "variance"
    this.blocks = new VariancePath(variance, series.standardized, derivatives).start(Problem.pointAt(problem, theta))
    const [residuals, inverses, halves, ...k] = this.makeColumns(3 + this.blocks.derivatives.length)
    this.residuals = residuals
    this.inverseVolatilities = inverses
    this.halfPrecisions = halves
    this.allK = k
    this.k = k.slice(0, variance.names.length)
    this.kMean = k.at(variance.names.length)
  }

  /** Columns that line up with this path's blocks. */
  makeColumns(count: number): Array<Float64Array> {
    return makeColumns(count, this.blocks.from + blockLength)
  }

  next(): boolean {
    if (!this.blocks.next()) return false
    const { from, to, shocks, variances, derivatives } = this.blocks
    const { residuals, inverseVolatilities, halfPrecisions, allK } = this
    for (let t = from; t < to; t++) {
      const inverse = 1 / Math.sqrt(variances[t])
      inverseVolatilities[t] = inverse
      residuals[t] = shocks[t] * inverse
      halfPrecisions[t] = 0.5 * inverse * inverse
    }
    for (let j = 0; j < allK.length; j++) multiply(allK[j], derivatives[j], halfPrecisions, from, to)
    return true
  }
}
