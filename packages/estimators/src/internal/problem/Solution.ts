import type { Constraint } from "@effect-garch/garch-model/VarianceModel"
import type { Problem } from "./Problem.js"

/** The key under which a step keeps its maximum. Only this workspace reads it, so its contents may change. */
export const solution = Symbol.for("effect-garch/solution")

/** The highest log-likelihood of a GARCH(1,1) or GJR(1,1) with β held at one value. */
export interface ProfilePoint {
  readonly beta: number
  /** ω, α and any γ. */
  readonly weights: ReadonlyArray<number>
  readonly value: number
}

/** The profile likelihood over a grid of β. */
export interface BetaProfile {
  readonly points: ReadonlyArray<ProfilePoint>
  /** Where the scan held the entries of θ after the variance's. */
  readonly rest: ReadonlyArray<number>
}

/** A maximum in standardised units. */
export interface Solution<Step> {
  readonly problem: Problem
  /** The variance parameters, then the mean and the shapes if they were estimated. */
  readonly theta: ReadonlyArray<number>
  /** Row-major, over `theta`. */
  readonly hessian: Float64Array
  readonly active: ReadonlyArray<Constraint>
  /** What the search last saw of the likelihood as a whole. */
  readonly profile?: BetaProfile | undefined
  /** The Gaussian step whose mean a rescaled first step holds. */
  readonly gaussian?: Step
}
