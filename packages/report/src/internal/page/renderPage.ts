import { shownWithReport } from "../../shownWarnings.js"
import type { Analysis } from "../analyze.js"
import type { Finding } from "../finding.js"
import { backtestSection } from "../sections/backtest.js"
import { comparisonSection } from "../sections/comparison.js"
import { dailyCycleSection } from "../sections/dailyCycle.js"
import { efficiencySection } from "../sections/efficiency.js"
import { estimatesSection } from "../sections/estimates.js"
import { forecastSection } from "../sections/forecast.js"
import { historySection } from "../sections/history.js"
import { newsImpactSection } from "../sections/newsImpact.js"
import { residualsSection } from "../sections/residuals.js"
import { sourceSection } from "../sections/source.js"
import { volatilitySection } from "../sections/volatility.js"
import { renderDocument } from "./document.js"

const sections = [
  historySection,
  volatilitySection,
  dailyCycleSection,
  forecastSection,
  backtestSection,
  comparisonSection,
  estimatesSection,
  newsImpactSection,
  residualsSection,
  efficiencySection,
  sourceSection
]

export const renderPage = (analysis: Analysis, finding: Finding): string =>
  renderDocument({
    kind: "Volatility report",
    title: analysis.title,
    data: analysis.fit.data,
    finding,
    warnings: shownWithReport(analysis),
    sections: sections.map((render) => render(analysis))
  })
