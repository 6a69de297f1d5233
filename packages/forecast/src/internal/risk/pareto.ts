import { sumOf } from "@effect-garch/support/vectors"
import { partition } from "./select.js"

/** A generalised Pareto law of excesses over a threshold: P(X > x) = (1 + shape·x/scale)^(−1/shape). */
export interface Pareto {
  readonly shape: number
  readonly scale: number
}

/** The model gives shocks a finite variance, which a shape of 1/2 or more would deny. */
const MAXIMUM_SHAPE = 0.5

/** The mean of log(1 + θ·x), with one logarithm for each long run of factors, which are taken four at a time. */
const meanLog = (excesses: Float64Array, theta: number): number => {
  let sum = 0
  let product = 1
  let i = 0
  for (; i < excesses.length % 4; i++) product *= 1 + theta * excesses[i]
  for (; i < excesses.length; i += 4) {
    const pair = (1 + theta * excesses[i]) * (1 + theta * excesses[i + 1])
    product *= pair * (1 + theta * excesses[i + 2]) * (1 + theta * excesses[i + 3])
    if (product > 1e200 || product < 1e-200) {
      sum += Math.log(product)
      product = 1
    }
  }
  return (sum + Math.log(product)) / excesses.length
}

/**
 * Zhang and Stephens's (2009) estimate from excesses, which it reorders. With θ = shape/scale, the likelihood is
 * greatest at shape = mean log(1 + θ·x); θ is averaged over a grid, weighted by that profile likelihood. It is as
 * precise as maximum likelihood, needs no iteration, and always covers the largest excess.
 */
export const fitPareto = (excesses: Float64Array): Pareto => {
  const count = excesses.length
  let mean = 0
  let largest = 0
  for (let i = 0; i < count; i++) {
    mean += excesses[i] / count
    if (excesses[i] > largest) largest = excesses[i]
  }
  if (!(mean > 0)) return { shape: 0, scale: 0 }
  const profile = (theta: number): Pareto => {
    const shape = meanLog(excesses, theta)
    return Math.abs(shape) < 1e-8 ? { shape: 0, scale: mean } : { shape, scale: shape / theta }
  }
  // Ties at the threshold can put the first quartile at 0.
  const rank = Math.max(1, Math.round(count / 4))
  const quartile = Math.max(partition(excesses, rank)[rank - 1], mean / 10)
  const points = 20 + Math.floor(Math.sqrt(count))
  const thetas: Array<number> = []
  const logLikelihoods: Array<number> = []
  for (let j = points; j >= 1; j--) {
    const theta = (Math.sqrt(points / (j - 0.5)) - 1) / (3 * quartile) - 1 / largest
    const { shape, scale } = profile(theta)
    if (shape > MAXIMUM_SHAPE) break
    thetas.push(theta)
    logLikelihoods.push(-count * (Math.log(scale) + shape))
  }
  const best = Math.max(...logLikelihoods)
  const weights = logLikelihoods.map((value) => Math.exp(value - best))
  const total = sumOf(weights)
  return profile(thetas.reduce((sum, theta, j) => sum + (theta * weights[j]) / total, 0))
}

/** The excess that is passed with the given probability. */
export const excessAt = ({ shape, scale }: Pareto, probability: number): number =>
  shape === 0 ? -scale * Math.log(probability) : (scale * Math.expm1(-shape * Math.log(probability))) / shape

/** The mean of the excesses beyond a given one. */
export const meanBeyond = ({ shape, scale }: Pareto, excess: number): number => (excess + scale) / (1 - shape)

/**
 * Moves a tail towards the opposite one, as far as their difference could be noise: half way if they agree, and hardly
 * at all if they clearly differ. Both rest on `count` excesses. They are compared at the excess that one in ten passes,
 * where the sampling variance of each is about (1 − 0.1)/(0.1·count) times its squared mean excess.
 */
export const borrowFrom = (own: Pareto, opposite: Pareto, count: number): Pareto => {
  const size = (meanBeyond(own, 0) + meanBeyond(opposite, 0)) / 2
  if (size === 0) return own
  const difference = (excessAt(own, 0.1) - excessAt(opposite, 0.1)) / size
  const noise = (2 * 9) / count
  const weight = (0.5 * noise) / (noise + difference ** 2)
  return {
    shape: own.shape + weight * (opposite.shape - own.shape),
    scale: own.scale + weight * (opposite.scale - own.scale)
  }
}
