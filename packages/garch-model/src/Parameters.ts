/** The parameters of a model, in the usual form (ω, α, β) and in the paper's scale form (σ, a, b). */
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import * as Coefficients from "./Coefficients.js"
import { equationNamed, names } from "./equations/registry.js"
import * as MeanModel from "./MeanModel.js"
import { InMean } from "./MeanTerm.js"
import * as VarianceModel from "./VarianceModel.js"

const List = Schema.Array(Schema.Finite)

/** The equation's name. GARCH and GJR need none: they are told apart by `gamma`. */
const Tag = Schema.optional(Schema.Literal(...names))

/** `inMean` says what `premium` multiplies. */
const shared = {
  model: Tag,
  inMean: Schema.optional(InMean),
  ...Coefficients.fields(Coefficients.meanKeys, Schema.Finite)
}

/**
 * The coefficients of a model. The return is xₜ = μ + eₜ, with eₜ = σₜ·εₜ and, for GARCH and GJR, σₜ² = ω + Σ (αᵢ +
 * γᵢ·[eₜ₋ᵢ < 0])·eₜ₋ᵢ² + Σ βⱼ·σₜ₋ⱼ². The other equations are in docs/models.md. A key appears only in the models that
 * have it, and an absent `mu` is zero.
 */
export const Parameters = Schema.Struct({
  ...shared,
  omega: Schema.Finite,
  alpha: List,
  gamma: Schema.optional(List),
  beta: List,
  ...Coefficients.fields(Coefficients.furtherKeys, Schema.Finite)
})
export type Parameters = typeof Parameters.Type

/** The paper's form, which separates the scale from the dynamics. For GARCH, σ = √ω, a = α/ω, g = γ/ω and b = β. */
export const ScaleForm = Schema.Struct({
  ...shared,
  sigma: Schema.Finite,
  a: List,
  g: Schema.optional(List),
  b: List,
  ...Coefficients.fields(Coefficients.furtherKeys, Schema.Finite)
})
export type ScaleForm = typeof ScaleForm.Type

const changed = (parameters: Parameters, change: "toScaleForm" | "fromScaleForm"): Parameters => {
  const model = VarianceModel.ofParameters(parameters)
  return { ...parameters, ...model.split(model[change].at(model.join(parameters))) }
}

/** Converts the usual form (ω, α, β) to the scale form (σ, a, b). */
export const toScaleForm = (parameters: Parameters): ScaleForm =>
  Coefficients.renamedForScaleForm(changed(parameters, "toScaleForm"))

/** Converts the scale form (σ, a, b) to the usual form (ω, α, β). */
export const fromScaleForm = ({ sigma, a, g, b, ...rest }: ScaleForm): Parameters =>
  changed({ ...rest, omega: sigma, alpha: a, ...(g && { gamma: g }), beta: b }, "fromScaleForm")

/** The parameters that give `factor` times the volatility on the same returns. IGARCH and FIGARCH have no such parameters. */
export const rescale = <P extends Parameters>(parameters: P, factor: number): P => {
  const model = VarianceModel.ofParameters(parameters)
  return { ...parameters, ...model.split(model.rescale.at([...model.join(parameters), factor])) }
}

/** The variance parameters as `[omega, ...alpha, ...gamma, ...beta, …]`, the order of every covariance matrix. */
export const toArray = (parameters: Parameters): Array<number> =>
  Coefficients.keys.flatMap((key) => parameters[key] ?? [])

/**
 * The parameters break a constraint of their variance equation, or belong to another model. `reason` says what to
 * correct.
 */
export class InvalidParameters extends Schema.TaggedError<InvalidParameters>()("InvalidParameters", {
  reason: Schema.String
}) {
  override get message(): string {
    return `The parameters are not valid: ${this.reason}.`
  }
}

/** Whether the parameters are those that their equation has. */
const faultOfLayout = (parameters: Parameters): string | undefined => {
  const { alpha, gamma, beta, delta, xi = [], psi = xi } = parameters
  const name = VarianceModel.nameOf(parameters)
  const equation = equationNamed(name)
  if (equation === undefined) return `model must be one of ${names.join(", ")}`
  if (parameters.premium === undefined ? parameters.inMean !== undefined : !Schema.is(InMean)(parameters.inMean)) {
    return "premium and inMean go together, and inMean must be volatility, variance or log"
  }
  if (equation.lacksAlpha && alpha.length > 0) return `${name} has no alpha, so its list must be empty`
  if (!equation.lacksAlpha && alpha.length === 0) return "alpha needs at least one value"
  if (gamma && gamma.length !== alpha.length) return "gamma needs as many values as alpha"
  if (psi.length !== xi.length) return "psi needs as many values as xi"
  if (!equation.anyOrders && (alpha.length > 1 || beta.length !== 1))
    return `${name} has ${equation.lacksAlpha ? "" : "one alpha and "}one beta`
  const own = Coefficients.keysOf(equation.coefficients, { regressors: 1, factors: 1, shifts: 1 })
  const stranger = Coefficients.keys.find((key) => parameters[key] !== undefined && !own.includes(key))
  if (stranger) return `${name} has no ${stranger}${parameters.model ? "" : '. Name the equation with the key "model"'}`
  const missing = Coefficients.keysOf(equation.coefficients, { regressors: xi.length }).find(
    (key) => parameters[key] === undefined
  )
  if (missing) return `${name} needs ${missing}`
  return delta === undefined || equation.power?.accepts(delta) ? undefined : `delta ${equation.power?.rule}`
}

const faultOf = (parameters: Parameters): string | undefined => {
  const values = [parameters.omega, ...Coefficients.entries(parameters).map(([, value]) => value)]
  if (!values.every(Number.isFinite)) return "each must be a finite number"
  const layoutFault = faultOfLayout(parameters)
  if (layoutFault !== undefined) return layoutFault
  const model = VarianceModel.ofParameters(parameters)
  return model.brokenRule(model.join(parameters)) ?? MeanModel.ofParameters(parameters).brokenRule(parameters)
}

/** Checks the equation's restrictions: for GARCH, ω > 0, α ≥ 0, β ≥ 0 and Σβ < 1. Persistence may reach 1 or more. */
export const validate = (parameters: Parameters): Effect.Effect<Parameters, InvalidParameters> => {
  const reason = faultOf(parameters)
  return reason === undefined ? Effect.succeed(parameters) : Effect.fail(new InvalidParameters({ reason }))
}
