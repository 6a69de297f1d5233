import * as InnovationLaw from "@effect-garch/distributions/InnovationLaw"
import { minimumLength } from "@effect-garch/estimators/Series"
import { Parameters, ScaleForm } from "@effect-garch/garch-model/Parameters"
import { FitConfig } from "@effect-garch/pipeline/FitConfig"
import type { Named } from "@effect-garch/support/Named"
import { wholeNumber, withRule } from "@effect-garch/support/options"
import * as Schema from "effect/Schema"

/** A Monte Carlo experiment as plain data: what to simulate, how to estimate it, and what to compare. */
export const Design = Schema.Struct({
  /** The truth, which also fixes the model and its orders. Results come in the same parametrisation. */
  parameters: Schema.Union(Parameters, ScaleForm).pipe(
    withRule(
      "must be { mu?, omega, alpha, gamma?, beta } or { mu?, sigma, a, g?, b }, with a list for each set of lags, and with model and its own keys for other equations"
    )
  ),
  /** Laws such as `t:5`, or their specs. The experiment is run under each. */
  innovations: Schema.Array(Schema.Union(Schema.String, InnovationLaw.Spec)).pipe(
    Schema.minItems(1),
    Schema.maxItems(100),
    withRule("must be a list of 1 to 100 valid distributions, such as gaussian, t:5, gg:1, skew-t:7,0.5 and stable:1.5")
  ),
  /** The length of each sample. */
  n: wholeNumber(minimumLength, 10_000_000),
  /** The number of samples under each law. */
  replications: wholeNumber(2, 200_000),
  /** 0 by default. */
  seed: Schema.optional(Schema.Finite.pipe(withRule("must be a number"))),
  /**
   * Estimators by name, all fitted to the same samples. `true-density` is the MLE that knows the law. A mean is
   * estimated if the truth has `mu`, unless the configuration says otherwise.
   */
  estimators: Schema.Record({ key: Schema.String, value: Schema.Union(FitConfig, Schema.Literal("true-density")) }),
  /** Pairs of names, numerator first. By default the first estimator is set against each of the others. */
  comparisons: Schema.optional(
    Schema.Array(Schema.Tuple(Schema.String, Schema.String)).pipe(withRule("must be a list of pairs of names"))
  ),
  /** Whether to find standard errors too, and count how often the intervals hold the truth. */
  coverage: Schema.optional(Schema.Boolean.pipe(withRule("must be true or false")))
}).annotations({ identifier: "Design", parseOptions: { onExcessProperty: "error" } })
export type Design = Named<typeof Design.Type>

/** What may be changed in one of the ready-made studies. The defaults are the paper's sizes. */
export interface StudySize {
  readonly n?: number | undefined
  readonly replications?: number | undefined
  readonly seed?: number | undefined
}

/**
 * A key of a study's design is missing, unknown, out of range, or conflicts with another. Correct the `option` as
 * `reason` says.
 */
export class InvalidDesign extends Schema.TaggedError<InvalidDesign>()("InvalidDesign", {
  /** The path to the key at fault, or "" if the design is not an object. */
  option: Schema.String,
  reason: Schema.String
}) {
  override get message(): string {
    return `The study's ${this.option === "" ? "design" : JSON.stringify(this.option)} ${this.reason}.`
  }
}
