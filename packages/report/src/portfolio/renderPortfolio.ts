import * as Plot from "@observablehq/plot"
import type { PortfolioAnalysis } from "../analysis/analyzePortfolio.js"
import type { Finding } from "../analysis/finding.js"
import { facts, type Html, note, section } from "../html/blocks.js"
import { colors, thinLine, tickText, timeAxis, wideFigure } from "../html/chart.js"
import { renderDocument } from "../html/document.js"
import { backtestSection } from "../sections/backtest.js"
import { course, forecastChart, riskTable } from "../sections/forecast.js"
import { describeYear } from "../text/summarizeForecast.js"
import { describeAssets, describeJoin, describeModels, describeRealized } from "../text/summarizePortfolio.js"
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

const forecastSection = (analysis: PortfolioAnalysis): Html => {
  const { forecast, wording } = analysis
  const { simulation, steps } = forecast
  return section(
    "Forecast",
    course(forecast, wording),
    forecastChart(analysis, analysis.history.volatilities),
    riskTable(forecast, wording),
    note(
      Text.sentences(
        "The 99% value at risk is the loss that is passed 1 time in 100, and the expected shortfall is the mean loss when it is. Both come from the assets' joint residuals, not from a normal curve.",
        simulation &&
          `Those over ${wording.periods(steps.length)} come from ${Text.count(simulation.paths)} simulated paths (seed ${simulation.seed}) on which the assets are held, and are not backtested.`
      )
    ),
    volatilityChart(analysis)
  )
}

const sourceSection = ({ forecast, backtest, assumptions }: PortfolioAnalysis): Html =>
  section(
    "Data and assumptions",
    `${describeAssets(forecast.portfolio)}: ${describeJoin(forecast.portfolio.data)}.`,
    facts([
      ["Models", describeModels(forecast.portfolio.fits)],
      ["Reading the files", assumptions.join(" ")],
      ["Position", Text.describePosition(forecast.position)],
      ["A year", describeYear(forecast)],
      ["Usual volatility", "the median of the fitted volatilities at today's weights"],
      [
        "In the backtest",
        "portfolio" in backtest &&
          `the weights were set anew each period; the volatility was ${describeRealized(backtest.portfolio)}`
      ]
    ]),
    note("Made with effect-garch.")
  )

const sections = [
  forecastSection,
  contributionsSection,
  stressSection,
  correlationsSection,
  againstSection,
  backtestSection,
  sourceSection
]

export const renderPortfolio = (analysis: PortfolioAnalysis, finding: Finding): string => {
  const { title, forecast, warnings } = analysis
  return renderDocument({
    kind: "Portfolio report",
    title,
    data: forecast.portfolio.data,
    finding,
    warnings,
    sections: sections.map((render) => render(analysis))
  })
}
