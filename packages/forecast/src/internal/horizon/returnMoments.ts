/**
 * The mean and variance of coming returns, and of their sums. Under an ARMA mean a shock enters later returns too, with
 * the weights ψ of its impulse response. Shocks are uncorrelated, so their variances add, each times its weight squared.
 */

import { Cursor } from "@effect-garch/garch-model/Cursor"
import { dynamicsOf, lawOf } from "@effect-garch/garch-model/dynamics"
import { impulseResponse } from "@effect-garch/garch-model/MeanModel"
import { premiumOf } from "@effect-garch/garch-model/means/premium"
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import type { State } from "@effect-garch/garch-model/Recursion"
import { type Columns, overFactors } from "@effect-garch/garch-model/sameDay"
import * as Factors from "@effect-garch/pipeline/Factors"
import { type Fitted, shocksOf } from "@effect-garch/pipeline/unscaled"
import { Path } from "../../Path.js"
import { autocorrelationFor, varianceRatio } from "../../varianceRatio.js"
import { withPremium } from "./premiumMoments.js"

/** The expected value of each coming return, with any premium at the expected variance. */
const expectedReturns = (cursor: Cursor, shockVariances: Float64Array): Float64Array => {
  return shockVariances.map((variance) => {
    const mean = cursor.meanAt(variance)
    cursor.observe(0)
    return mean
  })
}

/** The variance of each coming return alone, from the expected variance of each shock. */
const variancesOfReturns = (parameters: Parameters, shockVariances: Float64Array): Float64Array => {
  const psi = impulseResponse(parameters, shockVariances.length)
  return shockVariances.map((_, h) => {
    let sum = 0
    for (let j = 0; j < psi.length && j <= h; j++) sum += psi[j] * psi[j] * shockVariances[h - j]
    return sum
  })
}

/** The variance of the sum of the next 1, 2, … returns, each times its factors. */
const variancesOfSums = (
  parameters: Parameters,
  shockVariances: Float64Array,
  factors?: Float64Array
): Float64Array => {
  const psi = impulseResponse(parameters, shockVariances.length)
  // Each shock's weight in the sum so far.
  const weights = new Float64Array(shockVariances.length)
  let total = 0
  return shockVariances.map((_, h) => {
    for (let j = 0; j < psi.length && j <= h; j++) {
      const added = psi[j] * (factors?.[h] ?? 1)
      total += added * (2 * weights[h - j] + added) * shockVariances[h - j]
      weights[h - j] += added
    }
    return total
  })
}

/**
 * What a fit expects of the `horizon` returns that follow any state. Forecasts and backtests both ask here.
 * Under a premium, more `paths` make the answer more precise.
 */
export const momentsAhead = (fit: Fitted, parameters: Parameters) => {
  const dynamics = dynamicsOf(parameters, shocksOf(fit))
  const ratio = varianceRatio(fit)
  const premium = parameters.inMean && {
    at: premiumOf(parameters.inMean, parameters.premium ?? 0),
    law: lawOf(parameters, shocksOf(fit))
  }
  return (state: State, horizon: number, factors?: Float64Array, columns?: Columns, paths = 0) => {
    const cursor = new Cursor(parameters, state, columns)
    const regressorFactors =
      parameters.factor && Float64Array.from({ length: horizon }, (_, h) => cursor.factorAhead(h))
    const shockVariances = Factors.scale(dynamics.expectedVariances(cursor, horizon), regressorFactors, 2)
    const uncorrelated = variancesOfSums(parameters, shockVariances, factors)
    const sumVariances = uncorrelated.map((variance, h) => variance * ratio(h + 1))
    const moments = {
      means: Factors.scale(
        expectedReturns(new Cursor(parameters, state, overFactors(parameters, columns, factors)), shockVariances),
        factors
      ),
      shockVariances: Factors.scale(shockVariances, factors, 2),
      variances: Factors.scale(variancesOfReturns(parameters, shockVariances), factors, 2),
      sumVariances,
      regressorFactors,
      /** What paths need for their sums to have those variances. */
      autocorrelation: () => autocorrelationFor(uncorrelated, sumVariances)
    }
    if (premium === undefined || horizon === 1) return moments
    const { at, law } = premium
    const path = new Path(parameters, state, { law, factors, columns })
    return withPremium(moments, { path, shocks: law.shocks, premium: at, factors, paths })
  }
}
