/** The past: returns within their bands, and the fitted volatility. */

import * as Plot from "@observablehq/plot"
import type { Analysis } from "../analysis/analyze.js"
import { dailyAverages } from "../analysis/intraday.js"
import { type Html, type Section, section } from "../html/blocks.js"
import { type Axis, colors, envelope, stepAxis, thinLine, tickText, timeAxis, wideFigure } from "../html/chart.js"
import * as Text from "../text/Text.js"

const BAND = 2

/** How many of the last intraday returns are drawn again, so that single periods can be seen. */
const CLOSE_UP = 120

/** The returns from position `from` on. The band lies behind them, so that it hides none. */
const chart = ({ returns, fit, wording }: Analysis, title: string, { scale, at }: Axis, from = 0): Html => {
  const shown = returns.subarray(from)
  // A return less its shock is its conditional mean.
  const [lower, upper] = [-BAND, BAND].map((edge) =>
    shown.map((value, t) => value + (edge - fit.residuals[from + t]) * fit.volatilities[from + t])
  )
  return wideFigure({
    title,
    description: `Each return, within a band of ${BAND} fitted volatilities either side of the mean.`,
    legend: [
      ["line", colors.data, "Return"],
      ["area", colors.band, `Mean ± ${BAND} volatilities`]
    ],
    plot: (width) => {
      const band = envelope(lower, upper, width / 3)
      const x = ({ position }: (typeof band)[number]) => at(position)
      return {
        x: scale,
        y: { tickFormat: tickText(wording.unit) },
        marks: [
          Plot.areaY(band, { x, y1: "low", y2: "high", fill: colors.band }),
          ["low", "high"].map((y) => Plot.line(band, { x, y, stroke: colors.model, strokeWidth: 0.7 })),
          thinLine(shown, at, width, {
            stroke: colors.data,
            strokeWidth: shown.length > width ? 0.4 : 1.2,
            className: "returns"
          })
        ]
      }
    }
  })
}

const closeUp = (analysis: Analysis): Html | false => {
  const { returns, times, wording } = analysis
  if (!times?.intraday || returns.length < 4 * CLOSE_UP) return false
  const axis = { scale: stepAxis(wording.period), at: (position: number) => position + 1 - CLOSE_UP }
  return chart(analysis, `The last ${wording.periods(CLOSE_UP)}`, axis, returns.length - CLOSE_UP)
}

export const historySection = (analysis: Analysis): Section => {
  const { returns, fit, wording } = analysis
  const worst = returns.reduce((best, value, t) => (value < returns[best] ? t : best), 0)
  const inside = fit.residuals.reduce((count, z) => count + Number(Math.abs(z) <= BAND), 0)
  return section(
    "Returns and volatility bands",
    Text.sentences(
      `The band reaches ${BAND} volatilities either side of the mean, and holds ${Text.percent(inside / returns.length)} of the returns.`,
      `The worst return was ${wording.amount(returns[worst])} (${wording.when(worst)}).`
    ),
    chart(analysis, `Return per ${wording.period}`, timeAxis(analysis)),
    closeUp(analysis)
  )
}

export const volatilitySection = (analysis: Analysis): Section => {
  const { fit, forecast, times, wording } = analysis
  const { scale, at } = timeAxis(analysis)
  // Over a long history, the cycle within each day would blur the line into a block.
  const days = dailyAverages(fit.volatilities, times)
  const indexOf = (point: number): number => days?.lastIndices[point] ?? point
  const annualized = (days?.volatilities ?? fit.volatilities).map((value) => value * Math.sqrt(forecast.periodsPerYear))
  const median = annualized.slice().sort()[annualized.length >> 1]
  const extreme = (sign: number): string => {
    const point = annualized.reduce((best, value, t) => (sign * value > sign * annualized[best] ? t : best), 0)
    return `${wording.amount(annualized[point])} (${(days ? wording.day : wording.when)(indexOf(point))})`
  }
  return section(
    "Volatility over the whole history",
    Text.sentences(
      `Annualised${days ? " and averaged over each day" : ""}, the fitted volatility ran from ${extreme(-1)}`,
      `to ${extreme(1)}. Its median is ${wording.amount(median)}.`
    ),
    wideFigure({
      title: "Annualised volatility",
      description: "The fitted volatility over the whole sample, at a yearly rate.",
      legend: [
        ["line", colors.model, days ? "Fitted, by day" : "Fitted"],
        ["dashes", colors.data, "Median"]
      ],
      plot: (width) => ({
        x: scale,
        y: { zero: true, tickFormat: tickText(wording.unit) },
        marks: [
          thinLine(annualized, (point) => at(indexOf(point)), width, { stroke: colors.model, strokeWidth: 1.2 }),
          Plot.ruleY([median], { stroke: colors.data, strokeDasharray: "5 4" })
        ]
      })
    })
  )
}
