/**
 * The sum of pairs' Gaussian log-likelihoods, less what does not depend on the correlation ρ (Pakel, Shephard, Sheppard
 * and Engle, 2021). A pair's day adds −½·[log(1 − ρ²) + (zᵢ² + zⱼ² − 2ρ·zᵢzⱼ)/(1 − ρ²) − zᵢ² − zⱼ²].
 *
 * Each entry of Q is q̄ + share·x, where xₜ = b·xₜ₋₁ + (1 − b)·uₜ₋₁ averages the surprises u = zᵢzⱼ − q̄. With asymmetry,
 * u moves by the fraction `tilt` towards (nᵢnⱼ − n̄)/δ. So a pair needs no matrix: it runs down two columns, carrying x,
 * its derivative y in b, and its derivative v in the tilt.
 */
import { entry, type Triangle } from "@effect-garch/support/triangle"
import type { Work } from "@effect-garch/support/Work"
import type { Residuals } from "./dcc.js"

/**
 * The share (a + δg)/(1 − b), the memory −log(1 − b) and, with asymmetry, the tilt δg/(a + δg). The constraints on a, b and
 * g are a box in these.
 */
export type Point = ReadonlyArray<number>

export interface Asymmetry {
  /** N̄. */
  readonly target: Triangle
  /** The largest eigenvalue of Q̄⁻¹N̄. */
  readonly delta: number
}

export const coefficientsAt = ([share, memory, tilt = 0]: Point, asymmetry?: Asymmetry) => {
  const fading = Math.exp(-memory)
  const symmetric = { a: share * (1 - tilt) * fading, b: 1 - fading }
  return asymmetry ? { ...symmetric, g: (share * tilt * fading) / asymmetry.delta } : symmetric
}

export interface Evaluation {
  readonly value: number
  readonly gradient: Point
}

/**
 * `neighbours` says which pairs: each asset with the next so many, round a circle. From half the assets on, that is every
 * pair. `scores` is filled with each day's part of the gradient.
 */
export type Likelihood = (point: Point, neighbours: number, scores?: ReadonlyArray<Float64Array>) => Work<Evaluation>

/** What one pass has in common. An asset's day is `width` numbers: z, 1/√q, and the derivatives of log √q. */
interface Pass {
  readonly share: number
  readonly b: number
  readonly tilt: number
  /** 1/δ, or 0 without asymmetry. */
  readonly fallWeight: number
  readonly width: number
  /** The value, and its derivatives in the share, in b and in the tilt. */
  readonly sums: Float64Array
  readonly scores: ReadonlyArray<Float64Array> | undefined
}

const fillDiagonal = (pass: Pass, days: Float64Array, level: number, fallLevel: number): void => {
  const { share, b, tilt, fallWeight, width } = pass
  let x = 0
  let y = 0
  let v = 0
  for (let at = 0; at < days.length; at += width) {
    const inverse = 1 / (level + share * x)
    days[at + 1] = Math.sqrt(inverse)
    days[at + 2] = 0.5 * x * inverse
    days[at + 3] = 0.5 * share * y * inverse
    let surprise = days[at] * days[at] - level
    if (fallWeight > 0) {
      days[at + 4] = 0.5 * share * v * inverse
      const byTilt = fallWeight * (Math.min(days[at], 0) ** 2 - fallLevel) - surprise
      surprise += tilt * byTilt
      v = b * v + (1 - b) * byTilt
    }
    y = b * y + (x - surprise)
    x = b * x + (1 - b) * surprise
  }
}

/** Adds a pair's value and derivatives to the pass. One logarithm serves a long run of factors. */
const addPair = (pass: Pass, one: Float64Array, other: Float64Array, level: number, fallLevel: number): void => {
  const { share, b, tilt, fallWeight, width, sums, scores } = pass
  const fading = 1 - b
  let x = 0
  let y = 0
  let v = 0
  let product = 1
  let deviance = 0
  let sumByShare = 0
  let sumByB = 0
  let sumByTilt = 0
  for (let at = 0, day = 0; at < one.length; at += width, day++) {
    const cross = one[at] * other[at]
    const squares = one[at] * one[at] + other[at] * other[at]
    const scale = one[at + 1] * other[at + 1]
    const rho = (level + share * x) * scale
    const determinant = 1 - rho * rho
    const inverse = 1 / determinant
    const distance = (squares - 2 * rho * cross) * inverse
    const slope = (rho + cross - rho * distance) * inverse
    const byShare = slope * (x * scale - rho * (one[at + 2] + other[at + 2]))
    const byB = slope * (share * y * scale - rho * (one[at + 3] + other[at + 3]))
    deviance += distance - squares
    sumByShare += byShare
    sumByB += byB
    if (scores !== undefined) {
      scores[0][day] += byShare
      scores[1][day] += byB
    }
    product *= determinant
    if (product < 1e-250) {
      deviance += Math.log(product)
      product = 1
    }
    let surprise = cross - level
    if (fallWeight > 0) {
      const byTilt = slope * (share * v * scale - rho * (one[at + 4] + other[at + 4]))
      sumByTilt += byTilt
      if (scores !== undefined) scores[2][day] += byTilt
      const towardsFalls = fallWeight * (Math.min(one[at], 0) * Math.min(other[at], 0) - fallLevel) - surprise
      surprise += tilt * towardsFalls
      v = b * v + fading * towardsFalls
    }
    y = b * y + (x - surprise)
    x = b * x + fading * surprise
  }
  sums[0] -= 0.5 * (deviance + Math.log(product))
  sums[1] += sumByShare
  sums[2] += sumByB
  sums[3] += sumByTilt
}

/** The mean over the pairs, with the assets round the circle in `order`. It holds a few numbers for each day and asset. */
export const pairwiseLikelihood = (
  residuals: Residuals,
  target: Triangle,
  order: ReadonlyArray<number>,
  asymmetry?: Asymmetry
): Likelihood => {
  const count = order.length
  const [width, fallWeight] = asymmetry ? [5, 1 / asymmetry.delta] : [4, 0]
  const columns = order.map((asset) => {
    const days = new Float64Array(width * residuals[asset].length)
    for (let t = 0; t < residuals[asset].length; t++) days[width * t] = residuals[asset][t]
    return days
  })
  const levelsOf = (i: number, j: number) =>
    [entry(target, order[i], order[j]), asymmetry ? entry(asymmetry.target, order[i], order[j]) : 0] as const
  return function* (point, neighbours, scores) {
    const [share, , tilt = 0] = point
    const { b } = coefficientsAt(point)
    const pass = { share, b, tilt, fallWeight, width, sums: new Float64Array(4), scores }
    for (const [i, days] of columns.entries()) fillDiagonal(pass, days, ...levelsOf(i, i))
    let pairs = 0
    for (let i = 0; i < count; i++) {
      // Across an even circle, two assets are each other's furthest neighbour. Only the first takes the pair.
      const furthest = Math.min(neighbours, (2 * i < count ? count : count - 1) >> 1)
      for (let step = 1; step <= furthest; step++, pairs++) {
        const j = (i + step) % count
        addPair(pass, columns[i], columns[j], ...levelsOf(i, j))
      }
      yield
    }
    const factors = [1, 1 - b, 1].map((byCoordinate) => byCoordinate / pairs)
    for (const [k, days] of scores?.entries() ?? []) days.set(days.map((score) => score * factors[k]))
    return { value: pass.sums[0] / pairs, gradient: point.map((_, k) => pass.sums[k + 1] * factors[k]) }
  }
}
