import { familyOf, invalidShapeOf } from "@effect-garch/distributions/families/registry"
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import * as Effect from "effect/Effect"
import { InvalidLikelihood } from "./Errors.js"

/** A wrong derivative would lead Newton's method to a wrong point, so a custom likelihood is probed first. */
const faultOfFunctions = ({ logDensity, h, xhPrime }: QuasiLikelihood.QuasiLikelihood): string | undefined => {
  const step = 1e-5
  const agrees = (derivative: (x: number) => number, fn: (x: number) => number, x: number): boolean =>
    Math.abs((fn(x * (1 + step)) - fn(x * (1 - step))) / (2 * step) - derivative(x)) <=
    1e-4 * Math.abs(derivative(x)) + 1e-8 * (1 + Math.abs(fn(x)))
  try {
    if (!Number.isFinite(logDensity(0))) return "logDensity(0) is not finite"
    for (const x of [0.137, -0.371, 0.893, -1.131, 2.713, -3.917]) {
      if (![logDensity(x), h(x), xhPrime(x)].every(Number.isFinite)) return `its functions are not finite at ${x}`
      if (!agrees(h, logDensity, x)) return `h is not x times the derivative of logDensity at ${x}`
      if (!agrees(xhPrime, h, x)) return `xhPrime is not x times the derivative of h at ${x}`
    }
    return undefined
  } catch (cause) {
    return `it threw ${String(cause)}`
  }
}

const faultOf = (likelihood: QuasiLikelihood.QuasiLikelihood): string | undefined => {
  if (QuasiLikelihood.isMixture(likelihood)) {
    const { components } = likelihood
    if (components.length === 0 || !components.every(({ coefficient, eta }) => coefficient > 0 && eta > 0)) {
      return "it needs components, each with a positive coefficient and eta"
    }
    return components.map((component) => faultOf(component.likelihood)).find((fault) => fault !== undefined)
  }
  if (familyOf(likelihood.spec) === undefined) return faultOfFunctions(likelihood)
  const invalid = invalidShapeOf(likelihood.spec)
  return invalid && `its ${invalid.name} must be ${invalid.rule}`
}

/** The error for the first likelihood that cannot be evaluated and differentiated. */
export const findInvalid = (
  likelihoods: ReadonlyArray<QuasiLikelihood.QuasiLikelihood>
): InvalidLikelihood | undefined => {
  if (likelihoods.length === 0) return new InvalidLikelihood({ likelihood: "pool", reason: "it is empty" })
  for (let i = 0; i < likelihoods.length; i++) {
    const reason = faultOf(likelihoods[i])
    if (reason) return new InvalidLikelihood({ likelihood: QuasiLikelihood.label(likelihoods[i].spec), reason })
  }
  return undefined
}

export const checkLikelihoods = (
  likelihoods: ReadonlyArray<QuasiLikelihood.QuasiLikelihood>
): Effect.Effect<void, InvalidLikelihood> => findInvalid(likelihoods) ?? Effect.void
