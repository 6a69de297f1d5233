import * as Plot from "@observablehq/plot"
import type { PortfolioAnalysis } from "../analysis/analyzePortfolio.js"
import type { Finding } from "../analysis/finding.js"
import { facts, type Html, note, type Section, section, table, withWarnings } from "../html/blocks.js"
import { colors, thinLine, tickText, timeAxis, wideFigure } from "../html/chart.js"
import { renderDocument } from "../html/document.js"
import { backtestSection, backtestTestsSection } from "../sections/backtest.js"
import { comparisonSection } from "../sections/comparison.js"
import { course, explainRisk, forecastChart, riskTable } from "../sections/forecast.js"
import { describeYear } from "../text/summarizeForecast.js"
import {
  describeAssets,
  describeCorrelation,
  describeJoin,
  describeModels,
  describePortfolioPosition,
  describeRealized,
  errorsNote,
  estimateRows
} from "../text/summarizePortfolio.js"
import * as Text from "../text/Text.js"
import { contributionsSection, stressSection } from "./contributions.js"
import { againstSection, correlationsSection } from "./correlations.js"

const volatilityChart = (analysis: PortfolioAnalysis): Html => {
  const { history, usualVolatility, wording } = analysis
  const { scale, at } = timeAxis(analysis)
  return wideFigure({
    title: `Past volatility per ${wording.period}, at today's weights`,
    description: "The volatility that the present weights would have had, over time.",
    legend: [
      ["line", colors.model, "Fitted"],
      ["dashes", colors.faint, "Usual"]
    ],
    plot: (width) => ({
      x: scale,
      y: { zero: true, tickFormat: tickText(wording.unit) },
      marks: [
        Plot.ruleY([usualVolatility], { stroke: colors.faint, strokeWidth: 1.5, strokeDasharray: "5 4" }),
        thinLine(history.volatilities, at, width, { stroke: colors.model, strokeWidth: 1 })
      ]
    })
  })
}

const forecastSection = (analysis: PortfolioAnalysis): Section => {
  const { forecast, wording } = analysis
  return section(
    "Forecast",
    course(forecast, wording),
    forecastChart(analysis, analysis.history.volatilities),
    riskTable(forecast, wording),
    note(
      Text.sentences(
        explainRisk(forecast, wording, "the assets' joint residuals"),
        forecast.simulation && "On each path the assets are bought now and held."
      )
    ),
    volatilityChart(analysis)
  )
}

const sourceSection = ({ forecast, backtest, assumptions }: PortfolioAnalysis): Section =>
  section(
    "Data and assumptions",
    `${describeAssets(forecast.portfolio)}: ${describeJoin(forecast.portfolio.data)}.`,
    facts([
      ["Reading the files", assumptions.join(" ")],
      ["Position", describePortfolioPosition(forecast)],
      ["A year", describeYear(forecast)],
      ["Usual volatility", "the median of the fitted volatilities at today's weights"],
      [
        "In the backtest",
        "portfolio" in backtest &&
          `the weights were set anew each period; the volatility was ${describeRealized(backtest.portfolio)}`
      ]
    ])
  )

const estimatesSection = ({ forecast: { portfolio } }: PortfolioAnalysis): Section => {
  const { assets, fits, correlation } = portfolio
  return section(
    "Estimates",
    Text.sentences(
      `The assets' model is ${describeModels(fits)}.`,
      assets.length > 1 && `The correlations are ${describeCorrelation(portfolio)}.`
    ),
    correlation.standardErrors && [table(estimateRows(correlation)), note(errorsNote)]
  )
}

export const renderPortfolio = (analysis: PortfolioAnalysis, finding: Finding): string => {
  const { title, forecast, warnings } = analysis
  return renderDocument({
    kind: "Portfolio report",
    title,
    data: forecast.portfolio.data,
    finding,
    warnings,
    steps: forecast.steps,
    sections: [
      withWarnings(forecastSection(analysis), "forecast", "longRun"),
      contributionsSection(analysis),
      stressSection(analysis),
      correlationsSection(analysis),
      againstSection(analysis),
      withWarnings(backtestSection(analysis, finding), "backtest"),
      withWarnings(sourceSection(analysis), "inputs")
    ].filter((shown) => shown !== false),
    statistics: [
      backtestTestsSection(analysis),
      comparisonSection(analysis),
      withWarnings(estimatesSection(analysis), "estimates", "standardErrors")
    ].filter((shown) => shown !== false)
  })
}
