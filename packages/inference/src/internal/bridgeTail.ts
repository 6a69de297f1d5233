/**
 * The law of L = ∫₀¹ |B(r)|² dr for a Brownian bridge B in k dimensions, which for k = 1 is Cramér and von Mises's.
 * L is Σⱼ χ²ₖ/(jπ)², so E exp(sL) = (w/sin w)^(k/2) with w = √(2s), for s under π²/2.
 */

/** The real and imaginary part of log(w/sin w), on the branch that is continuous for s in the first quadrant. */
const logRatio = (real: number, imaginary: number): readonly [number, number] => {
  const size = Math.sqrt(2 * Math.hypot(real, imaginary))
  const angle = Math.atan2(imaginary, real) / 2
  const [u, v] = [size * Math.cos(angle), size * Math.sin(angle)]
  // sin w = (i/2)·exp(−iw)·(1 − exp(2iw)), and the last factor stays in the right half-plane.
  const [x, y] = [1 - Math.exp(-2 * v) * Math.cos(2 * u), -Math.exp(-2 * v) * Math.sin(2 * u)]
  return [Math.log((2 * size) / Math.hypot(x, y)) - v, angle - Math.PI / 2 + u - Math.atan2(y, x)]
}

/** Errors are kept to about exp(−30) of the integrand's size. */
const logPrecision = 30

/** P(L > x) = (1/π)·∫₀^∞ Re[E exp(sL)·exp(−sx)/s] dt along s = c + it, by the midpoint rule. Good to about 1e-12. */
export const bridgeTail = (x: number, k: number): number => {
  const c = Math.min(2.5, 20 / k)
  const atStart = (k / 2) * logRatio(c, 0)[0]
  // Chernoff's bound: below it the integral would be all rounding error.
  if (atStart - c * x < -logPrecision) return 0
  const step = (2 * Math.PI) / (x + k + logPrecision / c)
  let sum = 0
  for (let t = step / 2, logSize = atStart; logSize > atStart - logPrecision; t += step) {
    const [real, imaginary] = logRatio(c, t)
    const phase = (k / 2) * imaginary - t * x
    logSize = (k / 2) * real
    sum += (Math.exp(logSize - c * x) * (c * Math.cos(phase) + t * Math.sin(phase))) / (c * c + t * t)
  }
  return Math.min(1, Math.max(0, (sum * step) / Math.PI))
}
