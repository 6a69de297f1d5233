/** Charts, drawn ahead of time as SVG so that the page needs no script. */

import type { Checked } from "@effect-garch/garch-model/Observations"
import * as Plot from "@observablehq/plot"
import { parseHTML } from "linkedom"
import * as Text from "../text/Text.js"
import { printable } from "../text/Text.js"
import { type Content, type Html, html } from "./blocks.js"

/** The positions, in order, of the ends and of the lowest and highest value in each of `buckets` equal stretches. */
export const extremes = (values: ArrayLike<number>, buckets: number): Array<number> => {
  const size = Math.ceil(values.length / buckets)
  const kept = new Set([0, values.length - 1])
  for (let from = 0; from < values.length; from += size) {
    let [low, high] = [from, from]
    for (let t = from; t < Math.min(from + size, values.length); t++) {
      if (values[t] < values[low]) low = t
      if (values[t] > values[high]) high = t
    }
    kept.add(low).add(high)
  }
  return [...kept].sort((a, b) => a - b)
}

/** For each of `buckets` equal stretches, its middle position and the lowest and highest that a band reaches in it. */
export const envelope = (lower: Float64Array, upper: Float64Array, buckets: number) => {
  const size = Math.ceil(lower.length / buckets)
  return Array.from({ length: Math.ceil(lower.length / size) }, (_, bucket) => {
    const [from, to] = [bucket * size, Math.min((bucket + 1) * size, lower.length)]
    return {
      position: (from + to - 1) >> 1,
      low: lower.subarray(from, to).reduce((a, b) => Math.min(a, b)),
      high: upper.subarray(from, to).reduce((a, b) => Math.max(a, b))
    }
  })
}

const RANKS_IN_A_TAIL = 25

/** Some of the ranks from 0 to n − 1: all of the most extreme, and ever fewer towards the middle. */
export const tailRanks = (n: number): Array<number> => {
  const kept = new Set<number>()
  for (let rank = 0; rank < n / 2; rank += Math.max(1, Math.floor((2 * rank) / RANKS_IN_A_TAIL))) {
    kept.add(rank).add(n - 1 - rank)
  }
  return [...kept].sort((a, b) => a - b)
}

/** Told apart by lightness too, for grey print and for colour-blind readers. */
export const colors = { data: "#55606e", faint: "#98a2ae", model: "#1a5fb4", band: "#bcd6f5", alert: "#c4261d" }

/** Text in an SVG shrinks with it, so a chart is drawn once for a phone and once for a desk or a sheet of paper. */
const sizes = { narrow: { width: 328, height: 210 }, wide: { width: 720, height: 280 } }

export interface Chart {
  readonly title: string
  /** What the chart shows, for a reader who cannot see it. */
  readonly description: string
  readonly legend?: ReadonlyArray<readonly [shape: "line" | "dashes" | "area" | "dot", color: string, name: string]>
  readonly plot: (width: number) => Plot.PlotOptions
}

const draw = ({ description, plot }: Chart, size: keyof typeof sizes): Html => {
  const { x, y, marks = [], ...layout } = plot(sizes[size].width)
  const svg = Plot.plot({
    ...sizes[size],
    document: parseHTML("<html></html>").document,
    marginTop: 10,
    marginRight: 16,
    marginBottom: x?.type === "utc" || x?.label ? 40 : 24,
    marginLeft: 48,
    ...layout,
    x: { label: null, ticks: size === "wide" ? 9 : 4, labelAnchor: "center", labelArrow: "none", ...x },
    y: { label: null, ticks: 5, tickSize: 0, tickPadding: 6, tickFormat: tickText(""), inset: 4, grid: true, ...y },
    marks
  })
  // The page's own style sheet takes the place of each chart's.
  svg.querySelector("style")?.remove()
  return html`<div class="chart ${size}" role="img" aria-label="${description}">${{ markup: svg.outerHTML }}</div>`
}

const figure = ({ title, legend = [] }: Chart, drawings: Content): Html => {
  const keys = legend.map(
    ([shape, color, name]) => html`<span><i class="${shape}" style="color:${color}"></i>${name}</span>`
  )
  return html`<figure><figcaption><b>${title}</b>${keys}</figcaption>${drawings}</figure>`
}

/** A chart as wide as the page. */
export const wideFigure = (chart: Chart): Html => figure(chart, [draw(chart, "wide"), draw(chart, "narrow")])

/** A chart as wide as a phone, or half a page. */
export const smallFigure = (chart: Chart): Html => figure(chart, draw(chart, "narrow"))

/** Labels short enough for the margin, in any units. */
export const tickText =
  (unit: string) =>
  (value: number): string => {
    const round = Number(value.toPrecision(6))
    const plain = String(round)
    const text =
      plain.length + unit.length > 6 && round.toExponential().length < plain.length ? round.toExponential() : plain
    return text.replace(/^-/, "−") + unit
  }

const inThousands = (count: number): string => `${Text.count(count / 1000)}k`

/** A horizontal scale, and where on it each value lies. */
export interface Axis {
  readonly scale: Plot.ScaleOptions
  readonly at: (index: number) => number
}

/** A scale that counts periods from the last return. */
export const stepAxis = (period: string): Plot.ScaleOptions => ({
  label: `${period.replace(/^./, (letter) => letter.toUpperCase())}s from the last return`,
  tickFormat: (step: number) => (step > 0 ? "+" : "") + tickText("")(step)
})

/** An axis of dates, or of the numbers of undated returns, and where each return lies on it. */
export const timeAxis = ({ times, returns }: Pick<Checked, "times" | "returns">): Axis =>
  times === null
    ? {
        scale: { label: "Return number", tickFormat: returns.length < 100_000 ? Text.count : inThousands },
        at: (index) => index + 1
      }
    : { scale: { type: "utc" }, at: (index) => times.milliseconds[index] }

/** A line through as many of the values as a chart this wide can show. */
export const thinLine = (
  values: ArrayLike<number>,
  at: (position: number) => number,
  width: number,
  options: Plot.LineOptions
): Plot.Line => Plot.line(extremes(values, width), { x: at, y: (t: number) => values[t], ...options })

const LONGEST = 12
const LETTER_WIDTH = 8

export const labelOf = (name: string): string => {
  const letters = [...printable(name)]
  return letters.length > LONGEST ? `${letters.slice(0, LONGEST - 1).join("")}…` : letters.join("")
}

/** The room that the longest label needs. */
export const marginFor = (names: ReadonlyArray<string>): number =>
  12 + LETTER_WIDTH * Math.max(...names.map((name) => labelOf(name).length))
