import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import type { BacktestError } from "@effect-garch/forecast/backtest"
import type { AllRefitsFailed } from "@effect-garch/forecast/errors"
import type { ForecastResult } from "@effect-garch/forecast/ForecastResult"
import type { ForecastError } from "@effect-garch/forecast/forecast"
import type { Observations } from "@effect-garch/garch-model/Observations"
import type { FitError } from "@effect-garch/pipeline/estimate"
import type { Warning } from "@effect-garch/pipeline/Warning"
import type { Asset } from "@effect-garch/portfolio/Asset"
import type { BacktestError as PortfolioBacktestError } from "@effect-garch/portfolio/backtest"
import type { ForecastError as PortfolioForecastError } from "@effect-garch/portfolio/forecast"
import type { CorrelationHistory } from "@effect-garch/portfolio/history"
import type { PortfolioBacktest } from "@effect-garch/portfolio/PortfolioBacktest"
import type { PortfolioForecast } from "@effect-garch/portfolio/PortfolioForecast"
import * as Effect from "effect/Effect"
import { analyze } from "./analysis/analyze.js"
import { analyzePortfolio } from "./analysis/analyzePortfolio.js"
import { findingOf, paragraphsOf, portfolioFinding } from "./analysis/finding.js"
import type { PortfolioReportConfig, ReportConfig } from "./analysis/ReportConfig.js"

/** Every way in which `report` can fail. A backtest that cannot be run is no failure: the page says why. */
export type ReportError = FitError | ForecastError | Exclude<BacktestError, AllRefitsFailed>

/** A page, and the results that it shows. */
export interface Report {
  /** A whole document, which holds no script and refers to nothing outside itself. */
  readonly html: string
  /** What the page leads with, as paragraphs of plain text. */
  readonly finding: ReadonlyArray<string>
  /** Those of the file, the fit, the forecast and the backtest. */
  readonly warnings: ReadonlyArray<Warning>
  /** The forecast, with its `fit`. */
  readonly forecast: ForecastResult
  /** Of the last 10,000 returns at most. Null if there is none. */
  readonly backtest: BacktestResult | null
}

/**
 * Fits, forecasts and backtests a series, and sets it all out as one HTML page. Given a `Series` from
 * `effect-garch/market-data`, the page also tells how the file was read.
 *
 * @example
 * ```ts
 * const page = Effect.map(report(series, { title: "S&P 500", fit: { model: "gjr" } }), ({ html }) => html)
 * ```
 */
export const report = Effect.fn("report")(function* (
  observations: Observations,
  config: ReportConfig = {}
): Effect.fn.Return<Report, ReportError> {
  const analysis = yield* analyze(observations, config)
  // The chart library is slow to load, and the text summaries beside this function do not need it.
  const { renderPage } = yield* Effect.promise(() => import("./sections/renderPage.js"))
  const { forecast, backtest, warnings } = analysis
  const finding = findingOf(analysis)
  return {
    html: renderPage(analysis, finding),
    finding: paragraphsOf(finding),
    warnings,
    forecast,
    backtest: "reason" in backtest ? null : backtest
  }
})

/** Every way in which `reportPortfolio` can fail. */
export type PortfolioReportError = PortfolioForecastError | Exclude<PortfolioBacktestError, AllRefitsFailed>

/** A portfolio's page, and the results that it shows. */
export interface PortfolioReport extends Omit<Report, "forecast" | "backtest"> {
  readonly forecast: PortfolioForecast
  /** Null if there is none. */
  readonly backtest: PortfolioBacktest | null
  readonly correlationHistory: CorrelationHistory
}

/** Fits, forecasts and backtests a portfolio, and sets it out as one HTML page, with contributions and correlations. */
export const reportPortfolio = Effect.fn("reportPortfolio")(function* (
  assets: ReadonlyArray<Asset>,
  config: PortfolioReportConfig = {}
): Effect.fn.Return<PortfolioReport, PortfolioReportError> {
  const analysis = yield* analyzePortfolio(assets, config)
  const { renderPortfolio } = yield* Effect.promise(() => import("./portfolio/renderPortfolio.js"))
  const { forecast, backtest, warnings } = analysis
  const finding = portfolioFinding(analysis)
  const html = renderPortfolio(analysis, finding)
  return {
    html,
    finding: paragraphsOf(finding),
    warnings,
    forecast,
    backtest: "reason" in backtest ? null : backtest,
    correlationHistory: analysis.againstHistory
  }
})
