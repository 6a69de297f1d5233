/** A numerical check that a quasi likelihood identifies the scale (the paper's Lemma 2) and is coded consistently. */
import { withoutSkew } from "@effect-garch/distributions/families/registry"
import { isMixture, mixture, type QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"

/** One way in which a likelihood fails the check, at the first point where it was seen. */
export interface LikelihoodViolation {
  /** The last four are Lemma 2's conditions, in its order. */
  readonly _tag:
    | "NotFinite"
    | "WrongH"
    | "WrongXhPrime"
    | "PositiveH"
    | "NotDecreasing"
    | "NotPowerBounded"
    | "TailTooHeavy"
  readonly x: number
  readonly message: string
}

/** The outcome of `checkLikelihood`. */
export interface LikelihoodCheck {
  /** Empty when the likelihood passes. */
  readonly violations: ReadonlyArray<LikelihoodViolation>
  /** Lemma 2's least p: the shocks need p finite moments for consistency, and 2p for normality. `null` if none does. */
  readonly momentOrder: number | null
}

/** Both signs of 10^from to 10^to, on a logarithmic grid that avoids round numbers, where kinks tend to lie. */
const grid = (from: number, to: number): ReadonlyArray<number> =>
  Array.from({ length: 32 * (to - from) }, (_, index) => 10 ** (from + (index + 0.37) / 32)).flatMap((x) => [x, -x])

const withoutThrowing =
  (fn: (x: number) => number) =>
  (x: number): number => {
    try {
      return fn(x)
    } catch {
      return Number.NaN
    }
  }

/** Whether `derivative` is x·fn′(x), against a central difference in log |x| and allowing for its rounding error. */
const isLogDerivative = (derivative: (x: number) => number, fn: (x: number) => number, x: number): boolean => {
  const step = 1e-5
  const difference = (fn(x * Math.exp(step)) - fn(x * Math.exp(-step))) / (2 * step)
  return Math.abs(derivative(x) - difference) <= 1e-5 * Math.abs(difference) + 1e-9 * (1 + Math.abs(fn(x)))
}

/** Each half of a skewed density is a stretched half of the symmetric one, so about its mode it has the signs of that. */
const aboutMode = (likelihood: QuasiLikelihood): QuasiLikelihood => {
  if (isMixture(likelihood)) {
    return mixture(likelihood.components.map((each) => ({ ...each, likelihood: aboutMode(each.likelihood) })))
  }
  return withoutSkew(likelihood.spec) ?? likelihood
}

/**
 * Checks, on a grid from 10⁻⁴ to 10⁶ on both sides of 0, that `h` and `xhPrime` are the derivatives of `logDensity`, and
 * Lemma 2's conditions: h ≤ 0; x·h′ < 0; h and x·h′ vanish at 0 and grow no faster than a power; h ends below −1.
 * Passing is strong evidence, not a proof, and the conditions are sufficient, not necessary.
 *
 * A skewed t has h > 0 between 0 and its mode, so the two conditions on signs are checked about the mode. η then exists
 * under any law, but is not proved unique: each fit checks that its own η is a maximum.
 *
 * @example
 * ```ts
 * checkLikelihood(QuasiLikelihood.studentT(4)) // { violations: [], momentOrder: 0 }
 * ```
 */
export const checkLikelihood = (likelihood: QuasiLikelihood): LikelihoodCheck => {
  const [logDensity, h, xhPrime] = [likelihood.logDensity, likelihood.h, likelihood.xhPrime].map(withoutThrowing)
  const centred = aboutMode(likelihood)
  const [centredH, centredXhPrime] = [centred.h, centred.xhPrime].map(withoutThrowing)
  // Residuals fall in the body. Beyond it a density may underflow harmlessly, so only h is examined there.
  const body = grid(-4, 1.5)
  const far = grid(5, 6)
  const isFiniteAt = (x: number): boolean => [logDensity, h, xhPrime].every((fn) => Number.isFinite(fn(x)))
  const finiteBody = body.filter(isFiniteAt)
  const size = (x: number): number => Math.max(Math.abs(h(x)), Math.abs(xhPrime(x)))
  const growth = (x: number): number => Math.log2(size(2 * x) / size(x))
  const isPowerLike = (x: number): boolean => growth(x) <= 1.1 * Math.abs(growth(x / 100)) + 0.1

  const conditions: ReadonlyArray<readonly [LikelihoodViolation["_tag"], number | undefined, string]> = [
    ["NotFinite", [0, ...body].find((x) => !isFiniteAt(x)), "logDensity, h and xhPrime must give finite numbers"],
    [
      "WrongH",
      finiteBody.find((x) => !isLogDerivative(h, logDensity, x)),
      "h must be x times the derivative of logDensity"
    ],
    [
      "WrongXhPrime",
      finiteBody.find((x) => !isLogDerivative(xhPrime, h, x)),
      "xhPrime must be x times the derivative of h"
    ],
    ["PositiveH", grid(-4, 6).find((x) => centredH(x) > 0), "h must not be positive: the density must peak at 0"],
    [
      "NotDecreasing",
      finiteBody.find((x) => centredXhPrime(x) >= 0) ?? grid(1, 6).find((x) => centredXhPrime(x) > 0),
      "xhPrime must be negative away from 0"
    ],
    [
      "NotPowerBounded",
      size(0) > 0 ? 0 : far.find((x) => !isPowerLike(x)),
      "h and xhPrime must vanish at 0 and grow no faster than a power of x"
    ],
    ["TailTooHeavy", far.find((x) => h(x) >= -1), "h must end below -1: the tails must fall faster than 1/|x|"]
  ]
  const violations = conditions.flatMap(([_tag, x, rule]) =>
    x === undefined ? [] : [{ _tag, x, message: `${rule}. This fails at x = ${Number(x.toPrecision(3))}.` }]
  )
  const order = Math.max(0, growth(1e6), growth(-1e6))
  return { violations, momentOrder: far.every(isPowerLike) ? Number(order.toFixed(3)) : null }
}
