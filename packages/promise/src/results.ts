/** The results of the Effect operations, as plain data. */
import type * as Forecast from "@effect-garch/forecast"
import type * as GarchModel from "@effect-garch/garch-model"
import type * as MarketData from "@effect-garch/market-data"
import type * as Pipeline from "@effect-garch/pipeline"
import type * as Reporting from "@effect-garch/report"
import type { Plain } from "./Plain.js"

/** The returns in one column of a file, with their dates and an account of how they were read. */
export interface Series extends Plain<MarketData.Series> {}

/** A fitted model: the JSON of `garch fit --json`. */
export interface FitResult extends Plain<Pipeline.FitResult> {}

/** A fit, and where its recursion stands after later returns: the JSON of `garch forecast --save`. */
export interface Filter extends Plain<Forecast.Filter.Filter> {}

/** A model brought up to date, and what was done with the returns. */
export interface Resumed {
  readonly filter: Filter
  readonly update: Plain<Forecast.Update>
}

/** The JSON of `garch forecast --json`. */
export interface ForecastResult extends Plain<Forecast.ForecastResult> {
  readonly fit: FitResult
}

/** Out-of-sample forecasts, and how they did. */
export interface BacktestResult extends Plain<Forecast.BacktestResult> {}

/** The candidate orders, and the best. */
export interface OrderSelection extends Plain<Pipeline.OrderSelection> {}

/** Standard errors and intervals from refits of resampled paths. */
export interface Bootstrap extends Plain<Pipeline.Bootstrap> {}

/** Simulated returns and their volatilities. */
export interface Simulation extends Plain<GarchModel.Simulation> {}

/** An HTML page, and the results that it shows. */
export interface Report extends Plain<Reporting.Report> {
  readonly forecast: ForecastResult
  readonly backtest: BacktestResult | null
}
