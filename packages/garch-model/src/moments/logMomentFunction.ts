import { expect, type Law, weightOf } from "../Law.js"

/** While |s·u| stays under this for every centred u, a few moments give E exp(s·u) to all digits. */
const seriesReach = 2
const seriesTerms = 24

/** K(s) = log E exp(s·u), for values u that stand beside a law's shocks. */
export const logMomentFunction = (values: Float64Array, law: Law) => {
  const mean = expect(law, (t) => values[t])
  const series = new Float64Array(seriesTerms)
  let largest = 0
  for (let t = 0; t < values.length; t++) {
    const centred = values[t] - mean
    largest = Math.max(largest, Math.abs(centred))
    for (let k = 0, term = weightOf(law, t); k < seriesTerms && Math.abs(term) > 1e-19; k++) {
      term *= centred
      series[k] += term
    }
  }
  const centredAt = (s: number): number => {
    if (Math.abs(s) * largest > seriesReach) return Math.log(expect(law, (t) => Math.exp(s * (values[t] - mean))))
    let sum = 0
    for (let k = seriesTerms - 1; k >= 0; k--) sum = ((sum + series[k]) * s) / (k + 1)
    return Math.log1p(sum)
  }

  /** Σ K(bʲ) less the mean's share, from s·b⁰ on. Where the terms change slowly, Euler and Maclaurin's formula sums them. */
  const centredSum = (s: number, b: number): number => {
    if (b < 0) return centredSum(s, b * b) + centredSum(s * b, b * b)
    if (b < 0.9) {
      let sum = 0
      for (let at = s; Math.abs(at) > 1e-6; at *= b) sum += centredAt(at)
      return sum
    }
    // ∫ K(s·x)/x over (0, 1], by Gauss and Legendre's rule with six points.
    const nodes = [0.2386191860831969, 0.6612093864662645, 0.932469514203152]
    const weights = [0.467913934572691, 0.3607615730481386, 0.1713244923791704]
    const ratio = (x: number): number => centredAt(s * x) / x
    const integral = nodes.reduce((sum, x, i) => sum + (weights[i] / 2) * (ratio((1 - x) / 2) + ratio((1 + x) / 2)), 0)
    return integral / -Math.log(b) + centredAt(s) / 2 + (centredAt(s / Math.sqrt(b)) - centredAt(s * Math.sqrt(b))) / 12
  }

  return {
    at: (s: number): number => s * mean + centredAt(s),
    /** Σ K(bʲ) over j ≥ 0, for |b| < 1. */
    overPowersOf: (b: number): number => mean / (1 - b) + centredSum(1, b)
  }
}
