/**
 * The sum of pairs' Gaussian log-likelihoods, less what does not depend on the correlation ρ (Pakel, Shephard, Sheppard
 * and Engle, 2021). A pair's day adds −½·[log(1 − ρ²) + (zᵢ² + zⱼ² − 2ρ·zᵢzⱼ)/(1 − ρ²) − zᵢ² − zⱼ²].
 *
 * With share = a/(1 − b), each entry of Q is q̄ + share·x, where xₜ = b·xₜ₋₁ + (1 − b)·(zᵢzⱼ − q̄) averages the surprises.
 * So a pair needs no matrix: it runs down two columns, carrying x and its derivative y in b.
 */
import { entry, type Triangle } from "@effect-garch/support/triangle"
import type { Work } from "@effect-garch/support/Work"
import type { Residuals } from "./dcc.js"

/** The share, and the memory −log(1 − b). The constraints on a and b are a box in these. */
export type Point = readonly [share: number, memory: number]

export const coefficientsAt = ([share, memory]: Point) => ({ a: share * Math.exp(-memory), b: 1 - Math.exp(-memory) })

export interface Evaluation {
  readonly value: number
  readonly gradient: Point
}

/** Which pairs: each asset with the next so many, round a circle. From half the assets on, that is every pair. */
export type Likelihood = (point: Point, neighbours: number) => Work<Evaluation>

/** For each day of an asset: z, 1/√q, and the derivatives of log √q in the share and in b. */
const WIDTH = 4

const fillDiagonal = (days: Float64Array, level: number, share: number, b: number): void => {
  let x = 0
  let y = 0
  for (let at = 0; at < days.length; at += WIDTH) {
    const inverse = 1 / (level + share * x)
    days[at + 1] = Math.sqrt(inverse)
    days[at + 2] = 0.5 * x * inverse
    days[at + 3] = 0.5 * share * y * inverse
    const gap = x - (days[at] * days[at] - level)
    y = b * y + gap
    x -= (1 - b) * gap
  }
}

/** Adds a pair's value and two derivatives to `sums`. One logarithm serves a long run of factors. */
const addPair = (
  sums: Float64Array,
  one: Float64Array,
  other: Float64Array,
  level: number,
  share: number,
  b: number
) => {
  const fading = 1 - b
  let x = 0
  let y = 0
  let product = 1
  let deviance = 0
  let byShare = 0
  let byB = 0
  for (let at = 0; at < one.length; at += WIDTH) {
    const cross = one[at] * other[at]
    const squares = one[at] * one[at] + other[at] * other[at]
    const scale = one[at + 1] * other[at + 1]
    const rho = (level + share * x) * scale
    const determinant = 1 - rho * rho
    const inverse = 1 / determinant
    const distance = (squares - 2 * rho * cross) * inverse
    const slope = (rho + cross - rho * distance) * inverse
    deviance += distance - squares
    byShare += slope * (x * scale - rho * (one[at + 2] + other[at + 2]))
    byB += slope * (share * y * scale - rho * (one[at + 3] + other[at + 3]))
    product *= determinant
    if (product < 1e-250) {
      deviance += Math.log(product)
      product = 1
    }
    y = b * y + (x - (cross - level))
    x = b * x + fading * (cross - level)
  }
  sums[0] -= 0.5 * (deviance + Math.log(product))
  sums[1] += byShare
  sums[2] += byB
}

/** The mean over the pairs, with the assets round the circle in `order`. It holds four numbers for each day and asset. */
export const pairwiseLikelihood = (
  residuals: Residuals,
  target: Triangle,
  order: ReadonlyArray<number>
): Likelihood => {
  const count = order.length
  const columns = order.map((asset) => {
    const days = new Float64Array(WIDTH * residuals[asset].length)
    for (let t = 0; t < residuals[asset].length; t++) days[WIDTH * t] = residuals[asset][t]
    return days
  })
  return function* (point, neighbours) {
    const [share] = point
    const { b } = coefficientsAt(point)
    for (const [i, days] of columns.entries()) fillDiagonal(days, entry(target, order[i], order[i]), share, b)
    const sums = new Float64Array(3)
    let pairs = 0
    for (let i = 0; i < count; i++) {
      // Across an even circle, two assets are each other's furthest neighbour. Only the first takes the pair.
      const furthest = Math.min(neighbours, (2 * i < count ? count : count - 1) >> 1)
      for (let step = 1; step <= furthest; step++, pairs++) {
        const j = (i + step) % count
        addPair(sums, columns[i], columns[j], entry(target, order[i], order[j]), share, b)
      }
      yield
    }
    return { value: sums[0] / pairs, gradient: [sums[1] / pairs, (sums[2] * (1 - b)) / pairs] }
  }
}
