import { findModelConflict } from "@effect-garch/garch-model/findModelConflict"
import { Model, make as makeModel } from "@effect-garch/garch-model/Model"
import { RegressorNames } from "@effect-garch/garch-model/regressors"
import { isClosedUnderScale } from "@effect-garch/garch-model/restrictions"
import { sameDayKeys, sameDayLists, sameDayNames } from "@effect-garch/garch-model/sameDay"
import { option } from "@effect-garch/support/declarations"
import type { Named } from "@effect-garch/support/Named"
import { firstFault, oneOf, strictOptions, withRule } from "@effect-garch/support/options"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import * as Struct from "effect/Struct"
import { inputFields } from "./factors/inputs.js"
import { seasonalValues } from "./factors/registry.js"
import {
  FixedLikelihood,
  isSearch,
  Likelihood,
  lacksShape,
  likelihoodNames,
  namesGaussian,
  parseLikelihood
} from "./likelihoodInput.js"
import type { Rule } from "./methods/Method.js"
import { methodFor, offeredNames } from "./methods/registry.js"

const Columns = Schema.Union(Schema.String, RegressorNames).pipe(
  withRule("must be a name, or a list of at most 10 different names")
)

const Options = Schema.Struct({
  method: option(oneOf(...offeredNames), {
    help: "The estimator",
    default: "two-step"
  }),
  likelihood: option(Likelihood, {
    help: `auto, ${likelihoodNames.fixed} or mixture. With unscaled or mle, a bare name (${likelihoodNames.bare}) has its shape estimated`,
    default: "auto, or t for unscaled and mle"
  }),
  model: option(Model.fields.variance, {
    help: "The variance equation; for forecasts, use the auto model",
    default: "garch",
    label: "Model"
  }),
  p: option(Model.fields.p, { help: "ARCH lags", default: "1" }),
  q: option(Model.fields.q, { help: "GARCH lags", default: "1" }),
  power: option(Model.fields.power.from, {
    help: "Fixes the power of aparch, from 0.1 to 4; that of component is 1 or 2",
    placeholder: "D"
  }),
  varianceRegressor: option(Columns, {
    help: "A column in the variance equation, range (from open, high and low) or none"
  }),
  varianceFactor: option(Columns, {
    help: "A column x, such as a dummy, that multiplies the same day's variance by exp(theta * x)",
    placeholder: "COLUMN"
  }),
  varianceShift: option(Columns, {
    help: "A column x that adds theta * x to the same day's omega",
    placeholder: "COLUMN"
  }),
  seasonal: option(oneOf("none", ...seasonalValues), {
    help: "A factor in the volatility that follows the clock or the calendar",
    default: "none, but the auto model chooses",
    label: "Seasonal cycle",
    valueLabels: { "time-of-day": "By time of day", none: "None" }
  }),
  ...inputFields,
  mean: option(Model.fields.mean, { help: "Whether the mean is estimated or fixed at zero", default: "constant" }),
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
  meanRegressor: option(Columns, {
    help: "A column x that adds slope * x to the same day's mean; prices become returns",
    placeholder: "COLUMN"
  }),
  inMean: option(Model.fields.inMean.from, {
    help: "GARCH in the mean: adds a premium times the volatility, the variance or its logarithm",
    label: "Risk in the mean"
  }),
  presample: option(Model.fields.presample, {
    help: "The variance before the sample, as a number or by a rule",
    default: "mean-square",
    placeholder: "VALUE"
  }),
  maxPersistence: option(Model.fields.maxPersistence, { help: "A cap on persistence, such as 0.999" }),
  fix: option(Model.fields.fix.from, {
    help: "Holds a coefficient at a value in the returns' units, such as beta=0.9"
  }),
  targetVariance: option(Model.fields.targetVariance.from, {
    help: "Sets omega of garch or gjr from the sample's variance"
  }),
  unrestricted: option(Model.fields.unrestricted.from, {
    help: "Lifts egarch's bounds alpha >= |gamma|/2 and beta >= 0"
  }),
  covariance: option(oneOf("sandwich", "theory", "hessian", "opg"), {
    help: "How standard errors are found; hessian and opg need a one-step method",
    default: "sandwich"
  }),
  interval: option(oneOf("wald", "profile"), {
    help: "How the intervals are found; profile is slower, and holds in short samples",
    default: "wald"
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
      help: "The candidates for the likelihoods auto and mixture, as a list like t:4,gg:1 or by name",
      default: "standard",
      commas: true
    }
  ),
  firstStep: option(FixedLikelihood, { help: "The likelihood of two-step's first step", default: "gaussian" }),
  eta: option(Schema.Finite.pipe(Schema.between(1e-6, 1e6), withRule("must be a number from 1e-6 to 1e6")), {
    help: "A known scale for two-step with a fixed likelihood, in place of the estimate"
  })
})

