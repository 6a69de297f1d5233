/** What a fit was made from, rebuilt from the fit. */
import type { Model } from "@effect-garch/garch-model/Model"
import type { FitConfig } from "./FitConfig.js"
import type { FitResult } from "./FitResult.js"

/** Rebuilding a return leaves about this share of the mean as rounding error, which would hide the zero returns. */
const rounding = 1e-12

/** The last `count` returns. */
export const fittedReturns = (
  { parameters, residuals, volatilities }: FitResult,
  count = residuals.length
): Float64Array => {
  const mu = parameters.mu.estimate
  const scales = volatilities.subarray(-count)
  return residuals.subarray(-count).map((residual, t) => {
    const value = mu + residual * scales[t]
    return Math.abs(value) < rounding * Math.abs(mu) ? 0 : value
  })
}

/** The last `count` values of each regressor. */
export const fittedRegressors = (
  { regressors = [], volatilities }: FitResult,
  count = volatilities.length
): Record<string, Float64Array> =>
  Object.fromEntries(
    regressors.map(({ name, ratios }) => [
      name,
      ratios.map((ratio, t) => ratio * volatilities[t] ** 2).subarray(-count)
    ])
  )

/** The options that ask for a model. */
export const configOf = ({ variance, maxPersistence, regressors, ...rest }: Model): FitConfig => ({
  ...rest,
  model: variance,
  maxPersistence: maxPersistence ?? undefined,
  varianceRegressor: regressors
})
