/**
 * What sets unscaled fits apart. Their σₜ estimates η times the volatility and their μ is biased by skew, so their
 * residuals are not standardised. Whatever runs such a model forward must feed it shocks like the residuals as they are.
 */
import { cappedMean, limitCrashes } from "@effect-garch/garch-model/crashes"
import type { Shocks } from "@effect-garch/garch-model/Law"
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import * as Stationarity from "@effect-garch/garch-model/Stationarity"
import * as Factors from "./Factors.js"
import type { FitResult } from "./FitResult.js"
import { methodOf } from "./methods/registry.js"

/** What the shocks to come are learnt from. The volatilities matter only with regressors. */
export type Fitted = Pick<FitResult, "method" | "model" | "residuals" | "regressors"> &
  Factors.Fitted & { readonly volatilities?: Float64Array | undefined }

export const isUnscaled = (fitted: Pick<FitResult, "method">): boolean => methodOf(fitted).isUnscaled === true

export const keepsMeanSquare = (fitted: Pick<FitResult, "method">): boolean => methodOf(fitted).keepsMeanSquare === true

/** E ε and E ε² of the shocks that drive a fit. They are 0 and 1, or the residuals' own with any crash capped. */
export const shockMoments = (fitted: Fitted): { readonly mean: number; readonly meanSquare: number } => {
  if (!keepsMeanSquare(fitted)) return { mean: 0, meanSquare: 1 }
  const { model, residuals } = fitted
  const meanSquare = cappedMean(residuals, 2)
  if (!isUnscaled(fitted) || model.mean === "zero") return { mean: 0, meanSquare }
  return { mean: limitCrashes(residuals, meanSquare).reduce((sum, x) => sum + x, 0) / residuals.length, meanSquare }
}

/** The shocks that drive a fit's forecasts. */
export const shocksOf = (fitted: Fitted): Shocks => {
  const { residuals, regressors, volatilities } = fitted
  return {
    residuals,
    regressors,
    volatilities: regressors && volatilities && Factors.adjustedVolatilities({ ...fitted, volatilities }),
    meanSquare: shockMoments(fitted).meanSquare
  }
}

/** The persistence of σₜ² and the level that it settles at, under the fit's own shocks. */
export const stationarityOf = (fitted: Fitted, parameters: Parameters): Stationarity.Stationarity =>
  Stationarity.of(parameters, shocksOf(fitted))
