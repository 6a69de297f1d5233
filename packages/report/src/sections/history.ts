import * as Plot from "@observablehq/plot"
import type { Analysis } from "../analysis/analyze.js"
import { section, sentences } from "../html/blocks.js"
import { type Axis, colors, stepAxis, thinLine, tickText, timeAxis, wideFigure } from "../html/chart.js"
import type { Html } from "../html/html.js"
import { envelope } from "../html/thin.js"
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

export const historySection = (analysis: Analysis): Html => {
  const { returns, fit, wording } = analysis
  const worst = returns.reduce((best, value, t) => (value < returns[best] ? t : best), 0)
  const inside = fit.residuals.reduce((count, z) => count + Number(Math.abs(z) <= BAND), 0)
  return section(
    "Returns and volatility bands",
    sentences(
      `The band holds ${Text.percent(inside / returns.length)} of the returns.`,
      `The worst return was ${wording.amount(returns[worst])} (${wording.when(worst)}).`
    ),
    chart(analysis, `Return per ${wording.period}`, timeAxis(analysis)),
    closeUp(analysis)
  )
}
