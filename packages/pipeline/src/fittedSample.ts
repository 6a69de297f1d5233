/** What a fit was made from. */

import { Cursor } from "@effect-garch/garch-model/Cursor"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import type { Model } from "@effect-garch/garch-model/Model"
import { toParameters } from "@effect-garch/inference/Coefficient"
import * as Struct from "effect/Struct"
import * as Factors from "./Factors.js"
import type { FitConfig } from "./FitConfig.js"
import type { FitResult } from "./FitResult.js"

/** Rebuilding a return leaves about this share of its volatility as rounding error, which would hide the zero returns. */
const rounding = 1e-12

/** The returns of a saved fit that lacks them. */
const rebuiltReturns = (
  { model, parameters, residuals, volatilities, firstReturns = [] }: FitResult,
  count = residuals.length
): Float64Array => {
  // Under a mean that moves, a return can depend on all before it.
  const needed = MeanModel.isConstant(MeanModel.of(model)) ? count : residuals.length
  const scales = volatilities.subarray(-needed)
  const cursor = new Cursor(toParameters(parameters))
  return residuals
    .subarray(-needed)
    .map((residual, t) => {
      const expected = cursor.meanAt(scales[t] ** 2)
      cursor.mean = firstReturns[t] ?? expected
      const value = cursor.mean + residual * scales[t]
      cursor.observe(residual * scales[t])
      return Math.abs(value) < rounding * scales[t] ? 0 : value
    })
    .subarray(-count)
}

/** The fit of the variance equation alone, which is one of r/f if there are factors. */
export const withoutFactor = (fit: FitResult): FitResult => {
  const used = Factors.of(fit.model)
  if (used.length === 0) return fit
  return {
    ...Struct.omit(fit, ...used.map(({ key }) => key)),
    model: Struct.omit(fit.model, ...used.map(({ option }) => option)),
    returns: fit.returns && Factors.scale(fit.returns, Factors.product(fit), -1),
    volatilities: Factors.scale(fit.volatilities, Factors.product(fit), -1)
  }
}

/** The last `count` returns. */
export const fittedReturns = (fit: FitResult, count = fit.residuals.length): Float64Array =>
  fit.returns?.length === fit.residuals.length
    ? fit.returns.slice(-count)
    : Factors.scale(rebuiltReturns(withoutFactor(fit), count), Factors.product(fit)?.subarray(-count))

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
export const configOf = ({
  variance,
  maxPersistence,
  regressors,
  events: _,
  impliedVolatility: __,
  ...rest
}: Model): FitConfig => ({
  ...rest,
  model: variance,
  maxPersistence: maxPersistence ?? undefined,
  varianceRegressor: regressors ?? "none"
})
