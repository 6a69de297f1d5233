import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import type { Diagnostics } from "@effect-garch/inference/Diagnostics"
import { normalQuantile } from "@effect-garch/support/special"
import * as Plot from "@observablehq/plot"
import type { Analysis } from "../analysis/analyze.js"
import { fails, warns } from "../analysis/verdict.js"
import { type Html, note, pairs, type Section, section, testTable } from "../html/blocks.js"
import { colors, smallFigure, tailRanks, tickText } from "../html/chart.js"
import { diagnosticRows } from "../text/fitTables.js"
import * as Text from "../text/Text.js"

const quantileChart = (residuals: Float64Array): Html => {
  const sorted = residuals.slice().sort()
  const points = tailRanks(sorted.length).map((rank) => [normalQuantile((rank + 0.5) / sorted.length), sorted[rank]])
  const diagonal = [points[0][0], -points[0][0]].map((end) => [end, end])
  return smallFigure({
    title: "QQ plot of the residuals",
    description: "The sorted residuals against the quantiles of a normal distribution.",
    legend: [
      ["dot", colors.model, "Residual"],
      ["dashes", colors.data, "If they were normal"]
    ],
    plot: () => ({
      x: { label: "Normal quantile", inset: 6, tickFormat: tickText("") },
      marks: [
        Plot.line(diagonal, { stroke: colors.data, strokeDasharray: "5 4" }),
        Plot.dot(points, { fill: colors.model, r: 2.2 })
      ]
    })
  })
}

/** The histogram's bins cover this many volatilities on either side. */
const REACH = 5

const densityChart = (residuals: Float64Array): Html => {
  const binWidth = residuals.length < 1000 ? 0.5 : 0.25
  // One bin is centred on 0, where stale prices pile up.
  const middle = REACH / binWidth
  const counts = new Array<number>(2 * middle + 1).fill(0)
  let beyond = 0
  for (const residual of residuals) {
    if (Math.abs(residual) > REACH) beyond++
    else counts[middle + Math.round(residual / binWidth)]++
  }
  const bars = counts.map((count, bin) => ({
    from: (bin - middle - 0.5) * binWidth,
    to: (bin - middle + 0.5) * binWidth,
    density: count / (residuals.length * binWidth)
  }))
  const normal = Array.from({ length: 20 * REACH + 1 }, (_, i) => i / 10 - REACH).map((z) => [
    z,
    Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI)
  ])
  return smallFigure({
    title: "Density of the residuals",
    description: "A histogram of the residuals, under the density of a standard normal distribution.",
    legend: [
      ["area", colors.band, "Residuals"],
      ["dashes", colors.data, "If they were normal"]
    ],
    plot: () => ({
      x: {
        label: beyond > 0 ? `Residual (${Text.count(beyond)} beyond ±${REACH})` : "Residual",
        tickFormat: tickText("")
      },
      marks: [
        Plot.rectY(bars, {
          x1: "from",
          x2: "to",
          y: "density",
          fill: colors.band,
          stroke: colors.model,
          strokeWidth: 0.4
        }),
        Plot.line(normal, { stroke: colors.data, strokeDasharray: "5 4" })
      ]
    })
  })
}

const correlationChart = (of: string, values: ReadonlyArray<number> | null, band: number, domain: Array<number>) =>
  values &&
  smallFigure({
    title: `Autocorrelation of ${of}`,
    description: `The autocorrelations of ${of}, from lag 1 to ${values.length}.`,
    legend: [["area", colors.band, "95% range under independence"]],
    plot: () => ({
      x: { label: "Lag", domain: [0.3, values.length + 0.7], tickFormat: "d" },
      y: { domain },
      marks: [
        Plot.rectY([band], { y1: (edge) => -edge, y2: (edge) => edge, fill: colors.band, fillOpacity: 0.7 }),
        Plot.ruleY([0], { stroke: colors.data }),
        Plot.ruleX(values, { x: (_, i) => i + 1, y: (value) => value, stroke: colors.model, strokeWidth: 6 })
      ]
    })
  })

type Correlations = ReadonlyArray<number> | null

/** Those of the returns beside those of the residuals, on one scale. */
const beforeAndAfter = (kind: string, before: Correlations, after: Correlations, band: number): Html => {
  const compared = [band, -band, ...(before ?? []), ...(after ?? [])]
  const domain = [Math.min(...compared), Math.max(...compared)]
  return pairs(
    correlationChart(`${kind}returns`, before, band, domain),
    correlationChart(`${kind}residuals`, after, band, domain)
  )
}

const reading = (
  { fit }: Analysis,
  { ljungBox, ljungBoxSquares, archLm, signBias, jarqueBera, kurtosis }: Diagnostics
): string =>
  Text.sentences(
    "A residual is a return, less its expected value, divided by its volatility. If the model is right, residuals have no pattern.",
    fails(ljungBoxSquares) || fails(archLm)
      ? "Here some clustering of volatility is left in them."
      : "Here no clustering of volatility is found in them.",
    fails(ljungBox) &&
      `They are correlated with their own past, which ${MeanModel.of(fit.model).lags > 0 ? "the ARMA mean does not fully explain" : "the model ignores"}.`,
    warns(fit, "Outlier") && "An outlier can hide patterns from these tests.",
    fails(signBias) &&
      `Falls and rises move volatility in a way that the model misses${fit.model.variance === "garch" ? ", so GJR may fit better" : ""}.`,
    fails(jarqueBera) &&
      `They are not normal (kurtosis ${kurtosis.toFixed(1)}, against 3), which the risk figures allow for.`
  )

export const residualsSection = (analysis: Analysis): Section => {
  const { diagnostics, fit } = analysis
  const quantiles = quantileChart(fit.residuals)
  if (diagnostics === null) return section("Residuals", "They are constant, so no test can be run.", quantiles)
  const { residuals, squares, band } = diagnostics.residuals.autocorrelations
  const ofReturns = diagnostics.returns.autocorrelations
  return section(
    "Residuals",
    reading(analysis, diagnostics.residuals),
    pairs(densityChart(fit.residuals), quantiles),
    beforeAndAfter("", ofReturns.residuals, residuals, band),
    beforeAndAfter("squared ", ofReturns.squares, squares, band),
    testTable(diagnosticRows(diagnostics.residuals)),
    note(
      "Squared returns show the clustering in the data, and squared residuals what the model leaves of it. " +
        `The first three tests use ${diagnostics.residuals.lags} lags.`
    )
  )
}
