/**
 * The main operations as Promises, for programs that do not use Effect 3. Results are plain data, which survives JSON
 * and can be passed back in. A failure rejects with the tagged error itself.
 */
import type { ModelFileError, NewerFormat } from "@effect-garch/forecast"

export type {
  BacktestConfig,
  BacktestError,
  Comparison,
  ConfidenceSet,
  Evaluation,
  ForecastConfig,
  ForecastError,
  InvalidDates,
  Observations,
  PathsConfig,
  Track
} from "@effect-garch/forecast"
export type { Bar, ReadError, ReadOptions } from "@effect-garch/market-data"
export type { FitConfig, FitError, Warning } from "@effect-garch/pipeline"
export type {
  Asset,
  BacktestError as PortfolioBacktestError,
  FitError as PortfolioFitError,
  ForecastError as PortfolioForecastError,
  PortfolioBacktestConfig,
  PortfolioConfig,
  PortfolioForecastConfig,
  Weights
} from "@effect-garch/portfolio"
export type { PortfolioReportConfig, PortfolioReportError, ReportConfig, ReportError } from "@effect-garch/report"
export * from "./operations.js"
export * from "./portfolio.js"
export type * from "./results.js"
export type { Abortable } from "./run.js"

/** What was passed as a model is not one, or comes from a newer release. */
export type ModelError = ModelFileError | NewerFormat
