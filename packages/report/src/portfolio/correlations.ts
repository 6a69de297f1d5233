import * as Plot from "@observablehq/plot"
import type { PortfolioAnalysis } from "../analysis/analyzePortfolio.js"
import { fold, foldIfLong, type Html, note, pairs, type Section, section, table } from "../html/blocks.js"
import { colors, labelOf, marginFor, smallFigure, thinLine, timeAxis, wideFigure } from "../html/chart.js"
import { againstRows, leadingAssets } from "../text/portfolioTables.js"
import * as Text from "../text/Text.js"

const shown = (correlation: number): string => correlation.toFixed(2).replace(/^-/, "−")

/** In pixels: the least cell that a label can stand beside, the least that holds its number, and the largest. */
const cellSizes = { labelled: 13, numbered: 34, largest: 64 }

/** Beyond this the fill is dark, and its number is set in white. */
const DARK = 0.65

const matrixChart = ({ forecast: { portfolio }, wording }: PortfolioAnalysis): Html =>
  wideFigure({
    title: `Correlations for the next ${wording.period}`,
    description: "The matrix of correlations between the assets.",
    legend: [
      ["area", colors.model, "+1"],
      ["area", colors.band, "+0.3"],
      ["area", colors.alert, "−1"]
    ],
    plot: (width) => {
      const margin = marginFor(portfolio.assets)
      const room = width - margin
      const assets = leadingAssets(portfolio, Math.min(30, Math.floor(room / cellSizes.labelled)))
      const size = Math.min(room / assets.length, cellSizes.largest)
      const cells = assets.flatMap((i, y) => assets.map((j, x) => ({ x, y, value: portfolio.correlationMatrix[i][j] })))
      const label = (at: number) => labelOf(portfolio.assets[assets[at]])
      const axis = {
        type: "band",
        ticks: undefined,
        tickSize: 0,
        grid: false,
        inset: 0,
        padding: 0.04,
        tickFormat: label
      } as const
      const isUpright = margin - 12 < size
      const marginBottom = isUpright ? 24 : margin
      const ink = ({ value }: { readonly value: number }) => (Math.abs(value) > DARK ? "white" : "black")
      return {
        height: 10 + size * assets.length + marginBottom,
        marginLeft: margin,
        marginRight: room - size * assets.length,
        marginBottom,
        x: { ...axis, tickPadding: 6, tickRotate: isUpright ? 0 : -90 },
        y: axis,
        color: { type: "linear", domain: [-1, 0, 1], range: [colors.alert, "white", colors.model] },
        marks: [
          Plot.cell(cells, { x: "x", y: "y", fill: "value" }),
          size >= cellSizes.numbered &&
            Plot.text(cells, { x: "x", y: "y", text: ({ value }) => shown(value), fill: { value: ink, scale: null } })
        ].filter((mark) => mark !== false)
      }
    }
  })

const averageChart = (analysis: PortfolioAnalysis): Html => {
  const { scale, at } = timeAxis(analysis)
  return wideFigure({
    title: "Average correlation",
    description: "The average correlation of all pairs of assets, over time.",
    plot: (width) => ({
      x: scale,
      y: { zero: true },
      marks: [thinLine(analysis.history.averageCorrelations, at, width, { stroke: colors.model, strokeWidth: 1.5 })]
    })
  })
}

export const correlationsSection = (analysis: PortfolioAnalysis): Section | false => {
  const { forecast, history, wording } = analysis
  const { assets, correlationMatrix } = forecast.portfolio
  if (assets.length === 1) return false
  const everyPair = correlationMatrix.flatMap((row, i) => row.slice(0, i).map((value, j) => ({ i, j, value })))
  const average = everyPair.reduce((sum, { value }) => sum + value, 0) / everyPair.length
  const closest = everyPair.reduce((best, pair) => (pair.value > best.value ? pair : best))
  const past = history.averageCorrelations
  const [low, high] = [-1, 1].map((side) =>
    past.reduce((best, value, t) => (side * value > side * past[best] ? t : best), 0)
  )
  return section(
    "Correlations",
    Text.sentences(
      `The ${everyPair.length > 1 ? "average " : ""}correlation is now ${shown(average)}.`,
      past[high] > past[low] &&
        `It has ranged from ${shown(past[low])} (${wording.when(low)}) to ${shown(past[high])} (${wording.when(high)}).`,
      everyPair.length > 1 &&
        `${assets[closest.j]} and ${assets[closest.i]} move together most, at ${shown(closest.value)}.`
    ),
    averageChart(analysis),
    matrixChart(analysis),
    assets.length > 16 &&
      note(
        `Where the matrix has no room for all ${Text.count(assets.length)} assets, it shows those that contribute most.`
      )
  )
}

/** The assets that get charts of their own. */
const MOST_CHARTED = 6

export const againstSection = (analysis: PortfolioAnalysis): Section | false => {
  const {
    forecast: { portfolio },
    againstHistory,
    wording
  } = analysis
  const { against } = portfolio
  if (against === undefined || portfolio.assets.length === 1) return false
  const { scale, at } = timeAxis(analysis)
  const chart = (title: string, values: Float64Array) =>
    smallFigure({
      title,
      description: `${title}, over time.`,
      plot: (width) => ({
        height: 150,
        x: scale,
        y: { zero: true, ticks: 4 },
        marks: [thinLine(values, at, width / 2, { stroke: colors.model, strokeWidth: 1 })]
      })
    })
  const leading = leadingAssets(portfolio, MOST_CHARTED + 1).map((i) => portfolio.assets[i])
  const charted = againstHistory.assets.filter(({ name }) => leading.includes(name)).slice(0, MOST_CHARTED)
  return section(
    `Betas against ${against.asset}`,
    `An asset's beta is how far it is expected to move when ${against.asset} moves by 1. It is also the hedge ratio: the amount of ${against.asset} to sell for each 1 held. The table is for the next ${wording.period}.`,
    foldIfLong(
      portfolio.assets.length,
      "The correlation and beta of each asset",
      table(againstRows(portfolio, against))
    ),
    fold(
      "Correlations and betas over time",
      charted.map(({ name, correlations, betas }) =>
        pairs(chart(`${name}: correlation`, correlations), chart(`${name}: beta`, betas))
      ),
      note(
        Text.sentences(
          "Each point of a chart uses only the returns before it.",
          charted.length < againstHistory.assets.length && "The charts are of the assets that contribute most."
        )
      )
    )
  )
}
