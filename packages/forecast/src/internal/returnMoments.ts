/**
 * The mean and variance of coming returns, and of their sums. Under an ARMA mean a shock enters later returns too, with
 * the weights ψ of its impulse response. Shocks are uncorrelated, so their variances add, each times its weight squared.
 */
import { Cursor } from "@effect-garch/garch-model/Cursor"
import { dynamicsOf } from "@effect-garch/garch-model/dynamics"
import { impulseResponse } from "@effect-garch/garch-model/MeanModel"
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import type { State } from "@effect-garch/garch-model/Recursion"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { shocksOf } from "@effect-garch/pipeline/unscaled"

/** The expected value of each of the next `horizon` returns. */
export const expectedReturns = (parameters: Parameters, state: State, horizon: number): Float64Array => {
  const cursor = new Cursor(parameters, state)
  return new Float64Array(horizon).map(() => {
    const { mean } = cursor
    cursor.observe(0)
    return mean
  })
}

/** ψ₀, ψ₀ + ψ₁, …: a shock's weight in a sum that ends so many periods after it. Later weights equal the last. */
export const weightsInSum = (parameters: Parameters, horizon: number): Array<number> => {
  let sum = 0
  return impulseResponse(parameters, horizon).map((psi) => {
    sum += psi
    return sum
  })
}

/** Σⱼ weightⱼ²·varianceₕ₋ⱼ at each horizon h, where the last weight goes on for ever. */
const weighted = (weights: ReadonlyArray<number>, variances: Float64Array): Float64Array => {
  const last = weights.length - 1
  let earlier = 0
  return variances.map((_, h) => {
    if (h >= last) earlier += variances[h - last]
    let sum = weights[last] ** 2 * earlier
    for (let j = 0; j < last && j <= h; j++) sum += weights[j] * weights[j] * variances[h - j]
    return sum
  })
}

/** The variance of each coming return alone, from the expected variance of each shock. */
export const variancesOfReturns = (parameters: Parameters, shockVariances: Float64Array): Float64Array =>
  weighted([...impulseResponse(parameters, shockVariances.length), 0], shockVariances)

/** The variance of the sum of the next 1, 2, … returns, from the expected variance of each shock. */
export const variancesOfSums = (parameters: Parameters, shockVariances: Float64Array): Float64Array =>
  weighted(weightsInSum(parameters, shockVariances.length), shockVariances)

/** What a fit expects of the `horizon` returns that follow any state. Forecasts and backtests both ask here. */
export const momentsAhead = (
  fit: Pick<FitResult, "method" | "model" | "residuals" | "regressors">,
  parameters: Parameters
) => {
  const dynamics = dynamicsOf(parameters, shocksOf(fit))
  return (state: State, horizon: number) => {
    const shockVariances = dynamics.expectedVariances(new Cursor(parameters, state), horizon)
    return {
      means: expectedReturns(parameters, state, horizon),
      shockVariances,
      variances: variancesOfReturns(parameters, shockVariances),
      sumVariances: variancesOfSums(parameters, shockVariances)
    }
  }
}
