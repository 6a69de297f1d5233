/**
 * The typical distribution of shocks, towards which `auto` shrinks that of a short sample: Student's t with 4 degrees
 * of freedom. Quantiles are averaged, so the value at risk, the expected shortfall and the paths all move alike.
 */
import { cappedMean } from "@effect-garch/garch-model/crashes"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { methodOf } from "@effect-garch/pipeline/methods/registry"

/** From this many residuals on, shrinking gains nothing. */
const LONG_SAMPLE = 1000
/** Shocks out of sample are a little larger than the residuals. */
const WIDENING = 1.03

/** t₄ has a variance of 2, and a quantile function in closed form (Shaw, 2006). */
const quantileOfT4 = (level: number): number => {
  const root = Math.sqrt(4 * Math.max(level * (1 - level), Number.MIN_VALUE))
  return Math.sign(level - 0.5) * 2 * Math.sqrt(Math.max(0, Math.cos(Math.acos(root) / 3) / root - 1))
}

/** The integral of that function from 0 to `level`. */
const areaOfT4 = (level: number): number => -0.5 * (1 + quantileOfT4(level) ** 2 / 4) ** -1.5

/** Each function takes the sample's own figure, and gives the shrunk one. */
export interface Shrinkage {
  readonly quantile: (own: number, level: number) => number
  /** For the mean of the outcomes between two levels. */
  readonly mean: (own: number, from: number, to: number) => number
}

const none: Shrinkage = { quantile: (own) => own, mean: (own) => own }

/** For a sample of shocks about 0. The typical distribution has a weight of 0.78 for 80 of them, and 0.42 for 250. */
export const shrinkageOf = (method: FitResult["method"], sample: Float64Array): Shrinkage => {
  if (!methodOf({ method }).shrinksTail || sample.length >= LONG_SAMPLE) return none
  const weight = (1 - sample.length / LONG_SAMPLE) ** 3
  const scale = WIDENING * Math.sqrt(cappedMean(sample.map((value) => value * value)) / 2)
  const blend = (own: number, typical: number): number => own + weight * (scale * typical - own)
  return {
    quantile: (own, level) => blend(own, quantileOfT4(level)),
    mean: (own, from, to) => blend(own, (areaOfT4(to) - areaOfT4(from)) / (to - from))
  }
}

/** For paths that draw whole days: each shock stands for all the levels of its rank. */
export const shrinkShocks = (method: FitResult["method"], shocks: Float64Array): Float64Array => {
  const shrinkage = shrinkageOf(method, shocks)
  if (shrinkage === none) return shocks
  const shrunk = shocks.slice()
  for (const [rank, day] of Array.from(shocks.keys())
    .sort((s, t) => shocks[s] - shocks[t])
    .entries()) {
    shrunk[day] = shrinkage.mean(shocks[day], rank / shocks.length, (rank + 1) / shocks.length)
  }
  return shrunk
}
