/** The results of the Effect operations, as plain data. */

import type * as Forecast from "@effect-garch/forecast"
import type * as GarchModel from "@effect-garch/garch-model"
import type * as Live from "@effect-garch/live"
import type * as MarketData from "@effect-garch/market-data"
import type * as Pipeline from "@effect-garch/pipeline"
import type * as Portfolio from "@effect-garch/portfolio"
import type * as Reporting from "@effect-garch/report"
import type { Named } from "@effect-garch/support/Named"
import type { Plain } from "./run.js"

/** The returns in one column of a file, with their dates and an account of how they were read. */
export type Series = Named<Plain<MarketData.Series>>

/** A fitted model: the JSON of `garch fit --json`. */
export type FitResult = Named<Plain<Pipeline.FitResult>>

/** A fit, and where its recursion stands after later returns: the JSON of `garch forecast --save`. */
export type Filter = Named<Plain<Forecast.Filter.Filter>>

/** A model brought up to date, and what was done with the returns. */
export interface Resumed {
  readonly filter: Filter
  readonly update: Plain<Forecast.Update>
}

/** A model after one more bar, and what was done with it. */
export interface BarAdded {
  readonly filter: Filter
  readonly update: Plain<Live.BarUpdate>
}

/** The JSON of `garch forecast --json`. */
export type ForecastResult = Named<Plain<Omit<Forecast.ForecastResult, "fit">> & { readonly fit: FitResult }>

/** Simulated paths of returns and volatilities. */
export type Paths = Named<Plain<Forecast.Paths>>

/** Out-of-sample forecasts, and how they did. */
export type BacktestResult = Named<Plain<Forecast.BacktestResult>>

/** The candidate orders, and the best. */
export type OrderSelection = Named<Plain<Pipeline.OrderSelection>>

/** Standard errors and intervals from refits of resampled paths. */
export type Bootstrap = Named<Plain<Pipeline.Bootstrap>>

/** Whether each parameter, and all together, stayed constant over the sample. */
export type NyblomTest = Named<Plain<Pipeline.NyblomTest>>

/** The next variance after each of a range of shocks. */
export type NewsImpact = Named<Plain<Pipeline.NewsImpact>>

/** Simulated returns and their volatilities. */
export type Simulation = Named<Plain<GarchModel.Simulation>>

/** An HTML page, and the results that it shows. */
export type Report = Named<
  Plain<Omit<Reporting.Report, "forecast" | "backtest">> & {
    readonly forecast: ForecastResult
    readonly backtest: BacktestResult | null
  }
>

/** A model for each asset, and their correlations: the JSON of `garch forecast --weights --save`. */
export type PortfolioModel = Named<Plain<Portfolio.PortfolioModel>>

/** A portfolio's model brought up to date, and what was done with the days. */
export interface ResumedPortfolio {
  readonly model: PortfolioModel
  readonly update: Plain<Portfolio.PortfolioUpdate>
}

/** A portfolio's model after one more bar, and what was done with it. */
export interface PortfolioBarAdded {
  readonly model: PortfolioModel
  readonly update: Plain<Live.BarUpdate<Portfolio.PortfolioUpdate>>
}

/** The JSON of `garch forecast --weights --json`. */
export type PortfolioForecast = Named<Plain<Portfolio.PortfolioForecast>>

/** Out-of-sample forecasts of a portfolio's return, and how they did. */
export type PortfolioBacktest = Named<Plain<Portfolio.PortfolioBacktest>>

/** A portfolio's HTML page, and the results that it shows. */
export type PortfolioReport = Named<Plain<Reporting.PortfolioReport>>

/** One bar of a stream, and the forecast after it. */
export type StreamStep = Named<
  Pick<Live.StreamStep, "bar" | "refitted"> &
    Plain<Pick<Live.StreamStep, "update" | "problems">> & { readonly model: Filter; readonly forecast: ForecastResult }
>

/** One bar of a portfolio's stream, and the forecast after it. */
export type PortfolioStreamStep = Named<
  Pick<Live.PortfolioStreamStep, "bar"> & Plain<Omit<Live.PortfolioStreamStep, "bar">>
>

/** Simulated paths of a portfolio and of its assets. */
export type PortfolioPaths = Named<Plain<Portfolio.PortfolioPaths>>

/** Each asset's correlation and beta against a chosen one, for each fitted day. */
export type CorrelationHistory = Named<Plain<Portfolio.CorrelationHistory>>
