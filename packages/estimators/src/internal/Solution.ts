import type { Constraint } from "@effect-garch/garch-model/VarianceModel"
import type { Problem } from "./Problem.js"

/** The key under which a step keeps its maximum. Only this workspace reads it, so its contents may change. */
export const solution = Symbol.for("effect-garch/solution")

/** A maximum in standardised units. */
export interface Solution<Step> {
  readonly problem: Problem
  /** The variance parameters, then the mean if it was estimated. */
  readonly theta: ReadonlyArray<number>
  /** Row-major, over `theta` and then the shape if that was estimated. */
  readonly hessian: Float64Array
  readonly active: ReadonlyArray<Constraint>
  /** The likelihood at another shape, if the shape was estimated. */
  readonly family?: Family
  /** The Gaussian step whose mean a rescaled first step holds. */
  readonly gaussian?: Step
}

export type Family = (shape: number) => Problem["likelihood"]

/** The step by which derivatives in the shape are taken. Student's t changes on the scale of ν − 2. */
export const shapeStep = ({ spec }: Problem["likelihood"]): number =>
  1e-3 * ((spec.shape ?? 0) - (spec.family === "student-t" ? 2 : 0))
