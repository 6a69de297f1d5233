/** Markup in which every value is text unless it is itself markup, and the pieces that sections are made of. */
import { spelled } from "@effect-garch/support/mention"
import { absent, printable } from "../text/Text.js"
import type { Subject } from "../text/warningSubjects.js"

export interface Html {
  readonly markup: string
}

/** `false`, `null` and `undefined` stand for nothing. */
export type Content = Html | string | false | null | undefined | ReadonlyArray<Content>

const toMarkup = (content: Content): string => {
  if (!content) return ""
  if (typeof content === "string") return printable(content).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`)
  return "markup" in content ? content.markup : content.map(toMarkup).join("")
}

export const html = (parts: TemplateStringsArray, ...values: ReadonlyArray<Content>): Html => ({
  markup: parts.map((part, i) => part + toMarkup(values[i])).join("")
})

export interface Section {
  readonly heading: string
  /** The first paragraph and the chart or table that it introduces, which stay on one sheet of paper. */
  readonly opening: Html
  readonly rest: Content
  /** The warnings that are shown in it. */
  readonly subjects?: ReadonlyArray<Subject>
}

export const section = (heading: string, lead: Content, chief: Content, ...rest: ReadonlyArray<Content>): Section => ({
  heading,
  opening: html`<p>${lead}</p>${chief}`,
  rest
})

/** The section, as the place for the warnings on these subjects. */
export const withWarnings = (shown: Section, ...subjects: ReadonlyArray<Subject>): Section => ({ ...shown, subjects })

/** Hidden on a screen until the reader opens it. */
export const fold = (summary: Content, ...content: ReadonlyArray<Content>): Html =>
  html`<details><summary>${summary}</summary>${content}</details>`

/** More rows than this fill a phone's screen. */
const MOST_OPEN_ROWS = 12

/** A table with these many rows, folded if it is long. */
export const foldIfLong = (rows: number, summary: Content, ...content: ReadonlyArray<Content>): Content =>
  rows > MOST_OPEN_ROWS ? fold(summary, content) : content

export const note = (text: Content): Html => html`<p class="note">${text}</p>`

export const list = (messages: ReadonlyArray<string>): Html =>
  html`<ul>${messages.map((message) => html`<li>${spelled(message)}</li>`)}</ul>`

/** Keeps a cell's text on one line, which a browser would break at a hyphen or in an exponent. */
export const unbroken = (text: string): Html => html`<span>${text}</span>`

/** Side by side where there is room. */
export const pairs = (...items: ReadonlyArray<Content>): Html => html`<div class="pairs">${items}</div>`

/** A cell with a second line in small print. */
export const detailed = (main: Content, detail: Content): Html =>
  html`${main}${detail && html`<small>${detail}</small>`}`

/** The first row is the header. The first `textColumns` are set to the left and the rest to the right. */
export const table = ([header, ...rows]: ReadonlyArray<ReadonlyArray<Content>>, textColumns = 1): Html => {
  const kind = (column: number) => (column < textColumns ? "text" : "number")
  const body = rows.map(
    ([name, ...cells]) =>
      html`<tr><th scope="row">${name}</th>${cells.map((cell, i) => html`<td class="${kind(i + 1)}">${cell}</td>`)}</tr>`
  )
  const head = header.map((cell, i) => html`<th scope="col" class="${kind(i)}">${cell}</th>`)
  return html`<div class="table"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`
}

/** The text summaries' rows of tests, with the statistic under the name so that a phone has room. */
export const testTable = ([, ...rows]: ReadonlyArray<ReadonlyArray<string>>): Html =>
  table(
    [
      ["Test", "Finding at 5%", unbroken("p-value")],
      ...rows.map(([name, finding, statistic, pValue]) => [
        detailed(name, statistic !== absent && `statistic ${statistic}`),
        finding,
        pValue
      ])
    ],
    2
  )

/** A label and a value for each fact that is there. */
export const facts = (entries: ReadonlyArray<readonly [label: string, fact: string | false | undefined]>): Html =>
  html`<dl class="facts">${entries.map(([label, fact]) => fact && html`<dt>${label}</dt><dd>${spelled(fact)}</dd>`)}</dl>`
