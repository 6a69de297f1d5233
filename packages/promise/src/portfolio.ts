/** The operations of `effect-garch/portfolio`. Assets are `{ name, returns, dates }`, or `{ name, ...series }`. */

import * as MarketData from "@effect-garch/market-data"
import type { Inputs } from "@effect-garch/pipeline"
import * as Portfolio from "@effect-garch/portfolio"
import { modelFromJson } from "@effect-garch/portfolio/modelFile"
import * as Reporting from "@effect-garch/report"
import * as Effect from "effect/Effect"
import type * as Results from "./results.js"
import { type Abortable, run, toPlain } from "./run.js"

type Assets = ReadonlyArray<Portfolio.Asset>
type Model = Results.PortfolioModel | Portfolio.PortfolioModel

const revive = (model: Model) => modelFromJson(toPlain(model), "that was passed")

/** Reads a file's bytes or text to one named series for each ticker. Rejects with a `ReadError`. */
export const parseAssets = (
  content: Uint8Array | ArrayBuffer | string,
  options: MarketData.ReadOptions & Abortable = {}
): Promise<Array<Results.Series & { readonly name: string }>> =>
  run(options, (rest) =>
    MarketData.parseAssets(content instanceof ArrayBuffer ? new Uint8Array(content) : content, rest)
  )

/** Joins the assets on their dates, and fits each and their correlations. Rejects with a `PortfolioFitError`. */
export const fitPortfolio = (
  assets: Assets,
  config: Portfolio.PortfolioConfig & Abortable = {}
): Promise<Results.PortfolioModel> => run(config, (rest) => Portfolio.fit(assets, rest))

/** Forecasts a portfolio's covariance, risk and contributions. Rejects with a `PortfolioForecastError` or a `ModelError`. */
export const forecastPortfolio = (
  model: Model,
  config: Portfolio.PortfolioForecastConfig & Abortable = {}
): Promise<Results.PortfolioForecast> =>
  run(config, (rest) => Effect.flatMap(revive(model), (revived) => Portfolio.forecast(revived, rest)))

/** Simulates a portfolio and its assets. Rejects with a `PortfolioForecastError` or a `ModelError`. */
export const forecastPortfolioPaths = (
  model: Model,
  config: Portfolio.PortfolioPathsConfig & Abortable = {}
): Promise<Results.PortfolioPaths> =>
  run(config, (rest) => Effect.flatMap(revive(model), (revived) => Portfolio.forecastPaths(revived, rest)))

/** Each asset's correlation with a chosen one, and its beta on it, over time. Rejects with `UnknownAsset` or a `ModelError`. */
export const correlationHistory = (
  model: Model,
  options: { readonly against: string } & Abortable
): Promise<Results.CorrelationHistory> =>
  run(options, (rest) => Effect.flatMap(revive(model), (revived) => Portfolio.correlationHistory(revived, rest)))

/** Brings a portfolio's model up to date with later days, without fitting it again. */
export const resumePortfolio = (
  model: Model,
  assets: Assets,
  options: Inputs & Abortable = {}
): Promise<Results.ResumedPortfolio> =>
  run(options, (inputs) => Effect.flatMap(revive(model), (revived) => Portfolio.resume(revived, assets, inputs)))

/** Forecasts a portfolio's return on each day from the days before it. Rejects with a `PortfolioBacktestError`. */
export const backtestPortfolio = (
  assets: Assets,
  config: Portfolio.PortfolioBacktestConfig & Abortable = {}
): Promise<Results.PortfolioBacktest> => run(config, (rest) => Portfolio.backtest(assets, rest))

/** Sets a portfolio out as one HTML page. Rejects with a `PortfolioReportError`. */
export const reportPortfolio = (
  assets: Assets,
  config: Reporting.PortfolioReportConfig & Abortable = {}
): Promise<Results.PortfolioReport> => run(config, (rest) => Reporting.reportPortfolio(assets, rest))
