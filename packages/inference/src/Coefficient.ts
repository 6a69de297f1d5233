/** Estimates with their standard errors, Wald intervals and p-values, in both parametrisations. */

import * as VarianceModel from "@effect-garch/garch-model/internal/VarianceModel"
import * as Parameters from "@effect-garch/garch-model/Parameters"
import { normalCdf, normalQuantile } from "@effect-garch/support/special"
import * as Schema from "effect/Schema"
import * as Covariance from "./Covariance.js"

/** One estimate. The rest is null if it was not estimated, or if Wald inference does not hold for it. */
export const Coefficient = Schema.Struct({
  estimate: Schema.Finite,
  standardError: Schema.NullOr(Schema.Finite),
  interval: Schema.NullOr(Schema.Tuple(Schema.Finite, Schema.Finite)),
  /** Two-sided, against a true value of 0, or of 1 for η. */
  pValue: Schema.NullOr(Schema.Finite)
})
export type Coefficient = typeof Coefficient.Type

const Lags = Schema.Array(Coefficient)

/** The usual form. Under a zero mean, `mu` is 0 with no standard error. */
export const UsualForm = Schema.Struct({
  mu: Coefficient,
  omega: Coefficient,
  alpha: Lags,
  gamma: Schema.optional(Lags),
  beta: Lags
})
export type UsualForm = typeof UsualForm.Type

/** The paper's form: σ = √ω, a = α/ω, g = γ/ω and b = β. */
export const ScaleForm = Schema.Struct({ sigma: Coefficient, a: Lags, g: Schema.optional(Lags), b: Lags })
export type ScaleForm = typeof ScaleForm.Type

/** An estimate with its interval at a `confidence` between 0 and 1, and its p-value against `hypothesis`. */
export const make = (
  estimate: number,
  standardError: number | null,
  confidence = 0.95,
  hypothesis = 0
): Coefficient => {
  if (!standardError) return { estimate, standardError, interval: null, pValue: null }
  const reach = standardError * normalQuantile((1 + confidence) / 2)
  return {
    estimate,
    standardError,
    interval: confidence > 0 && confidence < 1 ? [estimate - reach, estimate + reach] : null,
    pValue: 2 * normalCdf(-Math.abs(estimate - hypothesis) / standardError)
  }
}

/** (μ, ω, α, β) with their inference. A `prefix` of `first.` reads the first step from a joint covariance. */
export const usualForm = (
  parameters: Parameters.Parameters,
  covariance: Covariance.Covariance,
  { confidence, prefix = "" }: { readonly confidence?: number | undefined; readonly prefix?: string } = {}
): UsualForm => {
  const { names, split } = VarianceModel.ofParameters(parameters)
  const named = (name: string, value: number) => make(value, Covariance.standardError(covariance, name), confidence)
  return {
    mu: named("mu", parameters.mu ?? 0),
    ...split(Parameters.toArray(parameters).map((value, i) => named(prefix + names[i], value)))
  }
}

/** (σ, a, b) with their inference, by the delta method. */
export const scaleForm = (
  parameters: Parameters.Parameters,
  covariance: Covariance.Covariance,
  { confidence }: { readonly confidence?: number | undefined } = {}
): ScaleForm => {
  const { names, shockTerms, split } = VarianceModel.ofParameters(parameters)
  const { omega } = parameters
  const coefficients = Parameters.toArray(parameters).map((value, i) => {
    const [estimate, gradient]: [number, Covariance.Combination] =
      i === 0
        ? [Math.sqrt(omega), { omega: 0.5 / Math.sqrt(omega) }]
        : i <= shockTerms.length
          ? [value / omega, { omega: -value / omega / omega, [names[i]]: 1 / omega }]
          : [value, { [names[i]]: 1 }]
    return make(
      estimate,
      Covariance.standardError(Covariance.transform(covariance, { gradient }), "gradient"),
      confidence
    )
  })
  const { omega: sigma, alpha: a, gamma: g, beta: b } = split(coefficients)
  return { sigma, a, ...(g && { g }), b }
}

/** The point estimates alone, as the recursion and the simulation take them. */
export const toParameters = ({
  mu,
  omega,
  alpha,
  gamma,
  beta
}: UsualForm): Parameters.Parameters & { readonly mu: number } => {
  const estimates = (lags: ReadonlyArray<Coefficient>): Array<number> => lags.map(({ estimate }) => estimate)
  return {
    mu: mu.estimate,
    omega: omega.estimate,
    alpha: estimates(alpha),
    ...(gamma && { gamma: estimates(gamma) }),
    beta: estimates(beta)
  }
}
