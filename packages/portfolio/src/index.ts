/**
 * Several assets at once: a model for each, their dynamic correlations, and the risk of a portfolio of them.
 *
 * @example
 * ```ts
 * import * as Portfolio from "effect-garch/portfolio"
 * ```
 */
export type { Asset } from "./Asset.js"
export { assetJob } from "./assetJob.js"
export { type BacktestError, backtest } from "./backtest.js"
export {
  AssetFailed,
  CollinearAssets,
  InvalidAssets,
  MixedFrequencies,
  MixedUnits,
  NoCommonDates,
  RepeatedAsset,
  UnknownAsset
} from "./errors.js"
export { type FitError, fit } from "./fit.js"
export { type ForecastError, forecast, type PortfolioForecastConfig } from "./forecast.js"
export { forecastPaths, type PortfolioPaths, type PortfolioPathsConfig } from "./forecastPaths.js"
export { Holdings } from "./Holdings.js"
export { type CorrelationHistory, correlationHistory, type History, history } from "./history.js"
export { type JoinError, type Joined, join } from "./join.js"
export { loadModel, saveModel } from "./modelFile.js"
export { PortfolioBacktest, PortfolioBacktestConfig } from "./PortfolioBacktest.js"
export { PortfolioConfig } from "./PortfolioConfig.js"
export { PortfolioForecast } from "./PortfolioForecast.js"
export { PortfolioModel } from "./PortfolioModel.js"
export { PortfolioUpdate, type ResumeError, resume } from "./resume.js"
export { Weights } from "./Weights.js"
