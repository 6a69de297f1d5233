/** Summaries of simulated figures, with 95% intervals for their Monte Carlo error. */
import type { RandomStream } from "@effect-garch/distributions/RandomStream"
import type { Work } from "@effect-garch/support/Work"
import type { Measured } from "../MonteCarloResult.js"

/** The standard normal's quantile at 0.975. */
export const z95 = 1.959963984540054

/** The standard normal's interquartile range. */
const normalQuartileRange = 1.3489795003921634

export const around = (value: number, standardError: number): Measured => ({
  value,
  interval: [value - z95 * standardError, value + z95 * standardError]
})

/** A share with Wilson's score interval, which stays inside [0, 1]. */
export const share = (count: number, total: number): Measured => {
  const prior = z95 * z95
  const centre = (count + prior / 2) / (total + prior)
  const reach = (z95 * Math.sqrt((count * (total - count)) / total + prior / 4)) / (total + prior)
  return { value: count / total, interval: [Math.max(0, centre - reach), Math.min(1, centre + reach)] }
}

export interface Spread {
  readonly variance: number
  readonly meanSquaredError: number
  /** The variance of the normal law that has the same quartiles. */
  readonly robustVariance: number
}

/** The spread of two or more errors, as a function of how often a resample holds each. They are sorted only once. */
const resampledSpread = (errors: ReadonlyArray<number>): ((counts: Uint32Array) => Spread) => {
  const size = errors.length
  const order = Uint32Array.from(errors.keys()).sort((left, right) => errors[left] - errors[right])
  const sorted = Float64Array.from(order, (index) => errors[index])
  const median = sorted[size >> 1]
  return (counts) => {
    let seen = 0
    let sum = 0
    let squares = 0
    let lowerQuartile = 0
    let upperQuartile = 0
    for (let rank = 0; rank < size; rank++) {
      const count = counts[order[rank]]
      const offset = sorted[rank] - median
      if (seen < 0.25 * size) lowerQuartile = offset
      if (seen <= 0.75 * size) upperQuartile = offset
      seen += count
      sum += count * offset
      squares += count * offset * offset
    }
    const centred = Math.max(0, squares - (sum * sum) / size)
    return {
      variance: centred / (size - 1),
      meanSquaredError: centred / size + (median + sum / size) ** 2,
      robustVariance: ((upperQuartile - lowerQuartile) / normalQuartileRange) ** 2
    }
  }
}

const onceEach = (size: number): Uint32Array => new Uint32Array(size).fill(1)

export const spread = (errors: ReadonlyArray<number>): Spread => resampledSpread(errors)(onceEach(errors.length))

const resamples = 400

/** Two estimators' errors for one parameter, on the same samples. */
export type PairedErrors = readonly [numerator: ReadonlyArray<number>, denominator: ReadonlyArray<number>]

/**
 * Ratios of spreads for each parameter, with percentile intervals from a bootstrap that keeps the pairs together.
 * Estimates are often too heavy-tailed for the delta method.
 */
export function* spreadRatios(
  parameters: ReadonlyArray<PairedErrors>,
  stream: RandomStream
): Work<Array<Record<keyof Spread, Measured | null>>> {
  const size = parameters[0][0].length
  const spreads = parameters.map((pair) => pair.map(resampledSpread))
  const measure = (counts: Uint32Array) => spreads.map((pair) => pair.map((spreadOf) => spreadOf(counts)))
  const resampled: Array<ReturnType<typeof measure>> = []
  const counts = new Uint32Array(size)
  while (resampled.length < resamples) {
    counts.fill(0)
    for (let draw = 0; draw < size; draw++) counts[Math.floor(stream.uniform() * size)]++
    resampled.push(measure(counts))
    yield
  }
  return measure(onceEach(size)).map((observed, parameter) => {
    const ratio = (kind: keyof Spread): Measured | null => {
      const of = ([top, bottom]: ReadonlyArray<Spread>): number => top[kind] / bottom[kind]
      const ratios = Float64Array.from(resampled, (each) => of(each[parameter]))
        .filter(Number.isFinite)
        .sort()
      const tail = Math.floor(0.025 * ratios.length)
      return Number.isFinite(of(observed)) && ratios.length > 0
        ? { value: of(observed), interval: [ratios[tail], ratios[ratios.length - 1 - tail]] }
        : null
    }
    return {
      variance: ratio("variance"),
      meanSquaredError: ratio("meanSquaredError"),
      robustVariance: ratio("robustVariance")
    }
  })
}
