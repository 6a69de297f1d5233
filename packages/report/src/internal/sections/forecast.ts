import * as Plot from "@observablehq/plot"
import { levelText } from "../../summarizeForecast.js"
import * as Text from "../../Text.js"
import type { Analysis } from "../analyze.js"
import { detailed, note, section, sentences, table } from "../page/blocks.js"
import { colors, thinLine, tickText, wideFigure } from "../page/chart.js"
import type { Html } from "../page/html.js"
import { longDate } from "../Wording.js"

const SHORTEST_HISTORY = 60

const chart = ({ fit, forecast, usualVolatility, wording }: Analysis): Html => {
  const ahead = forecast.steps.map(({ volatility }) => volatility)
  const past = fit.volatilities.slice(-Math.max(SHORTEST_HISTORY, ahead.length))
  return wideFigure({
    title: `Volatility per ${wording.period}`,
    description: `The fitted volatility of the last ${wording.periods(past.length)}, and its forecast.`,
    legend: [
      ["line", colors.data, "Fitted"],
      ["line", colors.model, "Forecast"],
      ["dashes", colors.faint, "Usual"]
    ],
    plot: (width) => ({
      x: {
        label: `${wording.period.replace(/^./, (letter) => letter.toUpperCase())}s from the last return`,
        tickFormat: (step: number) => (step > 0 ? "+" : "") + tickText("")(step)
      },
      y: { zero: true, tickFormat: tickText(wording.unit) },
      marks: [
        Plot.rectX([ahead.length], { x1: 0, x2: (end) => end, fill: colors.band, fillOpacity: 0.35 }),
        Plot.ruleY([usualVolatility], { stroke: colors.faint, strokeWidth: 1.5, strokeDasharray: "5 4" }),
        thinLine(past, (t) => t + 1 - past.length, width, { stroke: colors.data }),
        thinLine(ahead, (step) => step + 1, width, { stroke: colors.model, strokeWidth: 2.5 }),
        Plot.dot([[1, ahead[0]]], { fill: colors.model, r: 4 })
      ]
    })
  })
}

const course = ({ fit, forecast: { steps }, wording: { amount, periods } }: Analysis): string => {
  const [first, last] = [steps[0], steps[steps.length - 1]]
  const [from, to] = [amount(first.volatility), amount(last.volatility)]
  const move =
    from === to ? `stay at ${from}` : `${last.variance > first.variance ? "rise" : "ease"} from ${from} to ${to}`
  const { halfLife, longRunVariance } = fit.stationarity
  const isShaky = fit.warnings.some(({ _tag }) => _tag === "NearIntegrated")
  return sentences(
    `Volatility is expected to ${steps.length === 1 ? `be ${from}` : move} over the next ${periods(steps.length)}.`,
    longRunVariance === null || halfLife === null
      ? "In this model shocks never die out, so there is no long-run level and distant forecasts should not be used."
      : `In the long run it tends to ${amount(Math.sqrt(longRunVariance))}, and the gap in variance halves ` +
          `${halfLife < 1.5 ? "at once" : `every ${periods(Math.round(halfLife))}`}.`,
    longRunVariance !== null && isShaky && "Both are poorly determined."
  )
}

const riskTable = ({ forecast: { steps, risk }, wording: { amount, periods } }: Analysis): Html =>
  table([
    ["Over the next", "Volatility", "Chance", "Value at risk", "Expected shortfall"],
    ...risk.map(({ horizon, expectedDate, level, valueAtRisk, expectedShortfall }) => [
      detailed(periods(horizon), expectedDate && `to ${longDate(expectedDate)}`),
      amount(steps[horizon - 1].cumulativeVolatility),
      levelText(level),
      amount(valueAtRisk),
      amount(expectedShortfall)
    ])
  ])

export const forecastSection = (analysis: Analysis): Html => {
  const { forecast, wording, times } = analysis
  return section(
    "Forecast",
    course(analysis),
    chart(analysis),
    riskTable(analysis),
    note(
      sentences(
        "The value at risk is the loss that is passed with the chance shown. Both measures of risk come from the model's own residuals, not from a normal curve.",
        forecast.simulation &&
          `Those over ${wording.periods(forecast.steps.length)} come from ${Text.count(forecast.simulation.paths)} simulated paths (seed ${forecast.simulation.seed}), and are not backtested.`,
        wording.period === "trading day" && "A market holiday would move the dates on.",
        times?.intraday && "The model knows nothing of the time of day, or of the market's closing hours."
      )
    )
  )
}
