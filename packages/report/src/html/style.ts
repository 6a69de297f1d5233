import type { Html } from "./blocks.js"

/** For a phone first. Paper and screens from 680 pixels get the wide charts. */
export const style: Html = {
  markup: `
:root { color-scheme: only light; --ink: #1b2430; --soft: #55606e; --rule: #d9dee4; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
html { font: 16px/1.5 -apple-system, "Segoe UI", Roboto, Arial, sans-serif; -webkit-text-size-adjust: 100%; }
body { max-width: 752px; margin: 0 auto; padding: 24px 16px 48px; color: var(--ink); background: #fff; overflow-wrap: break-word; }
h1 { margin: 1.1rem 0 .5rem; font-size: 1.65rem; line-height: 1.2; letter-spacing: -.01em; }
h2 { margin: 0 0 .4rem; font-size: 1.25rem; line-height: 1.3; }
h3, h4 { margin: 1.2rem 0 .4rem; font-size: 1.05rem; line-height: 1.3; }
a { color: #1a5fb4; }
p, ul { margin: .6rem 0; }
ul { padding-left: 1.2rem; }
li + li { margin-top: .3rem; }
small, .note { color: var(--soft); font-size: .85rem; font-weight: 400; }
small { display: block; }
section { margin-top: 2rem; padding-top: 1.4rem; border-top: 1px solid var(--rule); }
.masthead { margin: 0; padding-bottom: .6rem; border-bottom: 2px solid var(--ink); font-weight: 600; }
.outlook { font-size: 1.08rem; }

.figures { display: grid; margin: 1rem 0 .4rem; border: 1px solid var(--rule); border-radius: 6px; }
.figures div { display: grid; grid-template-columns: 1fr auto; column-gap: .6rem; padding: .55rem .9rem; }
.figures div + div { border-top: 1px solid var(--rule); }
.figures dt { align-self: center; font-weight: 600; }
.figures dd { margin: 0; }
.figures .value { grid-area: 1 / 2; font-size: 1.5rem; font-weight: 700; line-height: 1.25; }
.figures .before { grid-area: 2 / 2; color: var(--ink); text-align: right; }
.callout { margin: .9rem 0; padding: .15rem .9rem; border-left: 4px solid #7a8592; border-radius: 0 6px 6px 0; background: #f1f3f5; }
.callout ul { font-size: .92rem; }
.advice { border-color: #1a5fb4; background: #e9f1fb; }
.good { border-color: #1e7a46; background: #eaf6ee; }
.mixed { border-color: #b7791f; background: #fdf5e3; }
.bad { border-color: #c4261d; background: #fdecea; }

nav { margin-top: 1.4rem; font-size: .92rem; }
nav ul { display: flex; flex-wrap: wrap; gap: 0 1.1rem; margin: 0 0 .5rem; padding: 0; list-style: none; }
nav li + li { margin: 0; }
nav a { display: block; padding: .2rem 0; }
summary { padding: .6rem 0; color: #1a5fb4; cursor: pointer; }
summary h3, summary small { display: inline; }
summary small { margin-left: .4rem; padding: .1rem .4rem; border-radius: 4px; background: #fdf5e3; white-space: nowrap; }
details [id] { scroll-margin-top: 3.5rem; }
.statistics > details { border-bottom: 1px solid var(--rule); }

figure { margin: 1rem 0; }
figcaption { display: flex; flex-wrap: wrap; gap: 0 .9rem; color: var(--soft); font-size: .85rem; }
figcaption b { flex-basis: 100%; color: var(--ink); font-size: .92rem; font-weight: 600; }
figcaption i { display: inline-block; width: 16px; margin-right: 5px; vertical-align: middle; }
i.line { border-top: 2px solid; }
i.dashes { border-top: 2px dashed; }
i.area { border-top: 10px solid; }
figcaption i.dot { width: 8px; border: 4px solid; border-radius: 50%; }
.chart svg { display: block; width: 100%; height: auto; overflow: visible; color: var(--soft); font: inherit; font-size: 12px; }
.narrow { max-width: 460px; }
.wide { display: none; }

.table { margin: 1rem 0; overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: .875rem; line-height: 1.35; font-variant-numeric: tabular-nums; }
th, td { padding: .4rem 0 .4rem .55rem; border-bottom: 1px solid var(--rule); font-weight: 400; text-align: left; vertical-align: top; }
th:first-child { padding-left: 0; }
thead th { border-color: var(--ink); font-weight: 600; vertical-align: bottom; }
table small { font-size: .78rem; }
.number { text-align: right; }
table span { white-space: nowrap; }
.facts { margin: 1rem 0; font-size: .92rem; }
.facts dt { font-weight: 600; }
.facts dd { min-width: 0; margin: 0 0 .5rem; }

@media print, (min-width: 680px) {
  h1 { font-size: 2.1rem; }
  .figures { grid-template-columns: repeat(3, auto); }
  .figures div { display: block; }
  .figures div + div { border-top: 0; border-left: 1px solid var(--rule); }
  .figures .value { font-size: 1.9rem; }
  .figures .before { text-align: left; }
  .wide { display: block; }
  .wide + .narrow { display: none; }
  .pairs { display: grid; grid-template-columns: 1fr 1fr; column-gap: 32px; }
  .pairs figure { display: flex; flex-direction: column; justify-content: space-between; margin: .5rem 0; }
  .pairs .table { align-self: center; }
  table { font-size: .92rem; }
  tbody th small { display: inline; margin-left: .6rem; }
  .facts { display: grid; grid-template-columns: 9.6rem 1fr; }
}

@page { margin: 15mm; @bottom-right { content: counter(page) " / " counter(pages); font: 8pt sans-serif; color: #55606e; } }
@media print {
  html { font-size: 10pt; }
  body { max-width: none; padding: 0; }
  section { margin-top: 1.2rem; padding-top: .9rem; }
  nav { display: none; }
  .wide { max-width: 150mm; }
  details::details-content { display: contents; content-visibility: visible; }
  summary { display: block; color: inherit; break-after: avoid; }
  h2, h4 { break-after: avoid; }
  th, td { padding-block: .25rem; }
  .together, .pairs, .figures, .facts, .table, .note, figure, li { break-inside: avoid; }
}
`
}
