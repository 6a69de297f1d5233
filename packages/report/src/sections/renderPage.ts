import * as Factors from "@effect-garch/pipeline/Factors"
import type { Analysis } from "../analysis/analyze.js"
import type { Finding } from "../analysis/finding.js"
import { facts, type Section, section, withWarnings } from "../html/blocks.js"
import { renderDocument } from "../html/document.js"
import { shownWithReport } from "../text/shownWarnings.js"
import { describeData } from "../text/summarizeFit.js"
import { describeYear } from "../text/summarizeForecast.js"
import * as Text from "../text/Text.js"
import { backtestSection, backtestTestsSection } from "./backtest.js"
import { comparisonSection } from "./comparison.js"
import { dailyCycleSection } from "./dailyCycle.js"
import { efficiencySection } from "./efficiency.js"
import { estimatesSection } from "./estimates.js"
import { forecastSection } from "./forecast.js"
import { historySection, volatilitySection } from "./history.js"
import { newsImpactSection } from "./newsImpact.js"
import { residualsSection } from "./residuals.js"

const sourceSection = ({ fit, forecast, assumptions }: Analysis): Section =>
  section(
    "Data and assumptions",
    `${describeData(fit.data)}.`,
    facts([
      ["Reading the file", assumptions.join(" ")],
      ["A year", describeYear(forecast)],
      [
        "Usual volatility",
        `the median of the fitted volatilities${Factors.of(fit.model)
          .filter(({ scalesForecastsOnly }) => !scalesForecastsOnly)
          .map(({ label }) => `, with the effect of the ${label} taken out`)
          .join("")}; the long-run level is a root mean square, which turbulent spells raise`
      ],
      [
        "Losses",
        `those of ${forecast.position ? Text.positionText(forecast.position) : "a holder of the asset"}, written as positive numbers`
      ]
    ])
  )

export const renderPage = (analysis: Analysis, finding: Finding): string =>
  renderDocument({
    kind: "Volatility report",
    title: analysis.title,
    data: analysis.fit.data,
    finding,
    warnings: shownWithReport(analysis),
    steps: analysis.forecast.steps,
    sections: [
      withWarnings(forecastSection(analysis), "forecast", "longRun"),
      withWarnings(backtestSection(analysis, finding), "backtest"),
      volatilitySection(analysis),
      historySection(analysis),
      dailyCycleSection(analysis),
      withWarnings(sourceSection(analysis), "inputs")
    ].filter((shown) => shown !== false),
    statistics: [
      backtestTestsSection(analysis),
      comparisonSection(analysis),
      withWarnings(estimatesSection(analysis), "estimates", "standardErrors"),
      newsImpactSection(analysis),
      residualsSection(analysis),
      efficiencySection(analysis)
    ].filter((shown) => shown !== false)
  })
