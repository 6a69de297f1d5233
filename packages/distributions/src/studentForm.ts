import { logGamma } from "@effect-garch/support/special"

/**
 * Student's t, skewed or not, as log f = constant − factor·log(1 + (x − mode)²/spread), where the spread is `left` below
 * the mode and `right` above it.
 */
export interface StudentForm {
  readonly constant: number
  readonly factor: number
  readonly mode: number
  readonly left: number
  readonly right: number
}

/** Hansen's (1994) skewed t: a t whose left half is stretched by 1 − λ and right half by 1 + λ, then standardised. */
export const studentForm = (shape: number, skew: number): StudentForm => {
  const spread = shape - 2
  const logPeak = logGamma((shape + 1) / 2) - logGamma(shape / 2) - 0.5 * Math.log(Math.PI * spread)
  const mean = (4 * skew * Math.exp(logPeak) * spread) / (shape - 1)
  const variance = 1 + 3 * skew * skew - mean * mean
  return {
    constant: logPeak + 0.5 * Math.log(variance),
    factor: (shape + 1) / 2,
    mode: 0 - mean / Math.sqrt(variance),
    left: (spread * (1 - skew) ** 2) / variance,
    right: (spread * (1 + skew) ** 2) / variance
  }
}

/** Each takes two gamma functions, and a pool is ranked in every fit. */
const known = new WeakMap<object, StudentForm>()

/** The form of the likelihood that a spec names, if it is one of these. */
export const studentFormOf = (spec: {
  readonly family: string
  readonly shape: number | null
  readonly skew?: number
}): StudentForm | undefined => {
  if (spec.shape === null || (spec.family !== "student-t" && spec.family !== "skewed-t")) return undefined
  if (!known.has(spec)) known.set(spec, studentForm(spec.shape, spec.skew ?? 0))
  return known.get(spec)
}
