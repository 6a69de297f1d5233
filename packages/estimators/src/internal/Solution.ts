import type { Constraint } from "@effect-garch/garch-model/VarianceModel"
import type { Profile } from "./guide.js"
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
  /** What the search last saw of the likelihood as a whole. */
  readonly profile?: Profile | undefined
  /** The Gaussian step whose mean a rescaled first step holds. */
  readonly gaussian?: Step
}
