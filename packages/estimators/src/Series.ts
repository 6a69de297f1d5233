/** Returns that have been checked and standardised once, for every step to share. */

import { copyReturns } from "@effect-garch/garch-model/Observations"
import type { Regressors } from "@effect-garch/garch-model/regressors"
import * as Effect from "effect/Effect"
import { ConstantSeries, ExtremeScale, LooksLikePrices, NonFiniteReturn, TooFewObservations } from "./Errors.js"

/**
 * Checked returns, ready for the estimation steps. Steps work on `standardized` and report in the user's units, so no
 * result depends on those units.
 */
export interface Series {
  /** The returns divided by `unit`. */
  readonly standardized: Float64Array
  /** The returns' standard deviation. */
  readonly unit: number
  /** The mean of `standardized`. */
  readonly mean: number
  /** The autocorrelation at lag 1. */
  readonly autocorrelation: number
  /** The standardised return of an unchanged price. It is 0, unless a constant was subtracted from every return. */
  readonly zero: number
  /** How many returns have exactly that value. */
  readonly zeros: number
  readonly longestZeroRun: number
  /** As they were given. A model names those that it uses. */
  readonly regressors?: Regressors | undefined
  /** Set if the returns are r/f. The regressors of the mean are then divided by these f too. */
  readonly factors?: Float64Array | undefined
}

/** Every way in which `Series.make` can fail. */
export type SeriesError = NonFiniteReturn | TooFewObservations | ConstantSeries | LooksLikePrices | ExtremeScale

/** No model is fitted to fewer returns than this. */
export const minimumLength = 30

/** `repeated` is the value that most often follows itself, if any leads, by Boyer and Moore's majority vote. */
const survey = (values: Float64Array) => {
  let sum = 0
  let lowest = values[0]
  let highest = values[0]
  let repeated = 0
  let lead = 0
  for (let t = 0; t < values.length; t++) {
    const value = values[t]
    sum += value
    if (value < lowest) lowest = value
    if (value > highest) highest = value
    if (t === 0 || value !== values[t - 1]) continue
    if (lead === 0) repeated = value
    lead += value === repeated ? 1 : -1
  }
  return { mean: sum / values.length, lowest, highest, repeated }
}

const countZeros = (values: Float64Array, zero: number) => {
  let zeros = 0
  let longestZeroRun = 0
  for (let t = values.indexOf(zero); t >= 0; t = values.indexOf(zero, t)) {
    const from = t
    while (t < values.length && values[t] === zero) t++
    zeros += t - from
    longestZeroRun = Math.max(longestZeroRun, t - from)
  }
  return { zero, zeros, longestZeroRun }
}

const spread = (values: Float64Array, mean: number) => {
  let squares = 0
  let products = 0
  let previous = 0
  for (let t = 0; t < values.length; t++) {
    const deviation = values[t] - mean
    squares += deviation * deviation
    products += deviation * previous
    previous = deviation
  }
  return { unit: Math.sqrt(squares / values.length), autocorrelation: products / squares }
}

const divide = (values: Float64Array, unit: number): Float64Array => {
  const inverse = 1 / unit
  for (let t = 0; t < values.length; t++) values[t] *= inverse
  return values
}

/** Checks and copies returns, in any units, with any regressors for the variance. */
export const make = (returns: ArrayLike<number>, regressors?: Regressors): Effect.Effect<Series, SeriesError> =>
  Effect.suspend((): Effect.Effect<Series, SeriesError> => {
    const values = copyReturns(returns)
    if (values instanceof NonFiniteReturn) return values
    if (values.length < minimumLength) return new TooFewObservations({ found: values.length, needed: minimumLength })
    const { mean, lowest, highest, repeated } = survey(values)
    const largest = Math.max(highest, -lowest)
    if (highest - lowest <= 1e-9 * largest) return new ConstantSeries({ value: values[0] })
    if (largest > 1e30 || largest < 1e-30) return new ExtremeScale({ largest })
    const { unit, autocorrelation } = spread(values, mean)
    if (lowest > 0 && autocorrelation > 0.8) return new LooksLikePrices({ autocorrelation })
    const standardized = divide(values, unit)
    const exact = countZeros(standardized, 0)
    const shifted = repeated === 0 ? exact : countZeros(standardized, repeated * (1 / unit))
    const { zero, zeros, longestZeroRun } = shifted.zeros > exact.zeros ? shifted : exact
    const series = { standardized, unit, mean: mean / unit, autocorrelation, zero, zeros, longestZeroRun }
    return Effect.succeed(regressors ? { ...series, regressors } : series)
  })
