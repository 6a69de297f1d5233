/**
 * The operations of `effect-garch/promise` for Effect 4, published apart as `effect-garch-effect4`. Each is marked pure,
 * so that a bundler keeps only those that a program uses.
 */
import * as Garch from "@effect-garch/promise"
import { lift } from "./lift.js"

export type * from "@effect-garch/promise"
export {
  BacktestConfig,
  FitConfig,
  ForecastConfig,
  PathsConfig,
  PortfolioBacktestConfig,
  PortfolioConfig,
  PortfolioForecastConfig,
  PortfolioReportConfig,
  ReadOptions,
  ReportConfig,
  StreamConfig
} from "@effect-garch/promise"
export { addBar, barsFromTicks, forecastStream } from "./live.js"

/** Reads a file's bytes or text to one series of returns. */
export const parseSeries = /* @__PURE__ */ lift<"parseSeries">(Garch.parseSeries, 1)

/** Takes closes or OHLC bars to a series of returns, with the checks that a file gets. */
export const fromPrices = /* @__PURE__ */ lift<"fromPrices">(Garch.fromPrices, 1)

/** Reads a file's bytes or text to a list for the option `events`. */
export const parseEvents = /* @__PURE__ */ lift<"parseEvents">(Garch.parseEvents, 1)

/** Fits a model to returns, or to a `Series`. */
export const fit = /* @__PURE__ */ lift<"fit">(Garch.fit, 1)

/** Chooses the orders by an information criterion. */
export const selectOrder = /* @__PURE__ */ lift<"selectOrder">(Garch.selectOrder, 2)

/** Standard errors and intervals by the residual bootstrap. */
export const bootstrap = /* @__PURE__ */ lift<"bootstrap">(Garch.bootstrap, 2)

/** Nyblom's test that the parameters are constant over the sample. */
export const nyblomTest = /* @__PURE__ */ lift<"nyblomTest">(Garch.nyblomTest, 1)

/** How a shock of each size and sign moves the next variance. */
export const newsImpact = /* @__PURE__ */ lift<"newsImpact">(Garch.newsImpact, 1)

/** Draws returns from given parameters. */
export const simulate = /* @__PURE__ */ lift<"simulate">(Garch.simulate, 1)

/** Forecasts volatility and risk. */
export const forecast = /* @__PURE__ */ lift<"forecast">(Garch.forecast, 1)

/** Simulates returns and volatilities from the forecast origin. */
export const forecastPaths = /* @__PURE__ */ lift<"forecastPaths">(Garch.forecastPaths, 1)

/** Brings a model up to date with later returns, without fitting it again. */
export const resume = /* @__PURE__ */ lift<"resume">(Garch.resume, 2)

/** Forecasts each day from the days before it, and scores the forecasts. */
export const backtest = /* @__PURE__ */ lift<"backtest">(Garch.backtest, 1)

/** Scores forecasts from any source. */
export const evaluate = /* @__PURE__ */ lift<"evaluate">(Garch.evaluate, 1)

/** Tests whether one of two backtests of the same returns is better. */
export const compare = /* @__PURE__ */ lift<"compare">(Garch.compare, 2)

/** Which of several named backtests of the same returns may be the best. */
export const confidenceSet = /* @__PURE__ */ lift<"confidenceSet">(Garch.confidenceSet, 1)

/** Fits, forecasts and backtests, and sets it all out as one HTML page. */
export const report = /* @__PURE__ */ lift<"report">(Garch.report, 1)

/** Reads a file's bytes or text to one named series for each ticker. */
export const parseAssets = /* @__PURE__ */ lift<"parseAssets">(Garch.parseAssets, 1)

/** Joins the assets on their dates, and fits each and their correlations. */
export const fitPortfolio = /* @__PURE__ */ lift<"fitPortfolio">(Garch.fitPortfolio, 1)

/** Forecasts a portfolio's covariance, risk and contributions. */
export const forecastPortfolio = /* @__PURE__ */ lift<"forecastPortfolio">(Garch.forecastPortfolio, 1)

/** Simulates the returns of a portfolio and its assets from the forecast origin. */
export const forecastPortfolioPaths = /* @__PURE__ */ lift<"forecastPortfolioPaths">(Garch.forecastPortfolioPaths, 1)

/** Each asset's correlation with a chosen one, and its beta on it, over time. */
export const correlationHistory = /* @__PURE__ */ lift<"correlationHistory">(Garch.correlationHistory, 1)

/** Brings a portfolio's model up to date with later days, without fitting it again. */
export const resumePortfolio = /* @__PURE__ */ lift<"resumePortfolio">(Garch.resumePortfolio, 2)

/** Forecasts a portfolio's return on each day from the days before it. */
export const backtestPortfolio = /* @__PURE__ */ lift<"backtestPortfolio">(Garch.backtestPortfolio, 1)

/** Sets a portfolio out as one HTML page. */
export const reportPortfolio = /* @__PURE__ */ lift<"reportPortfolio">(Garch.reportPortfolio, 1)
