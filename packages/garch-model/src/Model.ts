/** What is to be estimated: a variance equation, a mean, and how the recursion starts. */

import { firstFault, oneOf, wholeNumber, withRule } from "@effect-garch/support/options"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { names } from "./equations/registry.js"
import { findModelConflict } from "./findModelConflict.js"
import * as MeanModel from "./MeanModel.js"
import { InMean } from "./MeanTerm.js"
import { isMarkedValid } from "./markValid.js"
import { RegressorNames } from "./regressors.js"
import { sameDayLists } from "./sameDay.js"
import * as VarianceModel from "./VarianceModel.js"

/** The highest order accepted for `p` or `q`. */
export const maxOrder = 50

const Switch = Schema.Boolean.pipe(withRule("must be true or false"))

/** A model as plain data. `make` fills in the defaults. */
export const Model = Schema.Struct({
  variance: oneOf(...names).annotations({ description: "The variance equation." }),
  p: wholeNumber(1, maxOrder).annotations({ description: "The number of ARCH lags (alpha)." }),
  q: wholeNumber(0, maxOrder).annotations({ description: "The number of GARCH lags (beta)." }),
  mean: oneOf("constant", "zero").annotations({ description: "Whether a mean is estimated." }),
  presample: Schema.Union(Schema.Literal("mean-square", "backcast"), Schema.Finite.pipe(Schema.positive()))
    .pipe(withRule("must be mean-square, backcast or a positive number"))
    .annotations({ description: "The squared residuals and variances before the sample." }),
  maxPersistence: Schema.NullOr(Schema.Finite.pipe(Schema.positive()))
    .pipe(withRule("must be a positive number"))
    .annotations({ description: "A cap on persistence." }),
  power: Schema.optional(Schema.Finite.pipe(withRule("must be a number"))).annotations({
    description: "Fixes the power of the volatility, delta, where the equation has one."
  }),
  ar: Schema.optional(wholeNumber(0, MeanModel.maxOrder)).annotations({
    description: "The mean's autoregressive lags."
  }),
  ma: Schema.optional(wholeNumber(0, MeanModel.maxOrder)).annotations({
    description: "The mean's moving-average lags."
  }),
  meanRegressor: Schema.optional(RegressorNames).annotations({
    description: "The names of the same-day regressors in the mean."
  }),
  inMean: Schema.optional(InMean).annotations({ description: "The function of the variance that is in the mean." }),
  regressors: Schema.optional(RegressorNames).annotations({
    description: "The names of the regressors in the variance."
  }),
  varianceFactor: Schema.optional(RegressorNames).annotations({
    description: "The names of the same-day regressors that multiply the variance."
  }),
  varianceShift: Schema.optional(RegressorNames).annotations({
    description: "The names of the same-day regressors that are added to omega."
  }),
  events: Schema.optional(Schema.Literal(true)).annotations({
    description: "Set in a result whose variances allow for scheduled events."
  }),
  impliedVolatility: Schema.optional(Schema.Literal(true)).annotations({
    description: "Set in a result whose forecasts follow an index of implied volatility."
  }),
  fix: Schema.optional(
    Schema.Record({ key: Schema.String, value: Schema.Finite }).pipe(withRule("must give a number for each name"))
  ).annotations({ description: "The coefficients that are held at a value, in the units of the returns." }),
  targetVariance: Schema.optional(Switch).annotations({
    description: "Whether omega follows from the sample's variance."
  }),
  unrestricted: Schema.optional(Switch).annotations({
    description: "Whether EGARCH's estimates may pass their usual bounds."
  }),
  seasonal: Schema.optional(Schema.Literal("time-of-day", "day-of-week")).annotations({
    description: "Set in a result whose volatilities have a seasonal factor."
  })
})
export type Model = typeof Model.Type

/** A model, by default GARCH(1,1) with a constant mean, the mean square as presample and no cap on persistence. */
export const make = (options: Partial<Model> = {}): Model => ({
  variance: options.variance ?? "garch",
  p: options.p ?? 1,
  q: options.q ?? 1,
  mean: options.mean ?? "constant",
  presample: options.presample ?? "mean-square",
  maxPersistence: options.maxPersistence ?? null,
  ...(options.power !== undefined && { power: options.power }),
  ...(options.fix && Object.keys(options.fix).length > 0 && { fix: options.fix }),
  ...(options.targetVariance && { targetVariance: true }),
  ...(options.unrestricted && { unrestricted: true }),
  ...(options.ar && { ar: options.ar }),
  ...(options.ma && { ma: options.ma }),
  ...(options.inMean && { inMean: options.inMean }),
  ...(options.regressors?.length && { regressors: options.regressors }),
  ...sameDayLists(options)
})

/** Such as ` [beta = 0.9, variance targeted]`. */
const restrictionsLabel = ({ fix = {}, targetVariance, unrestricted }: Model): string => {
  const parts = Object.entries(fix).map(([name, value]) => `${name} = ${value}`)
  if (targetVariance) parts.push("variance targeted")
  if (unrestricted) parts.push("unrestricted")
  return parts.length > 0 ? ` [${parts.join(", ")}]` : ""
}

/** A name such as `GARCH(1,1)`, `ARCH(3)`, `AR(1)-GJR-GARCH(1,1)` or `EGARCH(1,1) with range`. */
export const label = (model: Model): string => {
  const { regressors = [], varianceFactor = [], varianceShift = [] } = model
  const shown = (name: string) => (/^\d+$/.test(name) ? `column ${name}` : name)
  const { equation, form } = VarianceModel.of(model)
  const extras = [
    ...MeanModel.describeContents(model),
    ...regressors.map(shown),
    ...(varianceFactor.length > 0 ? [`a factor for ${varianceFactor.map(shown).join(", ")}`] : []),
    ...(varianceShift.length > 0 ? [`a shift for ${varianceShift.map(shown).join(", ")}`] : []),
    ...(model.seasonal ? [model.seasonal.replaceAll("-", " ")] : []),
    ...(model.events ? ["events"] : []),
    ...(model.impliedVolatility ? ["implied volatility"] : [])
  ]
  return `${MeanModel.of(model).label(equation.label(form) + restrictionsLabel(model))}${extras.length > 0 ? ` with ${extras.join(" and ")}` : ""}`
}

/** An order or another option of a `Model` is out of range. Correct the `option` as `reason` says. */
export class InvalidModel extends Schema.TaggedError<InvalidModel>()("InvalidModel", {
  option: Schema.String,
  reason: Schema.String
}) {
  override get message(): string {
    return `The model's "${this.option}" ${this.reason}.`
  }
}

const findFault = firstFault(Model)

/** Checks a model's orders and options. Every estimation step does this first. */
export const validate = (model: Model): Effect.Effect<Model, InvalidModel> => {
  const fault = isMarkedValid(model) ? undefined : (findFault(model) ?? findModelConflict(model))
  return fault === undefined ? Effect.succeed(model) : Effect.fail(new InvalidModel(fault))
}