/** The model that a configuration asks for. Options go to their keys as they are, but for factors, which a fit marks. */
export const modelOf = (options: typeof Options.Type): Model =>
  makeModel({
    variance: options.model,
    regressors: [options.varianceRegressor ?? []].flat().filter((name) => name !== "none"),
    ...Struct.omit(options, "seasonal", "events", "impliedVolatility", ...sameDayKeys),
    ...sameDayLists(options)
  })

const needsClosure = "needs a model whose volatility can be rescaled freely, and this one's restrictions prevent that"

/** What Theorems 4 and 5 do not give where a model is not closed under scale. */
const rulesWithoutClosure = (options: typeof Options.Type): ReadonlyArray<Rule> => [
  [options.covariance === "theory", "covariance", `cannot be theory: that ${needsClosure}. Use sandwich`],
  [
    methodFor(options).combine !== undefined,
    "method",
    `cannot be ${options.method}: that ${needsClosure}. Use two-step`
  ],
  [
    !namesGaussian(parseLikelihood(options.firstStep ?? "gaussian")),
    "firstStep",
    `must be gaussian: any other ${needsClosure}`
  ],
  [
    options.targetVariance === true && (options.covariance ?? "sandwich") !== "sandwich",
    "covariance",
    `cannot be ${options.covariance} with a targeted variance: that ignores the noise in the target. Use sandwich`
  ]
]

/** The first option that does not apply with the others, as a schema filter reports it. */
const findConflict = (
  options: typeof Options.Type
): { readonly path: [string]; readonly message: string } | undefined => {
  const { covariance, pool, firstStep, eta } = options
  const regressors = [options.varianceRegressor ?? []].flat()
  const model = modelOf(options)
  const ofModel = findModelConflict(model)
  if (ofModel) return { path: [ofModel.option], message: ofModel.reason }
  const keys = Object.entries(options).flatMap(([key, value]) => (value === undefined ? [] : [key]))
  const method = methodFor(options)
  const likelihood = options.likelihood ? parseLikelihood(options.likelihood) : method.defaults.likelihood
  const searches = isSearch(likelihood)
  const rules: ReadonlyArray<Rule> = [
    ...method.rules({ keys, method: method.name, model: model.variance, likelihood, covariance }),
    ...(isClosedUnderScale(model) ? [] : rulesWithoutClosure(options)),
    [
      options.interval === "profile" && method.combine !== undefined,
      "interval",
      `cannot be profile with the method ${method.name}, whose estimate maximises no likelihood`
    ],
    [
      lacksShape(likelihood) && covariance === "theory",
      "covariance",
      "cannot be theory when the shape is estimated. Use sandwich"
    ],
    [
      options.inMean !== undefined && covariance === "theory",
      "covariance",
      "cannot be theory when the mean uses the variance, which the theorems do not cover. Use sandwich"
    ],
    [
      regressors.length > 1 && regressors.includes("none"),
      "varianceRegressor",
      "cannot be none and name a regressor too"
    ],
    [
      sameDayNames(options).some((name) => regressors.includes(name)),
      "varianceRegressor",
      "cannot name a column that is also a same-day regressor: a measure of a period's variance is not known before that period"
    ],
    [pool !== undefined && !searches, "pool", "applies only when the likelihood is auto or mixture"],
    [firstStep !== undefined && !method.takesOtherScale, "firstStep", "applies only to the method two-step"],
    [
      eta !== undefined && (!method.takesOtherScale || searches),
      "eta",
      "applies only to two-step with a fixed likelihood"
    ],
    [eta !== undefined && firstStep !== undefined, "firstStep", "does not apply when eta is given"]
  ]
  const rule = rules.find(([broken]) => broken)
  return rule && { path: [rule[1]], message: rule[2] }
}

/**
 * The options of `fit`: the model, the estimator and the standard errors. Every key is optional. An unknown key, or one
 * that does not apply to the method, is an error.
 */
export const FitConfig = Options.annotations(strictOptions("FitConfig"))
  .pipe(Schema.filter((config) => findConflict(config)))
  .annotations({ identifier: "FitConfig", title: "FitConfig", description: "How effect-garch fits a model." })
export type FitConfig = Named<typeof FitConfig.Type>

/**
 * An option of a fit is unknown, out of range, or does not apply with the others. Correct the `option` as `reason`
 * says.
 */
export class InvalidConfig extends Schema.TaggedError<InvalidConfig>()("InvalidConfig", {
  /** The key at fault, or "" if the configuration is not an object. */
  option: Schema.String,
  reason: Schema.String
}) {
  override get message(): string {
    return this.option === "" ? `The configuration is not valid: ${this.reason}.` : `"${this.option}" ${this.reason}.`
  }
}

/** Fails on the first option that a schema refuses. */
export const checkOptions = <A, I>(schema: Schema.Schema<A, I>, options: A): Effect.Effect<void, InvalidConfig> => {
  const fault = firstFault(schema)(options)
  return fault === undefined ? Effect.void : new InvalidConfig(fault)
}
