/**
 * The special functions that `fit` needs. Those of @stdlib, which the tests hold these to, would add over 30 kB to a
 * browser bundle after compression.
 */

/** B₂ₖ/(2k(2k − 1)) for the Bernoulli numbers B₂ to B₂₀. */
const STIRLING = [
  1 / 12,
  -1 / 360,
  1 / 1260,
  -1 / 1680,
  1 / 1188,
  -691 / 360360,
  1 / 156,
  -3617 / 122400,
  43867 / 244188,
  -174611 / 125400
]

/** From here on, the first term that is left out of Stirling's series is below rounding error. */
const STIRLING_HOLDS_FROM = 7

/** log Γ(x) for x ≥ 0, by Stirling's series after Γ(x) = Γ(x + 1)/x has carried x far enough. */
export const logGamma = (x: number): number => {
  if (!(x >= 0)) return Number.NaN
  if (x === 1 || x === 2) return 0
  if (x === Infinity) return x
  let z = x
  let product = 1
  for (; z < STIRLING_HOLDS_FROM; z++) product *= z
  const series = STIRLING.reduceRight((sum, coefficient) => coefficient + sum / (z * z), 0) / z
  return (z - 0.5) * (Math.log(z) - 1) - Math.log(product) + (0.5 * (Math.log(2 * Math.PI) - 1) + series)
}

const LOG_GAMMA_OF_HALF = logGamma(0.5)

/**
 * The regularised upper incomplete gamma function Q(a, x), with its relative precision kept far into the tail: by the
 * power series of 1 − Q below x = a + 1, and by Legendre's continued fraction above.
 */
export const upperGamma = (a: number, x: number): number => {
  if (x <= 0) return 1
  if (x === Infinity) return 0
  const factor = Math.exp(a * Math.log(x) - x - (a === 0.5 ? LOG_GAMMA_OF_HALF : logGamma(a)))
  if (x < a + 1) {
    let sum = 0
    for (let k = 1, term = 1 / a; term > 0.5 * Number.EPSILON * sum; term *= x / (a + k++)) sum += term
    return 1 - factor * sum
  }
  // Lentz's method: each convergent is the one before, times a ratio of numerators and one of denominators.
  let numerators = Infinity
  let denominators = 1 / (x + 1 - a)
  let fraction = denominators
  for (let k = 1, ratio = 0; Math.abs(ratio - 1) > 2 * Number.EPSILON; k++) {
    const above = k * (a - k)
    const beside = x + 1 - a + 2 * k
    numerators = beside + above / numerators
    denominators = 1 / (beside + above * denominators)
    ratio = numerators * denominators
    fraction *= ratio
  }
  return factor * fraction
}

/** The standard normal distribution function Φ. */
export const normalCdf = (z: number): number => {
  const tail = upperGamma(0.5, (z * z) / 2) / 2
  return z < 0 ? tail : 1 - tail
}

/** Newton's method has converged after this many steps for any p from 1e-300 up. */
const NEWTON_STEPS = 8

/** Φ⁻¹(p), by Newton's method on log Φ. That is concave, so steps from the left of the root never pass it. */
export const normalQuantile = (p: number): number => {
  if (p > 0.5) return -normalQuantile(1 - p)
  if (p === 0.5) return 0
  let z = -Math.sqrt(-2 * Math.log(p))
  for (let step = 0; step < NEWTON_STEPS && Number.isFinite(z); step++) {
    const cdf = normalCdf(z)
    z += Math.log(p / cdf) * (cdf / Math.exp((-z * z) / 2)) * Math.sqrt(2 * Math.PI)
  }
  return z
}
