import type { AllRefitsFailed } from "@effect-garch/forecast/errors"
import type { Asset } from "@effect-garch/portfolio/Asset"
import type { BacktestError } from "@effect-garch/portfolio/backtest"
import type { ForecastError } from "@effect-garch/portfolio/forecast"
import type { PortfolioBacktest } from "@effect-garch/portfolio/PortfolioBacktest"
import type { PortfolioForecast } from "@effect-garch/portfolio/PortfolioForecast"
import * as Effect from "effect/Effect"
import { paragraphsOf } from "./internal/finding.js"
import { analyzePortfolio } from "./internal/portfolio/analyzePortfolio.js"
import { portfolioFinding } from "./internal/portfolio/portfolioFinding.js"
import type { PortfolioReportConfig } from "./PortfolioReportConfig.js"
import type { Report } from "./report.js"

/** Every way in which `reportPortfolio` can fail. */
export type PortfolioReportError = ForecastError | Exclude<BacktestError, AllRefitsFailed>

/** A portfolio's page, and the results that it shows. */
export interface PortfolioReport extends Omit<Report, "forecast" | "backtest"> {
  readonly forecast: PortfolioForecast
  /** Null if there is none. */
  readonly backtest: PortfolioBacktest | null
}

/** Fits, forecasts and backtests a portfolio, and sets it out as one HTML page, with contributions and correlations. */
export const reportPortfolio = Effect.fn("reportPortfolio")(function* (
  assets: ReadonlyArray<Asset>,
  config: PortfolioReportConfig = {}
): Effect.fn.Return<PortfolioReport, PortfolioReportError> {
  const analysis = yield* analyzePortfolio(assets, config)
  const { renderPortfolio } = yield* Effect.promise(() => import("./internal/portfolio/renderPortfolio.js"))
  const { forecast, backtest, warnings } = analysis
  const finding = portfolioFinding(analysis)
  const html = renderPortfolio(analysis, finding)
  return { html, finding: paragraphsOf(finding), warnings, forecast, backtest: "reason" in backtest ? null : backtest }
})
