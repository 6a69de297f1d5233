/**
 * The main operations as Promises, for programs that do not use Effect 3. Results are plain data, which survives JSON
 * and can be passed back in. A failure rejects with the tagged error itself.
 */
export type {
  BacktestError,
  Comparison,
  ConfidenceSet,
  Evaluation,
  ForecastError,
  InvalidDates,
  Observations,
  Track
} from "@effect-garch/forecast"
export type {
  AddBarError,
  Bar,
  BarOptions,
  ForecastStreamError,
  PortfolioBar,
  PortfolioStreamOptions,
  StreamOptions,
  Tick,
  TickBar,
  TickOptions
} from "@effect-garch/live"
export type { ReadError } from "@effect-garch/market-data"
export type { FitError, Warning } from "@effect-garch/pipeline"
export type {
  Asset,
  BacktestError as PortfolioBacktestError,
  FitError as PortfolioFitError,
  ForecastError as PortfolioForecastError,
  Weights
} from "@effect-garch/portfolio"
export type { PortfolioReportError, ReportError } from "@effect-garch/report"
export * from "./configs.js"
export * from "./fit.js"
export * from "./live.js"
export * from "./operations.js"
export * from "./portfolio.js"
export type { ModelError, Rejections } from "./Rejections.js"
export * from "./reading.js"
export type * from "./results.js"
export type { Abortable } from "./run.js"
