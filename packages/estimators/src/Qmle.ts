import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import type { Model } from "@effect-garch/garch-model/Model"
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import type { State } from "@effect-garch/garch-model/Recursion"
import * as Schema from "effect/Schema"
import type { Solution, solution } from "./internal/problem/Solution.js"
import type { Series } from "./Series.js"

/**
 * How the optimiser reached a maximum: its iterations, its starts and any binding constraints. A step that finds none
 * fails with `DidNotConverge`.
 */
export const Convergence = Schema.Struct({
  /** Newton steps and likelihood evaluations, over all starts. */
  iterations: Schema.Int,
  evaluations: Schema.Int,
  starts: Schema.Int,
  /** The gain in log-likelihood that the last Newton step still promised. */
  remainingGain: Schema.Finite,
  /** How far the next best local maximum lies below this one, if another was found. */
  runnerUpGap: Schema.NullOr(Schema.Finite),
  /** The parameters that lie on a constraint. */
  boundary: Schema.Array(Schema.String)
})
export type Convergence = typeof Convergence.Type

/** The options of an estimation step's search for the maximum. */
export interface SearchOptions {
  /** Where it begins. A start from similar data, such as yesterday's estimate, saves time. */
  readonly start: Parameters | undefined
  /** Stops a pass sooner. The estimate is still good to about five digits, but its standard errors only to two. */
  readonly estimateOnly?: boolean
  /** Takes the maximum that `start` leads to, and looks for no other. */
  readonly local?: boolean
  /** The same step of the same model on nearly the same returns. The search for other maxima goes on from where it ended. */
  readonly earlier?: Qmle | undefined
}

/** The outcome of one estimation step, in the units of the returns. */
export interface Qmle {
  readonly series: Series
  readonly model: Model
  readonly likelihood: QuasiLikelihood
  /** The scale at which the likelihood was maximised. */
  readonly eta: number
  readonly parameters: Parameters & { readonly mu: number }
  /** Σ log f(eₜ/(η·σₜ)) − log(η·σₜ), with all constants. */
  readonly logLikelihood: number
  /** The conditional volatilities σₜ. */
  readonly volatilities: Float64Array
  /** The standardised residuals eₜ/σₜ, which are not divided by η. */
  readonly residuals: Float64Array
  /** For each regressor in the variance, its ratio to the variance on each day. */
  readonly regressors?: ReadonlyArray<{ readonly name: string; readonly ratios: Float64Array }> | undefined
  /** The squared residual and variance assumed before the sample. */
  readonly presample: number
  /** The recursion's state after the last return. */
  readonly state: State
  readonly convergence: Convergence
  readonly [solution]: Solution<Qmle>
}

/** The two steps of one estimate. */
export interface TwoSteps {
  readonly first: Qmle
  readonly second: Qmle
  /** Whether the second step's η was given, not estimated from the first step's residuals. */
  readonly knownEta?: boolean | undefined
}
