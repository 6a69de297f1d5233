import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { Model } from "@effect-garch/garch-model/Model"
import { RegressorNames } from "@effect-garch/garch-model/regressors"
import type { Named } from "@effect-garch/support/Named"
import { oneOf, strictOptions, withRule } from "@effect-garch/support/options"
import * as Schema from "effect/Schema"
import { seasonalValues } from "./factors/registry.js"
import { findConflict } from "./internal/conflicts.js"
import { type LikelihoodInput, parseLikelihood } from "./likelihoodInput.js"

/** A likelihood made in code. It has no JSON form. */
const Custom = Schema.declare(QuasiLikelihood.isQuasiLikelihood, {
  description: "A likelihood made in code, which JSON cannot express.",
  jsonSchema: { type: "object", not: {} },
  arbitrary: () => (fc) => fc.constant(QuasiLikelihood.gaussian)
})

const FamilyAndShape = Schema.Struct({
  family: Schema.Literal("student-t", "skewed-t", "generalized-gaussian", "gaussian", "mixture"),
  shape: Schema.optional(Schema.NullOr(Schema.Finite)),
  skew: Schema.optional(Schema.Finite)
})

const decimal = "([0-9]+\\.?[0-9]*|\\.[0-9]+)"
const Text = Schema.String.pipe(
  Schema.pattern(new RegExp(`^(auto|mixture|gaussian|(t|gg)(:${decimal})?|skew-t(:${decimal},[+-]?${decimal})?)$`))
)

const likelihoodThat = (accepts: (input: LikelihoodInput) => boolean, rule: string) =>
  Schema.Union(Text, Custom, FamilyAndShape)
    .annotations({ title: "Likelihood" })
    .pipe(Schema.filter(accepts), withRule(rule))

const shapeRule =
  "with a t shape above 2 and at most 1e6, a skew between -1 and 1, or a gg shape above 0.05 and at most 20"

const Likelihood = likelihoodThat(
  (input) => parseLikelihood(input) !== undefined,
  `must be auto, mixture, gaussian, t:4, gg:1.2, skew-t:7,-0.2, t, gg, skew-t or { family, shape }, ${shapeRule}`
)

const FixedLikelihood = likelihoodThat(
  (input) => typeof parseLikelihood(input) === "object",
  `must be one likelihood, such as gaussian, t:4, gg:1.2, skew-t:7,-0.2 or { family, shape }, ${shapeRule}`
)

const option = <A, I>(schema: Schema.Schema<A, I>, description?: string) =>
  Schema.optional(schema).annotations(description === undefined ? {} : { description })

/** How to fit. Every key is optional. An unknown key, or one that does not apply to the method, is an error. */
export const FitConfig = Schema.Struct({
  method: option(oneOf("two-step", "gaussian", "aggregated", "unscaled", "mle"), "The estimator. Default: two-step."),
  likelihood: option(
    Likelihood,
    "The quasi likelihood. Default: auto, or t for unscaled and mle, which estimate a shape that is left out."
  ),
  model: option(Model.fields.variance),
  p: option(Model.fields.p),
  q: option(Model.fields.q),
  power: Model.fields.power,
  varianceRegressor: option(
    Schema.Union(Schema.String, RegressorNames).pipe(
      withRule("must be a name, or a list of at most 10 different names")
    ),
    'Regressors in the variance, named as they come with the returns, or "none".'
  ),
  seasonal: option(
    oneOf("none", ...seasonalValues),
    "A factor in the volatility for the time of day, which needs intraday returns with their times. Default: none, but for auto."
  ),
  mean: option(Model.fields.mean),
  ar: Model.fields.ar,
  ma: Model.fields.ma,
  presample: option(Model.fields.presample),
  maxPersistence: option(Model.fields.maxPersistence),
  covariance: option(
    oneOf("sandwich", "theory", "hessian", "opg"),
    "How standard errors are found. Default: sandwich. hessian and opg need a one-step method."
  ),
  confidence: option(
    Schema.Finite.pipe(Schema.greaterThan(0), Schema.lessThan(1), withRule("must be between 0 and 1, such as 0.95")),
    "The level of the intervals. Default: 0.95."
  ),
  pool: option(
    Schema.Union(
      Schema.Literal("standard", "heavy-tailed", "skewed"),
      Schema.Array(FixedLikelihood).pipe(Schema.minItems(1), Schema.maxItems(200))
    ).pipe(
      withRule(
        `must be standard, heavy-tailed, skewed or a list of 1 to 200 likelihoods such as t:4 and gg:1.2, ${shapeRule}`
      )
    ),
    "The candidates for auto and mixture. Default: standard."
  ),
  firstStep: option(FixedLikelihood, "The likelihood of the two-step method's first step. Default: gaussian."),
  eta: option(
    Schema.Finite.pipe(Schema.between(1e-6, 1e6), withRule("must be a number from 1e-6 to 1e6")),
    "A known scale for a fixed likelihood, used in place of the estimate."
  )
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
