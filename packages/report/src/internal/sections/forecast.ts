import type { ForecastResult } from "@effect-garch/forecast/ForecastResult"
import * as Plot from "@observablehq/plot"
import { moneyText } from "../../describePosition.js"
import { levelText } from "../../summarizeForecast.js"
import * as Text from "../../Text.js"
import type { Analysis } from "../analyze.js"
import { detailed, note, section, sentences, table } from "../page/blocks.js"
import { colors, thinLine, tickText, wideFigure } from "../page/chart.js"
import type { Html } from "../page/html.js"
import { warns } from "../verdict.js"
import { longDate, type Wording } from "../Wording.js"

const SHORTEST_HISTORY = 60

/** σₜ goes on as the shocks' volatility. Under an ARMA mean, that of a distant return is larger. */
const volatilitiesAhead = ({ steps }: Pick<ForecastResult, "steps">): Array<number> =>
  steps.map(({ variance, shockVariance = variance }) => Math.sqrt(shockVariance))

const chart = ({ fit, forecast, usualVolatility, wording }: Analysis): Html => {
  const ahead = volatilitiesAhead(forecast)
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

export const course = (forecast: Pick<ForecastResult, "steps">, { amount, periods }: Wording): string => {
  const ahead = volatilitiesAhead(forecast)
  const [first, last] = [ahead[0], ahead[ahead.length - 1]]
  const [from, to] = [amount(first), amount(last)]
  const subject = forecast.steps[0].mean === undefined ? "Volatility" : "Volatility about the moving mean"
  const move = from === to ? `be ${from}` : `${last > first ? "rise" : "ease"} from ${from} to ${to}`
  return `${subject} is expected to ${move} over the next ${periods(ahead.length)}.`
}

const longRun = ({ fit, wording: { amount, periods } }: Analysis): string => {
  const { halfLife, longRunVariance } = fit.stationarity
  if (longRunVariance === null || halfLife === null)
    return "In this model there is no long-run level, so distant forecasts should not be used."
  return sentences(
    `In the long run it tends to ${amount(Math.sqrt(longRunVariance))}, and the gap in variance halves`,
    halfLife < 1.5 ? "at once." : `every ${periods(Math.round(halfLife))}.`,
    warns(fit, "NearIntegrated") && "Both are poorly determined.",
    warns(fit, "DoubtfulLongRun") && "The returns do not bear that level out: see the warnings."
  )
}

export const riskTable = (
  { steps, risk }: Pick<ForecastResult, "steps" | "risk">,
  { amount, periods }: Wording
): Html => {
  const ends = steps.filter(({ horizon }) => horizon === 1 || horizon === steps.length)
  const rows = [...new Set(risk.map(({ level }) => level))].flatMap((level) => {
    const atLevel = risk.filter((item) => item.level === level)
    const cells = (measure: "valueAtRisk" | "expectedShortfall") =>
      atLevel.map((row) =>
        row.money ? detailed(moneyText(row.money[measure]), amount(row[measure])) : amount(row[measure])
      )
    return [
      [`${levelText(1 - level)} value at risk`, ...cells("valueAtRisk")],
      [`${levelText(1 - level)} expected shortfall`, ...cells("expectedShortfall")]
    ]
  })
  return table([
    [
      "Over the next",
      ...ends.map(({ horizon, expectedDate }) =>
        detailed(periods(horizon), expectedDate && `to ${longDate(expectedDate)}`)
      )
    ],
    ["Volatility", ...ends.map(({ cumulativeVolatility }) => amount(cumulativeVolatility))],
    ...rows
  ])
}

export const forecastSection = (analysis: Analysis): Html => {
  const { forecast, wording, times } = analysis
  return section(
    "Forecast",
    sentences(course(forecast, wording), longRun(analysis)),
    chart(analysis),
    riskTable(forecast, wording),
    note(
      sentences(
        "The 99% value at risk is the loss that is passed 1 time in 100, and the expected shortfall is the mean loss when it is. Both come from the model's own residuals, not from a normal curve.",
        forecast.simulation &&
          `Those over ${wording.periods(forecast.steps.length)} come from ${Text.count(forecast.simulation.paths)} simulated paths (seed ${forecast.simulation.seed}), and are not backtested.`,
        wording.period === "trading day" && "A market holiday would move the dates on.",
        times?.intraday && "The model knows nothing of the time of day, or of the market's closing hours."
      )
    )
  )
}
