/** The parameters of a model, in the usual form (ω, α, β) and in the paper's scale form (σ, a, b). */
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"

const Coefficients = Schema.Array(Schema.Finite)

/**
 * xₜ = μ + eₜ, eₜ = σₜ·εₜ and σₜ² = ω + Σ (αᵢ + γᵢ·[eₜ₋ᵢ < 0])·eₜ₋ᵢ² + Σ βⱼ·σₜ₋ⱼ². Only GJR has `gamma`, and an absent
 * `mu` is zero.
 */
export const Parameters = Schema.Struct({
  mu: Schema.optional(Schema.Finite),
  omega: Schema.Finite,
  alpha: Coefficients,
  gamma: Schema.optional(Coefficients),
  beta: Coefficients
})
export type Parameters = typeof Parameters.Type

/** The paper's form, which separates the scale σ = √ω from the dynamics: a = α/ω, g = γ/ω and b = β. */
export const ScaleForm = Schema.Struct({
  mu: Schema.optional(Schema.Finite),
  sigma: Schema.Finite,
  a: Coefficients,
  g: Schema.optional(Coefficients),
  b: Coefficients
})
export type ScaleForm = typeof ScaleForm.Type

/** From (ω, α, β) to (σ, a, b). */
export const toScaleForm = ({ mu, omega, alpha, gamma, beta }: Parameters): ScaleForm => ({
  ...(mu !== undefined && { mu }),
  sigma: Math.sqrt(omega),
  a: alpha.map((value) => value / omega),
  ...(gamma && { g: gamma.map((value) => value / omega) }),
  b: beta
})

/** From (σ, a, b) to (ω, α, β). */
export const fromScaleForm = ({ mu, sigma, a, g, b }: ScaleForm): Parameters => ({
  ...(mu !== undefined && { mu }),
  omega: sigma * sigma,
  alpha: a.map((value) => value * sigma * sigma),
  ...(g && { gamma: g.map((value) => value * sigma * sigma) }),
  beta: b
})

/** The variance parameters as `[omega, ...alpha, ...gamma, ...beta]`, the order of every covariance matrix. */
export const toArray = ({ omega, alpha, gamma = [], beta }: Parameters): Array<number> => [
  omega,
  ...alpha,
  ...gamma,
  ...beta
]

/** Parameters that describe no variance process. */
export class InvalidParameters extends Schema.TaggedError<InvalidParameters>()("InvalidParameters", {
  reason: Schema.String
}) {
  override get message(): string {
    return `The parameters are not valid: ${this.reason}.`
  }
}

const faultOf = (parameters: Parameters): string | undefined => {
  const { mu = 0, omega, alpha, gamma, beta } = parameters
  if (![mu, ...toArray(parameters)].every(Number.isFinite)) return "each must be a finite number"
  if (omega <= 0) return `omega must be above 0, but is ${omega}`
  if (alpha.length === 0) return "alpha needs at least one value"
  if (alpha.some((value) => value < 0)) return "alpha cannot be negative"
  if (gamma && gamma.length !== alpha.length) return "gamma needs as many values as alpha"
  if (gamma?.some((value, lag) => alpha[lag] + value < 0)) return "alpha + gamma cannot be negative"
  if (beta.some((value) => value < 0)) return "beta cannot be negative"
  if (beta.reduce((sum, value) => sum + value, 0) >= 1) return "beta must sum to less than 1"
  return undefined
}

/** Checks ω > 0, α ≥ 0, α + γ ≥ 0, β ≥ 0 and Σβ < 1. Persistence may reach 1 or more. */
export const validate = (parameters: Parameters): Effect.Effect<Parameters, InvalidParameters> => {
  const reason = faultOf(parameters)
  return reason === undefined ? Effect.succeed(parameters) : Effect.fail(new InvalidParameters({ reason }))
}
