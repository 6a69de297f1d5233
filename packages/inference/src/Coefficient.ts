/** Estimates with their standard errors, Wald intervals and p-values, in both parametrisations. */

import * as Coefficients from "@effect-garch/garch-model/Coefficients"
import * as Parameters from "@effect-garch/garch-model/Parameters"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import { normalCdf, normalQuantile } from "@effect-garch/support/special"
import * as Schema from "effect/Schema"
import type * as Types from "effect/Types"
import * as Covariance from "./Covariance.js"
import { errorsOfSums } from "./internal/combinations.js"

/**
 * One estimate, with its standard error, interval and p-value. These are null if it was not estimated, or if Wald
 * inference does not hold for it.
 */
export const Coefficient = Schema.Struct({
  estimate: Schema.Finite,
  standardError: Schema.NullOr(Schema.Finite),
  interval: Schema.NullOr(Schema.Tuple(Schema.Finite, Schema.Finite)),
  /** Two-sided, against a true value of 0, or of 1 for η. */
  pValue: Schema.NullOr(Schema.Finite)
})
export type Coefficient = typeof Coefficient.Type

const Lags = Schema.Array(Coefficient)

/** A model's coefficients in the usual form (μ, ω, α, β). Under a zero mean, `mu` is 0 with no standard error. */
export const UsualForm = Schema.Struct({
  ...Coefficients.fields(Coefficients.meanKeys, Coefficient),
  mu: Coefficient,
  /** It also says which function of the variance it multiplies, so that `toParameters` can. */
  premium: Schema.optional(Schema.Struct({ ...Coefficient.fields, inMean: Parameters.Parameters.fields.inMean })),
  /** It also names the equation whose intercept it is, unless that is GARCH or GJR, so that `toParameters` can. */
  omega: Schema.Struct({ ...Coefficient.fields, model: Parameters.Parameters.fields.model }),
  alpha: Lags,
  gamma: Schema.optional(Lags),
  beta: Lags,
  ...Coefficients.fields(Coefficients.furtherKeys, Coefficient)
})
export type UsualForm = typeof UsualForm.Type

/** A model's coefficients in the paper's scale form (σ, a, b). For GARCH, σ = √ω, a = α/ω, g = γ/ω and b = β. */
export const ScaleForm = Schema.Struct({
  sigma: Coefficient,
  a: Lags,
  g: Schema.optional(Lags),
  b: Lags,
  ...Coefficients.fields(Coefficients.furtherKeys, Coefficient)
})
export type ScaleForm = typeof ScaleForm.Type

const usualConfidence = 0.95
const usualQuantile = normalQuantile((1 + usualConfidence) / 2)

/** An estimate with its interval at a `confidence` between 0 and 1, and its p-value against `hypothesis`. */
export const make = (
  estimate: number,
  standardError: number | null,
  confidence = usualConfidence,
  hypothesis = 0
): Coefficient => {
  if (!standardError) return { estimate, standardError, interval: null, pValue: null }
  const reach = standardError * (confidence === usualConfidence ? usualQuantile : normalQuantile((1 + confidence) / 2))
  return {
    estimate,
    standardError,
    interval: confidence > 0 && confidence < 1 ? [estimate - reach, estimate + reach] : null,
    pValue: 2 * normalCdf(-Math.abs(estimate - hypothesis) / standardError)
  }
}

/**
 * Gives (μ, ω, α, β) their standard errors, intervals and p-values. A `prefix` of `first.` reads the first step from a
 * joint covariance.
 */
export const usualForm = (
  parameters: Parameters.Parameters,
  covariance: Covariance.Covariance,
  { confidence, prefix = "" }: { readonly confidence?: number | undefined; readonly prefix?: string } = {}
): UsualForm => {
  const { mu = 0, model, inMean } = parameters
  // The steps share the mean.
  const prefixed = prefix === "" ? [] : VarianceModel.ofParameters(parameters).names
  const form: Types.Mutable<Partial<UsualForm>> = Coefficients.map(
    parameters.mu === undefined ? { ...parameters, mu } : parameters,
    (value, name) =>
      make(value, Covariance.standardError(covariance, prefixed.includes(name) ? prefix + name : name), confidence)
  )
  if (model && form.omega) form.omega = { ...form.omega, model }
  if (form.premium) form.premium = { ...form.premium, inMean }
  return form as UsualForm
}

/** Gives (σ, a, b) their standard errors, intervals and p-values, by the delta method. */
export const scaleForm = (
  parameters: Parameters.Parameters,
  covariance: Covariance.Covariance,
  { confidence, fixed = [] }: { readonly confidence?: number | undefined; readonly fixed?: ReadonlyArray<string> } = {}
): ScaleForm => {
  const { names, toScaleForm, join, split } = VarianceModel.ofParameters(parameters)
  const theta = join(parameters)
  // A δ that the option `power` fixes is not in the covariance, and is a constant here too.
  const errors = errorsOfSums(
    covariance,
    names,
    toScaleForm.jacobian(theta),
    (name) => fixed.includes(name) || (name === "delta" && !covariance.names.includes(name))
  )
  const values = split(toScaleForm.at(theta))
  // With ω = 0 there is no scale to divide by, and the weights on news have no scale form.
  const finite = values.omega === 0 ? { ...values, alpha: [], ...(values.xi && { xi: [] }) } : values
  return Coefficients.renamedForScaleForm(
    Coefficients.map(finite, (value, name) => make(value, errors[names.indexOf(name)] ?? null, confidence))
  )
}

/** The point estimates alone, as the recursion and the simulation take them. */
export const toParameters = (form: UsualForm): Parameters.Parameters & { readonly mu: number } => ({
  ...(form.omega.model && { model: form.omega.model }),
  ...(form.premium && { inMean: form.premium.inMean }),
  ...Coefficients.map<Coefficient, number>(form, ({ estimate }) => estimate),
  mu: form.mu.estimate
})
