import type { Constraint } from "@effect-garch/garch-model/VarianceModel"
import type { Problem } from "./Problem.js"

/** The key under which a step keeps its maximum. Only this workspace reads it, so its contents may change. */
export const solution = Symbol.for("effect-garch/solution")

/** A maximum in standardised units. */
export interface Solution<Step> {
  readonly problem: Problem
  /** The variance parameters, then the mean and the shapes if they were estimated. */
  readonly theta: ReadonlyArray<number>
  /** Row-major, over `theta`. */
  readonly hessian: Float64Array
  readonly active: ReadonlyArray<Constraint>
  /** The Gaussian step whose mean a rescaled first step holds. */
  readonly gaussian?: Step
}
