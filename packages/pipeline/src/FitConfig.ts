import { Model } from "@effect-garch/garch-model/Model"
import { RegressorNames } from "@effect-garch/garch-model/regressors"
import { option } from "@effect-garch/support/declarations"
import type { Named } from "@effect-garch/support/Named"
import { oneOf, strictOptions, withRule } from "@effect-garch/support/options"
import * as Schema from "effect/Schema"
import { seasonalValues } from "./factors/registry.js"
import { findConflict } from "./internal/conflicts.js"
import { FixedLikelihood, Likelihood, likelihoodNames } from "./likelihoodInput.js"
import { offeredNames } from "./methods/registry.js"

/** How to fit. Every key is optional. An unknown key, or one that does not apply to the method, is an error. */
export const FitConfig = Schema.Struct({
  method: option(oneOf(...offeredNames), {
    help: "The estimator",
    default: "two-step"
  }),
  likelihood: option(Likelihood, {
    help: `auto, ${likelihoodNames.fixed} or mixture. With unscaled or mle, a bare name (${likelihoodNames.bare}) has its shape estimated`,
    default: "auto, or t for unscaled and mle"
  }),
  model: option(Model.fields.variance, {
    help: "The variance equation; for forecasts, use auto",
    default: "garch",
    label: "Model"
  }),
  p: option(Model.fields.p, { help: "ARCH lags", default: "1" }),
  q: option(Model.fields.q, { help: "GARCH lags", default: "1" }),
  power: option(Model.fields.power.from, {
    help: "Fixes the power of aparch, from 0.1 to 4; that of component is 1 or 2",
    placeholder: "D"
  }),
  varianceRegressor: option(
    Schema.Union(Schema.String, RegressorNames).pipe(
      withRule("must be a name, or a list of at most 10 different names")
    ),
    { help: "A column in the variance equation, range (from open, high and low) or none" }
  ),
  seasonal: option(oneOf("none", ...seasonalValues), {
    help: "A factor in the volatility that follows the clock or the calendar",
    default: "none, but auto chooses",
    label: "Seasonal cycle",
    valueLabels: { "time-of-day": "By time of day", none: "None" }
  }),
  mean: option(Model.fields.mean, { help: "The mean", default: "constant" }),
  ar: option(Model.fields.ar.from, {
    help: "Autoregressive lags in the mean",
    default: "0",
    placeholder: "P",
    label: "AR lags"
  }),
  ma: option(Model.fields.ma.from, {
    help: "Moving-average lags in the mean",
    default: "0",
    placeholder: "Q",
    label: "MA lags"
  }),
  presample: option(Model.fields.presample, {
    help: "The variance before the sample, as a number or by a rule",
    default: "mean-square",
    placeholder: "VALUE"
  }),
  maxPersistence: option(Model.fields.maxPersistence, { help: "A cap on persistence, such as 0.999" }),
  covariance: option(oneOf("sandwich", "theory", "hessian", "opg"), {
    help: "How standard errors are found; hessian and opg need a one-step method",
    default: "sandwich"
  }),
  confidence: option(
    Schema.Finite.pipe(Schema.greaterThan(0), Schema.lessThan(1), withRule("must be between 0 and 1, such as 0.95")),
    { help: "The level of the intervals", default: "0.95" }
  ),
  pool: option(
    Schema.Union(
      Schema.Literal("standard", "heavy-tailed", "skewed"),
      Schema.Array(FixedLikelihood).pipe(Schema.minItems(1), Schema.maxItems(200))
    ).pipe(
      withRule(
        `must be standard, heavy-tailed, skewed or a list of 1 to 200 likelihoods such as t:4 and gg:1.2, with ${likelihoodNames.rules}`
      )
    ),
    {
      help: "The candidates for auto and mixture, as a list like t:4,gg:1 or by name",
      default: "standard",
      commas: true
    }
  ),
  firstStep: option(FixedLikelihood, { help: "The likelihood of two-step's first step", default: "gaussian" }),
  eta: option(Schema.Finite.pipe(Schema.between(1e-6, 1e6), withRule("must be a number from 1e-6 to 1e6")), {
    help: "A known scale for two-step with a fixed likelihood, in place of the estimate"
  })
})
  .annotations(strictOptions("FitConfig"))
  .pipe(Schema.filter((config) => findConflict(config)))
  .annotations({ identifier: "FitConfig", title: "FitConfig", description: "How effect-garch fits a model." })
export type FitConfig = Named<typeof FitConfig.Type>

/** An option is unknown, out of range, or does not apply with the others. */
export class InvalidConfig extends Schema.TaggedError<InvalidConfig>()("InvalidConfig", {
  /** The key at fault, or "" if the configuration is not an object. */
  option: Schema.String,
  reason: Schema.String
}) {
  override get message(): string {
    return this.option === "" ? `The configuration is not valid: ${this.reason}.` : `"${this.option}" ${this.reason}.`
  }
}
