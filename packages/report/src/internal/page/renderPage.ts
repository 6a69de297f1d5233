import { shownWithReport } from "../../shownWarnings.js"
import * as Text from "../../Text.js"
import type { Analysis } from "../analyze.js"
import type { Finding } from "../finding.js"
import { backtestSection } from "../sections/backtest.js"
import { efficiencySection } from "../sections/efficiency.js"
import { estimatesSection } from "../sections/estimates.js"
import { forecastSection } from "../sections/forecast.js"
import { historySection } from "../sections/history.js"
import { residualsSection } from "../sections/residuals.js"
import { sourceSection } from "../sections/source.js"
import { longDate } from "../Wording.js"
import { detailed, list, note } from "./blocks.js"
import { type Html, html } from "./html.js"
import { style } from "./style.js"

const sections = [
  historySection,
  forecastSection,
  estimatesSection,
  residualsSection,
  efficiencySection,
  backtestSection,
  sourceSection
]

const sample = ({ fit: { data } }: Analysis): string =>
  `${Text.count(data.n)} returns, ` +
  (data.firstDate && data.lastDate ? `${longDate(data.firstDate)} to ${longDate(data.lastDate)}` : "undated")

const warningsBox = (analysis: Analysis): Html | false => {
  const warnings = shownWithReport(analysis)
  if (warnings.length === 0) return false
  const heading = warnings.length === 1 ? "One warning" : `${warnings.length} warnings`
  return html`<div class="callout mixed"><p><b>${heading}</b></p>${list(warnings.map(({ message }) => message))}</div>`
}

const opening = (analysis: Analysis, { headline, outlook, figures, units, verdict }: Finding): Html => html`<header>
<p class="masthead">${detailed(analysis.title ?? "Volatility report", sample(analysis))}</p>
<h1>${headline}</h1>
<p class="outlook">${outlook}</p>
<dl class="figures">${figures.map(
  (figure) =>
    html`<div><dt>${figure.name}</dt><dd class="value">${figure.value}</dd><dd class="note">${figure.note}</dd></div>`
)}</dl>
${note(units)}
<div class="callout ${verdict.tone}"><p><b>${verdict.conclusion}</b> ${verdict.evidence}</p></div>
${warningsBox(analysis)}
</header>`

/** The whole document. Its policy lets nothing load or run, and its empty icon keeps a browser from asking for one. */
export const renderPage = (analysis: Analysis, finding: Finding): string =>
  html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>Volatility report${analysis.title && `: ${analysis.title}`}</title>
<style>${style}</style>
</head>
<body>
<main>
${opening(analysis, finding)}
${sections.map((render) => render(analysis))}
</main>
</body>
</html>
`.markup
