import { excessAt, fitPareto, meanBeyond } from "./pareto.js"
import { smallest } from "./select.js"

/** The law of a sample, from its worst outcomes upwards. */
export interface LowerTail {
  /** The value that a new draw falls below with probability `level`. */
  readonly quantile: (level: number) => number
  /** The mean of the draws below that quantile. */
  readonly mean: (level: number) => number
}

/** How many of n values are smoothed: 100 of 1,000, and a shrinking share of longer samples. */
export const tailCount = (n: number): number => Math.max(1, Math.min(Math.round(n ** (2 / 3)), Math.floor(n / 4)))

/**
 * Estimates a sample's law for levels up to `highestLevel`, and reorders the sample. The i-th smallest of n values
 * stands at level i/(n+1), the chance that a new draw falls below it, with straight lines in between. The smallest
 * values, too few to be trusted one by one, give way to a generalised Pareto law (McNeil and Frey, 2000).
 */
export const lowerTail = (sample: Float64Array, highestLevel: number): LowerTail => {
  const slots = sample.length + 1
  const count = tailCount(sample.length)
  const sorted = smallest(sample, Math.min(sample.length, Math.max(count, Math.floor(highestLevel * slots)) + 1))
  const threshold = sorted[count]
  const thresholdLevel = (count + 1) / slots
  const pareto = fitPareto(sorted.subarray(0, count).map((value) => threshold - value))

  const quantile = (level: number): number => {
    if (level <= thresholdLevel) return threshold - excessAt(pareto, level / thresholdLevel)
    const rank = Math.floor(level * slots)
    if (rank >= sorted.length) return sorted[sorted.length - 1]
    return sorted[rank - 1] + (level * slots - rank) * (sorted[rank] - sorted[rank - 1])
  }

  // The integral of the quantile function up to `level`, over `level`.
  const mean = (level: number): number => {
    if (level <= thresholdLevel) return threshold - meanBeyond(pareto, threshold - quantile(level))
    const rank = Math.floor(level * slots)
    let area = (count + 1) * mean(thresholdLevel)
    for (let i = count + 1; i < rank; i++) area += (sorted[i - 1] + sorted[i]) / 2
    area += ((level * slots - rank) * (sorted[rank - 1] + quantile(level))) / 2
    return area / (level * slots)
  }

  return { quantile, mean }
}
