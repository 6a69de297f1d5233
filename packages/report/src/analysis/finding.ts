/** What the page leads with, in plain words. */

import type { ForecastResult } from "@effect-garch/forecast/ForecastResult"
import * as Factors from "@effect-garch/pipeline/Factors"
import { describeComingEvents, hasEvent } from "../text/describeEvents.js"
import { describeUnits } from "../text/summarizePortfolio.js"
import * as Text from "../text/Text.js"
import type { Analysis } from "./analyze.js"
import type { PortfolioAnalysis } from "./analyzePortfolio.js"
import { type Verdict, verdictOf } from "./verdict.js"
import { longDate, weekday } from "./Wording.js"

export interface Finding {
  readonly headline: string
  /** The next period's volatility, how it compares with usual, and its risk. */
  readonly outlook: string
  readonly figures: ReadonlyArray<{ readonly name: string; readonly value: string; readonly note: string }>
  /** What the figures are measured in. */
  readonly units: string
  readonly verdict: Verdict
}

const standing = (ratio: number): string => {
  const distance = Math.max(ratio, 1 / ratio)
  if (distance < 1.15) return "close to"
  return `${distance < 1.5 ? "" : "well "}${ratio > 1 ? "above" : "below"}`
}

const nextPeriod = ({ forecast, wording, returns }: Analysis | PortfolioAnalysis): string => {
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
  return Number.isInteger(odds) ? `1 in ${Text.count(odds)}` : Text.level(level)
}

/** Returns that vary more than this are seldom decimals. */
const LARGEST_DECIMAL_VOLATILITY = 0.1

const units = ({ wording, usualVolatility, forecast: { position } }: Analysis, loss: number): string => {
  const shown = wording.amount(loss)
  if (position) return `Money is for ${Text.describePosition(position)}.`
  if (wording.unit === "%") {
    const fall = wording.amount(-100 * Math.expm1(-loss / 100))
    return `Percentages are log returns${fall === shown ? "" : `: a loss of ${shown} is a fall in price of ${fall}`}.`
  }
  const mayBeDecimals = usualVolatility < LARGEST_DECIMAL_VOLATILITY
  const reading = mayBeDecimals ? `: if those are decimals, ${shown} is ${Text.significant(100 * loss, 3)}%` : ""
  return `Figures are in the units of the returns as given${reading}.`
}

/** The next period's volatility against the `usual` one, and its risk, which leads with money if there is a position. */
const outlookOf = (
  analysis: Analysis | PortfolioAnalysis,
  risk: ForecastResult["risk"][number],
  { usual, remark, year = "" }: { readonly usual: number; readonly remark: string; readonly year?: string }
): Pick<Finding, "outlook" | "figures" | "verdict"> => {
  const { amount, period } = analysis.wording
  const { steps } = analysis.forecast
  const { volatility, annualizedVolatility } = steps[0]
  const { level, money } = risk
  const [limit, shortfall] = (["valueAtRisk", "expectedShortfall"] as const).map((measure) =>
    money
      ? { value: Text.moneyText(money[measure]), also: `${amount(risk[measure])}; ` }
      : { value: amount(risk[measure]), also: "" }
  )
  return {
    outlook:
      `For ${nextPeriod(analysis)}, the forecast volatility is ${amount(volatility)}. That is ` +
      `${Text.significant(volatility / usual, 2)} times the usual ${amount(usual)}${remark}. ` +
      `There is a ${chance(level)} chance of losing more than ${limit.value}, and such a loss would average ${shortfall.value}.` +
      (steps.some(hasEvent) ? ` ${describeComingEvents(steps, { amount, date: longDate })}` : ""),
    figures: [
      { name: "Volatility", value: amount(volatility), note: `${amount(annualizedVolatility)} annualised${year}` },
      { name: "Value at risk", value: limit.value, note: `${limit.also}${Text.level(1 - level)}, one ${period}` },
      { name: "Expected shortfall", value: shortfall.value, note: `${shortfall.also}mean loss beyond that` }
    ],
    verdict: verdictOf(analysis)
  }
}

export const findingOf = (analysis: Analysis): Finding => {
  const { forecast, level, usualVolatility } = analysis
  const ofRegressors = forecast.steps[0].regressorFactor !== undefined && "value of the regressors"
  const factor = [Factors.labelIn(forecast.steps[0]), ofRegressors].filter(Boolean).join(" and ")
  const [risk] = forecast.risk.filter((risk) => risk.level === level)
  // A busy hour is not unusual for being busy, but the day of an event is.
  const usual =
    usualVolatility * Factors.volatilityFactorIn({ ...forecast.steps[0], eventFactor: 1, impliedVolatilityFactor: 1 })
  const ratio = forecast.steps[0].volatility / usual
  const remark = `${factor && ` for that ${factor}`}${rank(analysis, ratio * usualVolatility)}`
  const year = forecast.periodsPerYearSource === "assumed" ? `, if a year is ${forecast.periodsPerYear} periods` : ""
  return {
    headline: `Volatility is ${standing(ratio)} its usual level`,
    ...outlookOf(analysis, risk, { usual, remark, year }),
    units: units(analysis, risk.valueAtRisk)
  }
}

export const portfolioFinding = (analysis: PortfolioAnalysis): Finding => {
  const { steps, risk, portfolio, position } = analysis.forecast
  const usual = analysis.usualVolatility
  return {
    headline: `The portfolio's volatility is ${standing(steps[0].volatility / usual)} its usual level`,
    ...outlookOf(analysis, risk[0], { usual, remark: " of these weights" }),
    units: describeUnits(portfolio) + (position ? ` Money is for ${Text.positionText(position)}.` : "")
  }
}

export const paragraphsOf = ({ headline, outlook, units, verdict }: Finding): ReadonlyArray<string> => [
  `${headline}. ${outlook} ${units}`,
  `${verdict.conclusion} ${verdict.evidence}`
]
