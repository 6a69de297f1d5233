/**
 * What sets unscaled fits apart. Their σₜ estimates η times the volatility and their μ is biased by skew, so their
 * residuals are not standardised. Whatever runs such a model forward must feed it shocks like the residuals as they are.
 */
import { meanSquareOf } from "@effect-garch/estimators/meanSquare"
import type { Shocks } from "@effect-garch/garch-model/Law"
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import * as Stationarity from "@effect-garch/garch-model/Stationarity"
import type { FitResult } from "./FitResult.js"

type Fitted = Pick<FitResult, "method" | "model" | "residuals" | "regressors">

/** Whether the method maximises a likelihood at η = 1, over the mean too. */
export const isUnscaled = ({ method }: Pick<FitResult, "method">): boolean => method === "unscaled" || method === "mle"

/**
 * E ε and E ε² of the shocks that drive a fit: the residuals' own if it is unscaled, and otherwise 0 and 1. A penalised
 * fit caps the squares that set its scale, so its shocks keep their own mean square too.
 */
export const shockMoments = (fitted: Fitted): { readonly mean: number; readonly meanSquare: number } => {
  const { method, model, residuals } = fitted
  if (!isUnscaled(fitted)) return { mean: 0, meanSquare: method === "penalized" ? meanSquareOf(residuals) : 1 }
  return {
    mean: model.mean === "zero" ? 0 : residuals.reduce((sum, x) => sum + x, 0) / residuals.length,
    meanSquare: meanSquareOf(residuals)
  }
}

/** The shocks that drive a fit's forecasts. */
export const shocksOf = (fitted: Fitted): Shocks => ({
  residuals: fitted.residuals,
  regressors: fitted.regressors,
  meanSquare: shockMoments(fitted).meanSquare
})

/** The persistence of σₜ² and the level that it settles at, under the fit's own shocks. */
export const stationarityOf = (fitted: Fitted, parameters: Parameters): Stationarity.Stationarity =>
  Stationarity.of(parameters, shocksOf(fitted))
