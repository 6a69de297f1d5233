import * as Plot from "@observablehq/plot"
import * as Text from "../../Text.js"
import type { Analysis } from "../analyze.js"
import { section, sentences } from "../page/blocks.js"
import { colors, thinLine, tickText, timeAxis, wideFigure } from "../page/chart.js"
import type { Html } from "../page/html.js"
import { extremes } from "../page/thin.js"

const BAND = 2

const chart = (analysis: Analysis): Html => {
  const { returns, fit, wording } = analysis
  const { scale, at } = timeAxis(analysis)
  // A return less its shock is its conditional mean.
  const edge = (side: number) => (t: number) => returns[t] + (side * BAND - fit.residuals[t]) * fit.volatilities[t]
  return wideFigure({
    title: `Return per ${wording.period}`,
    description: `Each return, within a band of ${BAND} fitted volatilities either side of the mean.`,
    legend: [
      ["line", colors.faint, "Return"],
      ["line", colors.model, `Mean ± ${BAND} volatilities`]
    ],
    plot: (width) => {
      const kept = [
        ...new Set(
          [-1, 1].flatMap((side) =>
            extremes(
              returns.map((_, t) => edge(side)(t)),
              width / 2
            )
          )
        )
      ].sort((s, t) => s - t)
      return {
        x: scale,
        y: { tickFormat: tickText(wording.unit) },
        marks: [
          Plot.areaY(kept, { x: at, y1: edge(-1), y2: edge(1), fill: colors.band, fillOpacity: 0.5 }),
          thinLine(returns, at, width, { stroke: colors.faint, strokeWidth: 1 }),
          [-1, 1].map((side) => Plot.line(kept, { x: at, y: edge(side), stroke: colors.model, strokeWidth: 1 }))
        ]
      }
    }
  })
}

export const historySection = (analysis: Analysis): Html => {
  const { returns, fit, wording } = analysis
  const peak = fit.volatilities.reduce((best, value, t, all) => (value > all[best] ? t : best), 0)
  const worst = returns.reduce((best, value, t) => (value < returns[best] ? t : best), 0)
  const inside = fit.residuals.reduce((count, z) => count + Number(Math.abs(z) <= BAND), 0)
  return section(
    "Returns and volatility bands",
    sentences(
      `The band holds ${Text.percent(inside / returns.length)} of the returns.`,
      `Volatility peaked at ${wording.amount(fit.volatilities[peak])} (${wording.when(peak)}),`,
      `and the worst return was ${wording.amount(returns[worst])} (${wording.when(worst)}).`
    ),
    chart(analysis)
  )
}
