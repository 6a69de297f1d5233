/**
 * What sets unscaled fits apart. Their σₜ estimates η times the volatility and their μ is biased by skew, so their
 * residuals are not standardised. Whatever runs such a model forward must feed it shocks like the residuals as they are.
 */
import * as VarianceModel from "@effect-garch/garch-model/internal/VarianceModel"
import * as Parameters from "@effect-garch/garch-model/Parameters"
import * as Recursion from "@effect-garch/garch-model/Recursion"
import * as Stationarity from "@effect-garch/garch-model/Stationarity"
import type { FitResult } from "./FitResult.js"

type Fitted = Pick<FitResult, "method" | "model" | "residuals">

/** Whether the method maximises a likelihood at η = 1, over the mean too. */
export const isUnscaled = ({ method }: Pick<FitResult, "method">): boolean => method === "unscaled" || method === "mle"

/** E ε and E ε² of the shocks that drive a fit: the residuals' own if it is unscaled, and otherwise 0 and 1. */
export const shockMoments = (fitted: Fitted): { readonly mean: number; readonly meanSquare: number } => {
  if (!isUnscaled(fitted)) return { mean: 0, meanSquare: 1 }
  const { model, residuals } = fitted
  return {
    mean: model.mean === "zero" ? 0 : residuals.reduce((sum, x) => sum + x, 0) / residuals.length,
    meanSquare: residuals.reduce((sum, x) => sum + x * x, 0) / residuals.length
  }
}

/** The same process for shocks of mean square 1. Its variances are `meanSquare` times as large. */
const standardized = (parameters: Parameters.Parameters, meanSquare: number): Parameters.Parameters => {
  const model = VarianceModel.ofParameters(parameters)
  return model.split(VarianceModel.rescale(model, Parameters.toArray(parameters), meanSquare))
}

/** The persistence of σₜ² and the level that it settles at, under the fit's own shocks. */
export const stationarityOf = (fitted: Fitted, parameters: Parameters.Parameters): Stationarity.Stationarity => {
  const { meanSquare } = shockMoments(fitted)
  const found = Stationarity.of(standardized(parameters, meanSquare), Stationarity.negativeShare(fitted.residuals))
  return { ...found, longRunVariance: found.longRunVariance === null ? null : found.longRunVariance / meanSquare }
}

/** The expected σₜ² of each of the next `horizon` returns, under the fit's own shocks. */
export const expectedVariancesOf = (
  fitted: Fitted,
  parameters: Parameters.Parameters,
  { state, horizon }: { readonly state: Recursion.State; readonly horizon: number }
): Float64Array => {
  const { meanSquare } = shockMoments(fitted)
  return Recursion.expectedVariances(
    standardized(parameters, meanSquare),
    { ...state, variances: state.variances.map((variance) => variance * meanSquare) },
    { horizon, negativeShare: Stationarity.negativeShare(fitted.residuals) }
  ).map((variance) => variance / meanSquare)
}
