/** ARMA(P, Q) in the deviations from the rest of the mean: uₜ = Σ arᵢ·uₜ₋ᵢ + Σ maⱼ·eₜ₋ⱼ + eₜ. */
import { type MeanCoefficients, variables } from "../Coefficients.js"
import { add, type Expression, multiply, negate, subtract } from "../Expression.js"
import type { MeanTerm } from "../MeanTerm.js"

/** The highest order accepted for `ar` or `ma`. */
export const maxOrder = 12

/** How far estimates keep from a unit root. */
const rootMargin = 1e-4

/** 1 − Σ cᵢ·zⁱ is positive at z = 1 and z = −1, and its last coefficient is under 1 in size. That is exact up to order 2. */
const rootSlacks = (c: ReadonlyArray<Expression>): Array<Expression> => {
  if (c.length === 0) return []
  const sumAt = (z: number) => add(...c.map((each, i) => multiply(z ** (i + 1), each)))
  const last = c[c.length - 1]
  const ofLast = [negate(last), last].slice(0, c.length - 1)
  return [sumAt(1), sumAt(-1), ...ofLast].map((value) => subtract(1 - rootMargin, value))
}

/** Whether every root of 1 − Σ cᵢ·zⁱ lies outside the unit circle, by Levinson's recursion run backwards. */
const hasStableRoots = (coefficients: ReadonlyArray<number>): boolean => {
  const last = coefficients.at(-1)
  if (last === undefined) return true
  const rest = coefficients.slice(0, -1)
  return (
    Math.abs(last) < 1 && hasStableRoots(rest.map((c, i) => (c + last * rest[rest.length - 1 - i]) / (1 - last * last)))
  )
}

const brokenRule = ({ ar = [], ma = [] }: MeanCoefficients<number>): string | undefined => {
  if (!hasStableRoots(ar)) return "the roots of ar must lie outside the unit circle"
  return hasStableRoots(ma.map((value) => -value)) ? undefined : "the roots of ma must lie outside the unit circle"
}

export const arma: MeanTerm<readonly [p: number, q: number]> = {
  formOfModel: ({ ar = 0, ma = 0 }) => (ar + ma > 0 ? [ar, ma] : undefined),
  formOfParameters: ({ ar = [], ma = [] }) => (ar.length + ma.length > 0 ? [ar.length, ma.length] : undefined),
  define: ([p, q]) => {
    const [ar, ma] = [variables("ar", p), variables("ma", q)]
    return {
      coefficients: { ...(p > 0 && { ar }), ...(q > 0 && { ma }) },
      onDeviations: ar,
      onShocks: ma,
      slacks: [...rootSlacks(ar), ...rootSlacks(ma.map(negate))],
      brokenRule
    }
  },
  label: (name, [p, q]) => `${q === 0 ? `AR(${p})` : p === 0 ? `MA(${q})` : `ARMA(${p},${q})`}-${name}`
}
