/**
 * The transformed stable law: sign(S)·√|S|, centred and scaled, where S is strictly stable of index α in (1, 2) with
 * characteristic function exp(−|t|^α·exp(−iθ·sign t)) and θ = (α − 2)π/4, half the greatest skew to the right.
 *
 * The root doubles the tail index to 2α, which gives a variance and no fourth moment, and splits the mode in two.
 */
import { logGamma } from "@effect-garch/support/special"
import type { Law } from "./laws.js"
import { expectation } from "./quadrature.js"

const gamma = (x: number): number => Math.exp(logGamma(x))

/** The density of S for large s, by its asymptotic series in s^(−α). */
const tailDensity = (s: number, index: number, angle: number): number => {
  let sum = 0
  for (let k = 1; k <= 20; k++) {
    const size = Math.exp(logGamma(k * index + 1) - logGamma(k + 1) - (k * index + 1) * Math.log(s))
    sum -= (-1) ** k * size * Math.sin(k * ((Math.PI * index) / 2 + angle))
  }
  return sum / Math.PI
}

/** The density of S for moderate s ≥ 0, by Fourier inversion along the ray t = r·exp(−iφ), on which both factors decay. */
const centralDensity = (s: number, index: number, angle: number): number => {
  const ray = (Math.PI / 2 - angle) / (2 * index)
  const turn = angle + index * ray
  const step = 1 / 16
  let sum = 0
  for (let u = -36; u < 5; u += step) {
    const r = Math.exp(u)
    const power = Math.exp(index * u)
    const decay = s * r * Math.sin(ray) + power * Math.cos(turn)
    sum += r * Math.exp(-decay) * Math.cos(power * Math.sin(turn) - s * r * Math.cos(ray) - ray)
  }
  return (sum * step) / Math.PI
}

export const transformedStable = (index: number): Law => {
  const angle = ((index - 2) * Math.PI) / 4
  // E sign(S)·√|S| and E|S|, from the fractional moments of a strictly stable law.
  const mean = Math.sqrt(2 / Math.PI) * gamma(1 - 0.5 / index) * Math.sin((0.5 * angle) / index)
  const meanSquare = (2 / Math.PI) * gamma(1 - 1 / index) * Math.cos(angle / index)
  const deviation = Math.sqrt(meanSquare - mean * mean)
  const density = (x: number): number => {
    const root = mean + deviation * x
    const s = root * root
    return 2 * deviation * Math.abs(root) * (s > 20 ? tailDensity : centralDensity)(s, index, Math.sign(root) * angle)
  }
  return {
    // The density falls to 0 between the modes, so the information is infinite and there is no regular MLE.
    density: null,
    tailIndex: 2 * index,
    expect: expectation(density, { kink: -mean / deviation, step: 1 / 16 }),
    // Chambers, Mallows and Stuck's method.
    draw: (stream) => {
      const u = Math.PI * (stream.uniform() - 0.5)
      const exponential = -Math.log(stream.uniform())
      const s =
        (Math.sin(index * u + angle) / Math.cos(u) ** (1 / index)) *
        (Math.cos(u - index * u - angle) / exponential) ** (1 / index - 1)
      return (Math.sign(s) * Math.sqrt(Math.abs(s)) - mean) / deviation
    }
  }
}
