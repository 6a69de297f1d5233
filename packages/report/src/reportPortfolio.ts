import type { AllRefitsFailed } from "@effect-garch/forecast/errors"
import type { Asset } from "@effect-garch/portfolio/Asset"
import type { BacktestError } from "@effect-garch/portfolio/backtest"
import type { ForecastError } from "@effect-garch/portfolio/forecast"
import type { PortfolioBacktest } from "@effect-garch/portfolio/PortfolioBacktest"
import type { PortfolioForecast } from "@effect-garch/portfolio/PortfolioForecast"
import * as Effect from "effect/Effect"
import type { PortfolioAnalysis } from "./analysis/analyzePortfolio.js"
import { analyzePortfolio } from "./analysis/analyzePortfolio.js"
import { type Finding, nextPeriod, paragraphsOf, riskFinding, standing } from "./analysis/finding.js"
import type { PortfolioReportConfig } from "./analysis/ReportConfig.js"
import { verdictOf } from "./analysis/verdict.js"
import type { Report } from "./report.js"
import { positionText } from "./text/describePosition.js"
import { describeUnits } from "./text/summarizePortfolio.js"
import * as Text from "./text/Text.js"

const portfolioFinding = (analysis: PortfolioAnalysis): Finding => {
  const { forecast, usualVolatility, wording } = analysis
  const { amount } = wording
  const { volatility, annualizedVolatility } = forecast.steps[0]
  const { sentence, figures } = riskFinding(forecast.risk[0], wording)
  const ratio = volatility / usualVolatility
  return {
    headline: `The portfolio's volatility is ${standing(ratio)} its usual level`,
    outlook:
      `For ${nextPeriod(analysis)}, the forecast volatility is ${amount(volatility)}. That is ` +
      `${Text.significant(ratio, 2)} times the usual ${amount(usualVolatility)} of these weights. ${sentence}`,
    figures: [
      { name: "Volatility", value: amount(volatility), note: `${amount(annualizedVolatility)} annualised` },
      ...figures
    ],
    units:
      describeUnits(forecast.portfolio) +
      (forecast.position ? ` Money is for ${positionText(forecast.position)}.` : ""),
    verdict: verdictOf(analysis)
  }
}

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
  const { renderPortfolio } = yield* Effect.promise(() => import("./portfolio/renderPortfolio.js"))
  const { forecast, backtest, warnings } = analysis
  const finding = portfolioFinding(analysis)
  const html = renderPortfolio(analysis, finding)
  return { html, finding: paragraphsOf(finding), warnings, forecast, backtest: "reason" in backtest ? null : backtest }
})
