import type { ForecastResult } from "@effect-garch/forecast/ForecastResult"
import * as Factors from "@effect-garch/pipeline/Factors"
import * as Plot from "@observablehq/plot"
import type { Analysis } from "../analysis/analyze.js"
import { warns } from "../analysis/verdict.js"
import { longDate, type Wording } from "../analysis/Wording.js"
import { detailed, type Html, note, type Section, section, table } from "../html/blocks.js"
import { colors, envelope, stepAxis, thinLine, tickText, wideFigure } from "../html/chart.js"
import { eventFactorText, hasEvent } from "../text/describeEvents.js"
import { whereZero } from "../text/describeSameDay.js"
import * as Text from "../text/Text.js"

const SHORTEST_HISTORY = 40

/** σₜ goes on as the shocks' volatility. Under an ARMA mean, that of a distant return is larger. */
const volatilitiesAhead = ({ steps }: Pick<ForecastResult, "steps">): Array<number> =>
  steps.map(({ variance, shockVariance = variance }) => Math.sqrt(shockVariance))

/** The last of the `fitted` volatilities, and the forecast. A portfolio's has no band. */
export const forecastChart = (
  {
    forecast,
    usualVolatility,
    wording
  }: Pick<Analysis, "usualVolatility" | "wording"> & { readonly forecast: Pick<ForecastResult, "steps"> },
  fitted: Float64Array
): Html => {
  const ahead = volatilitiesAhead(forecast)
  const [lower, upper] = (["volatilityLow", "volatilityHigh"] as const).map((end) =>
    Float64Array.from(forecast.steps, (step) => step[end] ?? step.volatility)
  )
  const past = fitted.slice(-Math.max(SHORTEST_HISTORY, ahead.length))
  const marked = forecast.steps.filter(hasEvent).map(({ horizon }) => [horizon, ahead[horizon - 1]])
  return wideFigure({
    title: `Volatility per ${wording.period}`,
    description: `The fitted volatility of the last ${wording.periods(past.length)}, and its forecast.`,
    legend: [
      ["line", colors.data, "Fitted"],
      ["line", colors.model, "Forecast"],
      ...(forecast.steps[1]?.volatilityLow !== undefined ? [["area", colors.band, "90% band"] as const] : []),
      ...(marked.length > 0 ? [["dot", colors.alert, "Raised by an event"] as const] : []),
      ["dashes", colors.faint, "Usual"]
    ],
    plot: (width) => ({
      x: stepAxis(wording.period),
      y: { zero: true, tickFormat: tickText(wording.unit) },
      marks: [
        Plot.areaY(envelope(lower, upper, width), {
          x: ({ position }) => position + 1,
          y1: "low",
          y2: "high",
          fill: colors.band,
          className: "band"
        }),
        Plot.ruleY([usualVolatility], { stroke: colors.faint, strokeWidth: 1.5, strokeDasharray: "5 4" }),
        thinLine(past, (t) => t + 1 - past.length, width, { stroke: colors.data }),
        thinLine(ahead, (step) => step + 1, width, { stroke: colors.model, strokeWidth: 2.5 }),
        Plot.dot([[1, ahead[0]]], { fill: colors.model, r: 4 }),
        marked.length > 0
          ? Plot.dot(marked, { fill: colors.alert, stroke: "white", r: 4.5, className: "events" })
          : null
      ]
    })
  })
}

export const course = (forecast: Pick<ForecastResult, "steps">, { amount, periods }: Wording): string => {
  const ahead = volatilitiesAhead(forecast)
  const [first, last] = [ahead[0], ahead[ahead.length - 1]]
  const [from, to] = [amount(first), amount(last)]
  const subject = forecast.steps[0].mean === undefined ? "Volatility" : "Volatility about the moving mean"
  const factor = Factors.labelIn(forecast.steps[0])
  if (factor && ahead.length > 1) {
    const sorted = ahead.toSorted((a, b) => a - b)
    return `${subject} is expected to move with the ${factor}, between ${amount(sorted[0])} and ${amount(sorted[sorted.length - 1])}, over the next ${periods(ahead.length)}.`
  }
  if (forecast.steps.some(hasEvent)) {
    const peak = forecast.steps.filter(hasEvent).reduce((a, b) => (b.variance > a.variance ? b : a))
    return `${subject} is expected to reach ${amount(ahead[peak.horizon - 1])} on ${longDate(peak.expectedDate ?? "")}, when a scheduled event multiplies the variance by ${eventFactorText(peak)}.`
  }
  const move = from === to ? `be ${from}` : `${last > first ? "rise" : "ease"} from ${from} to ${to}`
  return `${subject} is expected to ${move} over the next ${periods(ahead.length)}.`
}

const spread = ({ forecast: { steps }, wording: { amount, periods } }: Analysis): string | false => {
  const { volatilityLow: low, volatilityHigh: high } = steps[steps.length - 1]
  if (steps.length === 1 || low === undefined || high === undefined) return false
  return `For ${periods(steps.length)} ahead, 9 simulated paths in 10 put it between ${amount(low)} and ${amount(high)}.`
}

const longRun = ({ fit, forecast, wording: { amount, periods } }: Analysis): string => {
  const { halfLife, longRunVariance } = fit.stationarity
  const factor = Factors.labelIn(forecast.steps[0])
  if (longRunVariance === null || halfLife === null)
    return "In this model there is no long-run level, so distant forecasts should not be used."
  return Text.sentences(
    `In the long run it tends to ${amount(Math.sqrt(longRunVariance))}${factor && ` for an average ${factor}`}${whereZero(fit)}${fit.model.events ? " on days without an event" : ""}, and the lasting effect of a shock halves`,
    halfLife < 1.5 ? "at once." : `about every ${periods(Math.round(halfLife))}.`,
    warns(fit, "NearIntegrated") && "Both are poorly determined.",
    warns(fit, "DoubtfulLongRun") && "The data do not support that level."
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
        row.money ? detailed(Text.moneyText(row.money[measure]), amount(row[measure])) : amount(row[measure])
      )
    return [
      [`${Text.level(1 - level)} value at risk (VaR)`, ...cells("valueAtRisk")],
      [`${Text.level(1 - level)} expected shortfall (CVaR)`, ...cells("expectedShortfall")]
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

/** What the table of risk means. `source` names the residuals that its figures come from. */
export const explainRisk = (
  { steps, simulation }: Pick<ForecastResult, "steps" | "simulation">,
  { periods }: Wording,
  source: string
): string =>
  Text.sentences(
    "The 99% VaR is the loss that is exceeded 1 time in 100, and the CVaR is the mean loss when it is exceeded.",
    `Both come from ${source}, not from a normal distribution.`,
    simulation &&
      `The figures for ${periods(steps.length)} come from ${Text.count(simulation.paths)} simulated paths (seed ${simulation.seed}).`
  )

export const forecastSection = (analysis: Analysis): Section => {
  const { forecast, wording, times } = analysis
  return section(
    "Forecast",
    Text.sentences(course(forecast, wording), spread(analysis), longRun(analysis)),
    forecastChart(analysis, analysis.fit.volatilities),
    riskTable(forecast, wording),
    note(
      Text.sentences(
        explainRisk(forecast, wording, "the model's own residuals"),
        wording.period === "trading day" && "A holiday that is not known would move the dates on.",
        forecast.steps.length > 1 && "The band allows for shocks to come, but not for error in the estimates.",
        times?.intraday &&
          !Factors.of(forecast.fit.model).some(({ intraday }) => intraday) &&
          "The model knows nothing of the time of day, or of the market's closing hours."
      )
    )
  )
}
