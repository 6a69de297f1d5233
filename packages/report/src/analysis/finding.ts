/** What the page leads with, in plain words. */

import type { ForecastResult } from "@effect-garch/forecast/ForecastResult"
import * as Factors from "@effect-garch/pipeline/Factors"
import { describePosition, moneyText } from "../text/describePosition.js"
import { levelText } from "../text/summarizeForecast.js"
import * as Text from "../text/Text.js"
import type { Analysis } from "./analyze.js"
import { type Verdict, verdictOf } from "./verdict.js"
import { longDate, type Wording, weekday } from "./Wording.js"

export interface Finding {
  readonly headline: string
  /** The next period's volatility, how it compares with usual, and its risk. */
  readonly outlook: string
  readonly figures: ReadonlyArray<{ readonly name: string; readonly value: string; readonly note: string }>
  /** What the figures are measured in. */
  readonly units: string
  readonly verdict: Verdict
}

export const standing = (ratio: number): string => {
  const distance = Math.max(ratio, 1 / ratio)
  if (distance < 1.15) return "close to"
  return `${distance < 1.5 ? "" : "well "}${ratio > 1 ? "above" : "below"}`
}

export const nextPeriod = ({
  forecast,
  wording,
  returns
}: Pick<Analysis, "wording" | "returns"> & { readonly forecast: Pick<ForecastResult, "steps"> }): string => {
  const { expectedDate } = forecast.steps[0]
  if (expectedDate === null) return `the ${wording.period} after ${wording.when(returns.length - 1)}`
  return wording.period.endsWith("day")
    ? `${weekday(expectedDate)} ${longDate(expectedDate)}`
    : // A bar within a day may be dated by its start or by its end.
      `the ${wording.period} ${expectedDate.includes(" ") ? "dated" : "to"} ${longDate(expectedDate)}`
}

/** `volatility` is before any factors. */
const rank = ({ fit, wording }: Analysis, volatility: number): string => {
  const volatilities = Factors.adjustedVolatilities(fit)
  const share = (isPast: (past: number) => boolean) =>
    volatilities.reduce((count, past) => count + Number(isPast(past)), 0) / volatilities.length
  const [below, above] = [share((past) => past < 0.999 * volatility), share((past) => past > 1.001 * volatility)]
  const most = Math.max(below, above)
  if (most < 0.3) return ""
  const portion = most === 1 ? "all" : `${Math.floor(100 * most)}% of`
  return `, and ${below > above ? "higher" : "lower"} than in ${portion} past ${wording.period}s`
}

const chance = (level: number): string => {
  const odds = Number((1 / level).toPrecision(10))
  return Number.isInteger(odds) ? `1 in ${Text.count(odds)}` : levelText(level)
}

/** Returns that vary more than this are seldom decimals. */
const LARGEST_DECIMAL_VOLATILITY = 0.1

const units = ({ wording, usualVolatility, forecast: { position } }: Analysis, loss: number): string => {
  const shown = wording.amount(loss)
  if (position) return `Money is for ${describePosition(position)}.`
  if (wording.unit === "%") {
    const fall = wording.amount(-100 * Math.expm1(-loss / 100))
    return `Percentages are log returns${fall === shown ? "" : `: a loss of ${shown} is a fall in price of ${fall}`}.`
  }
  const mayBeDecimals = usualVolatility < LARGEST_DECIMAL_VOLATILITY
  const reading = mayBeDecimals ? `: if those are decimals, ${shown} is ${Text.significant(100 * loss, 3)}%` : ""
  return `Figures are in the units of the returns as given${reading}.`
}

/** The next period's risk as a sentence and as figures. They lead with money if there is a position. */
export const riskFinding = (risk: ForecastResult["risk"][number], { amount, period }: Wording) => {
  const { level, money } = risk
  const [limit, shortfall] = (["valueAtRisk", "expectedShortfall"] as const).map((measure) =>
    money
      ? { value: moneyText(money[measure]), also: `${amount(risk[measure])}; ` }
      : { value: amount(risk[measure]), also: "" }
  )
  return {
    sentence: `There is a ${chance(level)} chance of losing more than ${limit.value}, and such a loss would average ${shortfall.value}.`,
    figures: [
      { name: "Value at risk", value: limit.value, note: `${limit.also}${levelText(1 - level)}, one ${period}` },
      { name: "Expected shortfall", value: shortfall.value, note: `${shortfall.also}mean loss beyond that` }
    ]
  }
}

export const findingOf = (analysis: Analysis): Finding => {
  const { forecast, level, usualVolatility, wording } = analysis
  const { amount } = wording
  const { volatility, annualizedVolatility } = forecast.steps[0]
  const factor = Factors.labelIn(forecast.steps[0])
  const [risk] = forecast.risk.filter((risk) => risk.level === level)
  const { sentence, figures } = riskFinding(risk, wording)
  // A busy hour is not unusual for being busy.
  const usual = usualVolatility * Factors.productIn(forecast.steps[0])
  const ratio = volatility / usual
  const forTheTime = factor && ` for that ${factor}`
  const year = forecast.periodsPerYearSource === "assumed" ? `, if a year is ${forecast.periodsPerYear} periods` : ""
  return {
    headline: `Volatility is ${standing(ratio)} its usual level`,
    outlook:
      `For ${nextPeriod(analysis)}, the forecast volatility is ${amount(volatility)}. That is ` +
      `${Text.significant(ratio, 2)} times the usual ${amount(usual)}${forTheTime}${rank(analysis, ratio * usualVolatility)}. ` +
      sentence,
    figures: [
      { name: "Volatility", value: amount(volatility), note: `${amount(annualizedVolatility)} annualised${year}` },
      ...figures
    ],
    units: units(analysis, risk.valueAtRisk),
    verdict: verdictOf(analysis)
  }
}

export const paragraphsOf = ({ headline, outlook, units, verdict }: Finding): ReadonlyArray<string> => [
  `${headline}. ${outlook} ${units}`,
  `${verdict.conclusion} ${verdict.evidence}`
]
