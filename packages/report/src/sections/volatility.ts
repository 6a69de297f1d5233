import * as Plot from "@observablehq/plot"
import type { Analysis } from "../analysis/analyze.js"
import { dailyAverages } from "../analysis/intraday.js"
import { section, sentences } from "../html/blocks.js"
import { colors, thinLine, tickText, timeAxis, wideFigure } from "../html/chart.js"
import type { Html } from "../html/html.js"

export const volatilitySection = (analysis: Analysis): Html => {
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
    sentences(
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
