/**
 * Quasi likelihoods: densities f that an estimator maximises without assuming that the shocks follow them.
 *
 * @example
 * ```ts
 * import { QuasiLikelihood } from "effect-garch/distributions"
 *
 * const t4 = QuasiLikelihood.studentT(4)
 * console.log(t4.h(1)) // -5/3
 * ```
 */
import * as Schema from "effect/Schema"
import type { Density } from "./families/Family.js"
import { gaussian as gaussianFamily } from "./families/gaussian.js"
import { generalizedGaussian as generalizedGaussianFamily } from "./families/generalizedGaussian.js"
import { familyOf, labelOf, memberOf, memberSchemas, roundedValuesOf } from "./families/registry.js"
import { skewedT as skewedTFamily } from "./families/skewedT.js"
import { studentT as studentTFamily } from "./families/studentT.js"

const CustomSpec = Schema.Struct({ family: Schema.Literal("custom"), shape: Schema.Null, name: Schema.String })
const MemberSpec = Schema.Union(...memberSchemas, CustomSpec)
const ComponentSpec = Schema.Struct({
  likelihood: MemberSpec,
  /** The member's share w of the mixture's influence function. The weights sum to 1. */
  weight: Schema.Finite,
  /** The factor on the member's log-likelihood: w/|E h₂|, scaled so that the coefficients sum to 1. */
  coefficient: Schema.Finite,
  eta: Schema.Finite
})
const MixtureSpec = Schema.Struct({
  family: Schema.Literal("mixture"),
  shape: Schema.Null,
  components: Schema.Array(ComponentSpec)
})

/** What a result records of a likelihood: plain data that names it. */
export const Spec = Schema.Union(...MemberSpec.members, MixtureSpec)
export type Spec = typeof Spec.Type

/** A density f, through the three functions that every step of the estimator needs. */
export interface QuasiLikelihood extends Density {
  readonly spec: Spec
}

/** Whether a value has the three functions of a quasi likelihood. */
export const isQuasiLikelihood = (value: unknown): value is QuasiLikelihood =>
  typeof value === "object" &&
  value !== null &&
  "spec" in value &&
  ["logDensity", "h", "xhPrime"].every((key) => typeof Reflect.get(value, key) === "function")

/** The standard normal density. */
export const gaussian: QuasiLikelihood = memberOf(gaussianFamily, [])

/**
 * Student's t with unit variance, f ∝ (1 + x²/(ν−2))^(−(ν+1)/2) (the paper's Remark 1). It needs ν > 2: a step that
 * is given any other shape fails with `InvalidLikelihood`.
 */
export const studentT = (shape: number): QuasiLikelihood => memberOf(studentTFamily, [shape])

/**
 * Hansen's skewed t, with mean 0 and variance 1. It needs ν > 2 and a skew λ strictly between −1 and 1. A negative skew
 * makes the left tail the heavy one and puts the mode above 0, and a skew of 0 gives Student's t.
 */
export const skewedT = (shape: number, skew: number): QuasiLikelihood => memberOf(skewedTFamily, [shape, skew])

/**
 * The generalised Gaussian with unit variance, f ∝ exp(−c·|x|^β) with c = (Γ(3/β)/Γ(1/β))^(β/2) (Remark 1). Shape 1
 * is the Laplace density and shape 2 the Gaussian. It needs β > 0, as `studentT` needs ν > 2.
 */
export const generalizedGaussian = (shape: number): QuasiLikelihood => memberOf(generalizedGaussianFamily, [shape])

/** A likelihood of your own. It works in every step, and need not have unit variance: η absorbs its scale. */
export const make = ({
  name,
  ...functions
}: Omit<QuasiLikelihood, "spec"> & { readonly name: string }): QuasiLikelihood => ({
  spec: { family: "custom", shape: null, name },
  ...functions
})

/** One member of a mixture, with its own scale η. */
export interface Component extends Omit<typeof ComponentSpec.Type, "likelihood"> {
  readonly likelihood: QuasiLikelihood
}

/** A weighted sum of log-likelihoods, each at its own scale. It is not a density, and need not be one. */
export interface Mixture extends QuasiLikelihood {
  readonly components: ReadonlyArray<Component>
}

/** Whether a likelihood was made by `mixture`. */
export const isMixture = (likelihood: QuasiLikelihood): likelihood is Mixture => "components" in likelihood

/** log F(x) = Σ cⱼ·(log fⱼ(x/ηⱼ) − log ηⱼ). `mixLikelihoods` chooses the components from residuals. */
export const mixture = (components: ReadonlyArray<Component>): Mixture => {
  const sum = (term: (component: Component) => number): number =>
    components.reduce((total, component) => total + component.coefficient * term(component), 0)
  const describe = ({ likelihood: { spec }, ...rest }: Component): typeof ComponentSpec.Type => ({
    likelihood: spec.family === "mixture" ? { family: "custom", shape: null, name: "mixture" } : spec,
    ...rest
  })
  return {
    spec: { family: "mixture", shape: null, components: components.map(describe) },
    components,
    logDensity: (x) => sum(({ likelihood, eta }) => likelihood.logDensity(x / eta) - Math.log(eta)),
    h: (x) => sum(({ likelihood, eta }) => likelihood.h(x / eta)),
    xhPrime: (x) => sum(({ likelihood, eta }) => likelihood.xhPrime(x / eta))
  }
}

/** A short name, as the command line writes it: `t:4`, `gg:1.2`, `skew-t:7,0.5`, `gaussian`, `mixture`, or a custom one. */
export const label = (spec: Spec): string => {
  const family = familyOf(spec)
  if (family) return labelOf(family, roundedValuesOf(spec))
  return spec.family === "custom" ? spec.name : spec.family
}
