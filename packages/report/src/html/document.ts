/** What every report has around its sections: the head, the finding, the contents and the warnings. */

import type { ForecastResult } from "@effect-garch/forecast/ForecastResult"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import type { Warning } from "@effect-garch/pipeline/Warning"
import { spelled } from "@effect-garch/support/mention"
import type { Finding } from "../analysis/finding.js"
import { longDate } from "../analysis/Wording.js"
import { subjectBeside } from "../text/shownWarnings.js"
import * as Text from "../text/Text.js"
import { detailed, fold, type Html, html, list, note, type Section } from "./blocks.js"
import { style } from "./style.js"

interface Page {
  readonly kind: "Volatility report" | "Portfolio report"
  readonly title: string | undefined
  readonly data: Pick<FitResult["data"], "n" | "firstDate" | "lastDate">
  readonly finding: Finding
  readonly warnings: ReadonlyArray<Warning>
  readonly steps: ForecastResult["steps"]
  readonly sections: ReadonlyArray<Section>
  /** Those that only a statistician needs. They come last, and are folded away. */
  readonly statistics: ReadonlyArray<Section>
}

const sample = (data: Page["data"]): string =>
  `${Text.count(data.n)} returns, ` +
  (data.firstDate && data.lastDate ? `${longDate(data.firstDate)} to ${longDate(data.lastDate)}` : "undated")

/** The warnings that a section takes. Without a section, those that none takes, which bear on the risk. */
const warningsIn = ({ warnings, steps, sections, statistics }: Page, place?: Section): Page["warnings"] =>
  warnings.filter(
    (warning) =>
      [...sections, ...statistics].find(({ subjects }) => subjects?.includes(subjectBeside(warning, steps))) === place
  )

const countWarnings = ({ length }: Page["warnings"]): string => (length === 1 ? "One warning" : `${length} warnings`)

const warningsBox = (warnings: Page["warnings"]): Html | false =>
  warnings.length > 0 &&
  html`<div class="callout mixed"><p><b>${countWarnings(warnings)}</b></p>${list(warnings.map(({ message }) => message))}</div>`

const callout = (tone: string, conclusion: string, { before = "", after = "" }): Html =>
  html`<div class="callout ${tone}"><p>${before && `${before} `}<b>${conclusion}</b> ${spelled(after)}</p></div>`

const figureTile = ({ name, value, note, before }: Finding["figures"][number]): Html =>
  html`<div><dt>${name}</dt><dd class="value">${value}</dd>${before && html`<dd class="note before">was ${before}</dd>`}<dd class="note">${note}</dd></div>`

const opening = (page: Page, { headline, outlook, figures, change, units, advice, verdict, horizon }: Finding): Html =>
  html`<header>
<p class="masthead">${detailed(page.title ?? page.kind, sample(page.data))}</p>
<h1>${headline}</h1>
<p class="outlook">${outlook}</p>
<dl class="figures">${figures.map(figureTile)}</dl>
${change && html`<p>${change}</p>`}
${note(units)}
${advice && callout("advice", advice.conclusion, { after: advice.evidence })}
${callout(verdict.tone, verdict.conclusion, { after: verdict.evidence })}
${horizon && callout(horizon.verdict.tone, horizon.verdict.conclusion, { before: horizon.outlook })}
${warningsBox(warningsIn(page))}
</header>`

const idOf = (heading: string): string => heading.toLowerCase().replace(/[^a-z0-9]+/g, "-")

const STATISTICS = "Statistical details"

const contents = ({ sections, statistics }: Page): Html => {
  const links = (linked: ReadonlyArray<Section>) =>
    html`<ul>${linked.map(({ heading }) => html`<li><a href="#${idOf(heading)}">${heading}</a></li>`)}</ul>`
  return html`<nav aria-label="Contents"><b>Contents</b>${links(sections)}<b>${STATISTICS}</b>${links(statistics)}</nav>`
}

const openSection = (page: Page, shown: Section): Html => {
  const { heading, opening, rest } = shown
  return html`<section id="${idOf(heading)}"><div class="together"><h2>${heading}</h2>${opening}</div>${rest}${warningsBox(warningsIn(page, shown))}</section>\n`
}

/** A browser opens a fold when a link leads to something inside it, so that is where the id goes. */
const foldedSection = (page: Page, shown: Section): Html => {
  const { heading, opening, rest } = shown
  const warnings = warningsIn(page, shown)
  return fold(
    html`<h3>${heading}</h3>${warnings.length > 0 && html` <small>${countWarnings(warnings)}</small>`}`,
    html`<div class="together" id="${idOf(heading)}">${opening}</div>${rest}${warningsBox(warnings)}\n`
  )
}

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
${contents(page)}
${page.sections.map((shown) => openSection(page, shown))}
<section class="statistics"><h2>${STATISTICS}</h2>
${page.statistics.map((shown) => foldedSection(page, shown))}</section>
${note("Made with effect-garch.")}
</main>
</body>
</html>
`.markup
