/** What every report has around its sections: the head, the finding and the warnings. */

import type { FitResult } from "@effect-garch/pipeline/FitResult"
import type { Warning } from "@effect-garch/pipeline/Warning"
import type { Finding } from "../analysis/finding.js"
import { longDate } from "../analysis/Wording.js"
import * as Text from "../text/Text.js"
import { type Content, detailed, type Html, html, list, note } from "./blocks.js"
import { style } from "./style.js"

interface Page {
  readonly kind: "Volatility report" | "Portfolio report"
  readonly title: string | undefined
  readonly data: Pick<FitResult["data"], "n" | "firstDate" | "lastDate">
  readonly finding: Finding
  readonly warnings: ReadonlyArray<Warning>
  readonly sections: Content
}

const sample = (data: Page["data"]): string =>
  `${Text.count(data.n)} returns, ` +
  (data.firstDate && data.lastDate ? `${longDate(data.firstDate)} to ${longDate(data.lastDate)}` : "undated")

const warningsBox = (warnings: Page["warnings"]): Html | false => {
  if (warnings.length === 0) return false
  const heading = warnings.length === 1 ? "One warning" : `${warnings.length} warnings`
  return html`<div class="callout mixed"><p><b>${heading}</b></p>${list(warnings.map(({ message }) => message))}</div>`
}

const opening = (page: Page, { headline, outlook, figures, units, verdict }: Finding): Html => html`<header>
<p class="masthead">${detailed(page.title ?? page.kind, sample(page.data))}</p>
<h1>${headline}</h1>
<p class="outlook">${outlook}</p>
<dl class="figures">${figures.map(
  (figure) =>
    html`<div><dt>${figure.name}</dt><dd class="value">${figure.value}</dd><dd class="note">${figure.note}</dd></div>`
)}</dl>
${note(units)}
<div class="callout ${verdict.tone}"><p><b>${verdict.conclusion}</b> ${verdict.evidence}</p></div>
${warningsBox(page.warnings)}
</header>`

/** The whole document. Its policy lets nothing load or run, and its empty icon keeps a browser from asking for one. */
export const renderDocument = (page: Page): string =>
  html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>${page.kind}${page.title && `: ${page.title}`}</title>
<style>${style}</style>
</head>
<body>
<main>
${opening(page, page.finding)}
${page.sections}
</main>
</body>
</html>
`.markup
