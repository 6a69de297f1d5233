import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { methodOf } from "@effect-garch/pipeline/methods/registry"
import { borrowFrom, excessAt, fitPareto, meanBeyond, type Pareto } from "./pareto.js"
import { smallest } from "./select.js"
import { shrinkageOf } from "./typicalTail.js"

/** The law of a sample, from its worst outcomes upwards. */
export interface LowerTail {
  /** The value that a new draw falls below with probability `level`. */
  readonly quantile: (level: number) => number
  /** The mean of the draws below that quantile. */
  readonly mean: (level: number) => number
}

/** How many of n values are smoothed: 100 of 1,000, and a shrinking share of longer samples. */
const tailCount = (n: number): number => Math.max(1, Math.min(Math.round(n ** (2 / 3)), Math.floor(n / 4)))

/** The law of the first `count` values' distances below the next. */
const paretoBelow = (lowest: Float64Array, count: number): Pareto => {
  const excesses = new Float64Array(count)
  for (let i = 0; i < count; i++) excesses[i] = lowest[count] - lowest[i]
  return fitPareto(excesses)
}

/**
 * Estimates a sample's law for levels up to `highestLevel`. The i-th smallest of n values
 * stands at level i/(n+1), the chance that a new draw falls below it, with straight lines in between. The smallest
 * values, too few to be trusted one by one, give way to a generalised Pareto law (McNeil and Frey, 2000).
 * With `borrow`, that law also learns from the largest values, as far as the two tails look alike.
 */
export const lowerTail = (sample: Float64Array, highestLevel: number, { borrow = false } = {}): LowerTail => {
  const slots = sample.length + 1
  const count = tailCount(sample.length)
  const lowest = smallest(sample, Math.min(sample.length, Math.max(count, Math.floor(highestLevel * slots)) + 1))
  // Only levels above the threshold need the values in order.
  if (lowest.length > count + 1) lowest.sort()
  const threshold = lowest[count]
  const thresholdLevel = (count + 1) / slots
  const own = paretoBelow(lowest, count)
  const pareto = borrow ? borrowFrom(own, paretoBelow(smallest(sample, count + 1, -1), count), count) : own

  const quantile = (level: number): number => {
    if (level <= thresholdLevel) return threshold - excessAt(pareto, level / thresholdLevel)
    const rank = Math.floor(level * slots)
    if (rank >= lowest.length) return lowest[lowest.length - 1]
    return lowest[rank - 1] + (level * slots - rank) * (lowest[rank] - lowest[rank - 1])
  }

  // The integral of the quantile function up to `level`, over `level`.
  const mean = (level: number): number => {
    if (level <= thresholdLevel) return threshold - meanBeyond(pareto, threshold - quantile(level))
    const rank = Math.floor(level * slots)
    let area = (count + 1) * mean(thresholdLevel)
    for (let i = count + 1; i < rank; i++) area += (lowest[i - 1] + lowest[i]) / 2
    area += ((level * slots - rank) * (lowest[rank - 1] + quantile(level))) / 2
    return area / (level * slots)
  }

  return { quantile, mean }
}

export interface Risk {
  readonly valueAtRisk: number
  readonly expectedShortfall: number
}

/** How a method's residuals, or any sample about 0 that stands in for them, become a law up to `highestLevel`. */
export const shockLawUnder =
  (method: FitResult["method"]) =>
  (sample: Float64Array, highestLevel: number): LowerTail => {
    const own = lowerTail(sample, highestLevel, { borrow: !methodOf({ method }).usesLowerTailAlone })
    const shrunk = shrinkageOf(method, sample)
    return {
      quantile: (level) => shrunk.quantile(own.quantile(level), level),
      mean: (level) => shrunk.mean(own.mean(level), 0, level)
    }
  }

/** The law of a fit's shocks up to `highestLevel`. */
export const shockLaw = (fit: Pick<FitResult, "method" | "residuals">, highestLevel: number): LowerTail =>
  shockLawUnder(fit.method)(fit.residuals, highestLevel)

/** The risk of a draw from a law. Losses are positive. */
export const riskOf = (law: LowerTail, level: number): Risk => ({
  valueAtRisk: -law.quantile(level),
  expectedShortfall: -law.mean(level)
})

/** The risk of a return with this mean and variance, from that of its standardised shock. */
export const riskOfReturn = (shock: Risk, mean: number, variance: number): Risk => ({
  valueAtRisk: Math.sqrt(variance) * shock.valueAtRisk - mean,
  expectedShortfall: Math.sqrt(variance) * shock.expectedShortfall - mean
})
