import { type Column, operations, takeColumns } from "@effect-garch/estimators/internal/kernels/columns"
import { VariancePath } from "@effect-garch/estimators/internal/kernels/VariancePath"
import type { Problem } from "@effect-garch/estimators/internal/Problem"

/** A variance path with the paper's k = ∂ log σₜ/∂θ, in standardised units. It lives inside `withColumns`. */
export class StepPath extends VariancePath {
  /** One column for each variance parameter. */
  readonly k: ReadonlyArray<Column>
  /** The same for the mean, if the model has one. */
  readonly kMean: Column | undefined
  private readonly allK: ReadonlyArray<Column>
  private readonly halfPrecisions = takeColumns(1)[0]

  constructor(problem: Problem, theta: ReadonlyArray<number>) {
    super(problem, theta, problem.model.mean === "constant" ? "variance and mean" : "variance")
    this.allK = takeColumns(this.derivatives.length)
    this.k = this.allK.slice(0, problem.variance.names.length)
    this.kMean = this.allK.at(this.k.length)
  }

  override next(): boolean {
    if (!super.next()) return false
    const { length: n, halfPrecisions, allK } = this
    operations.multiply(n, halfPrecisions, this.inverseVolatilities, this.inverseVolatilities)
    operations.combine(n, halfPrecisions, 0, 0.5, halfPrecisions, 0, this.ones, 0)
    for (let j = 0; j < allK.length; j++) operations.multiply(n, allK[j], this.derivatives[j], halfPrecisions)
    return true
  }
}
