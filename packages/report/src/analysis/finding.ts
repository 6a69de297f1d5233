/** What the page leads with, in plain words. */

import type { ForecastResult } from "@effect-garch/forecast/ForecastResult"
import type { Position } from "@effect-garch/forecast/Position"
import { sameDayNames } from "@effect-garch/garch-model/sameDay"
import * as Factors from "@effect-garch/pipeline/Factors"
import { mention } from "@effect-garch/support/mention"
import { sumOf } from "@effect-garch/support/vectors"
import { describeComingEvents, hasEvent } from "../text/describeEvents.js"
import { describeUnits } from "../text/summarizePortfolio.js"
import * as Text from "../text/Text.js"
import type { Analysis } from "./analyze.js"
import type { PortfolioAnalysis } from "./analyzePortfolio.js"
import { horizonVerdictOf, type Verdict, verdictOf } from "./verdict.js"
import { longDate, type Wording, weekday } from "./Wording.js"

interface Figure {
  readonly name: string
  readonly value: string
  readonly note: string
  /** Its value one period earlier. */
  readonly before: string | null
}

export interface Finding {
  readonly headline: string
  /** The next period's volatility, how it compares with usual, and its risk. */
  readonly outlook: string
  readonly figures: ReadonlyArray<Figure>
  /** What was forecast one period earlier, and what came. */
  readonly change: string | null
  /** What the figures are measured in. */
  readonly units: string
  /** The figures of the model `auto`, if it clearly beat the model in use. */
  readonly advice: { readonly conclusion: string; readonly evidence: string } | null
  readonly verdict: Verdict
  /** The risk over the whole horizon and the verdict on it, if there is a backtest and more than one period. */
  readonly horizon: { readonly outlook: string; readonly verdict: Verdict } | null
}

type Analyzed = Analysis | PortfolioAnalysis
type Risk = Pick<ForecastResult["risk"][number], Measure | "money">
type Measure = "valueAtRisk" | "expectedShortfall"

const standing = (ratio: number): string => {
  const distance = Math.max(ratio, 1 / ratio)
  if (distance < 1.15) return "close to"
  return `${distance < 1.5 ? "" : "well "}${ratio > 1 ? "above" : "below"}`
}

const nextPeriod = ({ forecast, wording, returns }: Analyzed): string => {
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
  if (position && wording.unit !== "%") return `Money is for ${Text.describePosition(position)}.`
  if (position)
    return `Percentages are log returns. Money is for ${Text.positionText(position)}${position.amount < 0 ? ", which loses when the price rises" : ""}.`
  if (wording.unit === "%") {
    const fall = wording.amount(-100 * Math.expm1(-loss / 100))
    return `Percentages are log returns${fall === shown ? "" : `: a loss of ${shown} is a fall in price of ${fall}`}.`
  }
  const mayBeDecimals = usualVolatility < LARGEST_DECIMAL_VOLATILITY
  const reading = mayBeDecimals ? `: if those are decimals, ${shown} is ${Text.significant(100 * loss, 3)}%` : ""
  return `Figures are in the units of the returns as given${reading}.`
}

/** A loss is in money if there is a position. */
const lossIn = (risk: Risk, measure: Measure): number => (risk.money ?? risk)[measure]

const lossText = (risk: Risk, measure: Measure, { amount }: Wording): string =>
  (risk.money ? Text.moneyText : amount)(lossIn(risk, measure))

/** How a figure moved. A VaR can be 0 or less, and a change in percent then means nothing. */
const moveText = ({ before, value }: Figure, now: number, then: number): string => {
  if (before === value) return `has stayed at ${value}`
  const size = Math.abs(now / then - 1)
  const share = now > 0 && then > 0 && size >= 0.0005 ? `by ${Text.percent(size, size < 0.0995 ? 1 : 0)}, ` : ""
  return `has ${now > then ? "risen" : "fallen"} ${share}from ${before} to ${value}`
}

const figuresOf = ({ forecast, previous, wording, level }: Analyzed, risk: Risk): Array<Figure> => {
  const { amount, period } = wording
  const { volatility, annualizedVolatility } = forecast.steps[0]
  const year = forecast.periodsPerYearSource === "assumed" ? `, if a year is ${forecast.periodsPerYear} periods` : ""
  const loss = (name: string, measure: Measure, note: string): Figure => ({
    name,
    value: lossText(risk, measure, wording),
    note: (risk.money ? `${amount(risk[measure])}; ` : "") + note,
    before: previous && lossText(previous, measure, wording)
  })
  return [
    {
      name: "Volatility",
      value: amount(volatility),
      note: `${amount(annualizedVolatility)} annualised${year}`,
      before: previous && amount(Math.sqrt(previous.variance))
    },
    loss("Value at risk (VaR)", "valueAtRisk", `${Text.level(1 - level)}, one ${period}`),
    loss("Expected shortfall (CVaR)", "expectedShortfall", "mean loss beyond the VaR")
  ]
}

const changeOf = (
  { previous, forecast, wording }: Analyzed,
  risk: Risk,
  [volatility, limit]: ReadonlyArray<Figure>
): string | null => {
  if (previous === null) return null
  const { amount, period } = wording
  const made = previous.money?.realized ?? previous.realized
  const size = (previous.money ? Text.moneyText : amount)(Math.abs(made))
  const outcome = made === 0 ? "no gain or loss" : `a ${made > 0 ? "gain" : "loss"} of ${size}`
  const [next] = forecast.steps
  const cycle = Factors.labelIn(next)
  const fits = "portfolio" in forecast ? forecast.portfolio.fits : [forecast.fit]
  return Text.sentences(
    `Since the ${period} before, the volatility ${moveText(volatility, next.volatility, Math.sqrt(previous.variance))}.`,
    `The VaR ${moveText(limit, lossIn(risk, "valueAtRisk"), lossIn(previous, "valueAtRisk"))}.`,
    cycle && `That includes the usual effect of the ${cycle}.`,
    fits.some(({ model }) => sameDayNames(model).length > 0) &&
      `The earlier figures use the values that the regressors actually had in the last ${period}.`,
    `The last ${period} brought ${outcome}${previous.breach ? ", which exceeded its VaR" : ""}.`
  )
}

const adviceOf = ({ autoForecast, wording }: Analyzed, [volatility, limit]: ReadonlyArray<Figure>): Finding["advice"] =>
  autoForecast && {
    conclusion: "The auto model clearly beat this model in the backtest.",
    evidence: Text.sentences(
      `It forecasts a VaR of ${lossText(autoForecast.risk[0], "valueAtRisk", wording)} instead of ${limit.value},`,
      `and a volatility of ${wording.amount(autoForecast.steps[0].volatility)} instead of ${volatility.value}.`,
      `For its report, use ${mention("model", "auto")}.`
    )
  }

const horizonOf = ({ horizonBacktest, forecast, wording }: Analyzed, risk: Risk): Finding["horizon"] =>
  horizonBacktest && {
    outlook:
      `Over the next ${wording.periods(forecast.steps.length)}, the VaR is ${lossText(risk, "valueAtRisk", wording)} ` +
      `and the CVaR is ${lossText(risk, "expectedShortfall", wording)}.`,
    verdict: horizonVerdictOf(horizonBacktest, wording)
  }

/** At the report's level: over one period, and then over the whole horizon. */
const risksOf = ({ forecast, level }: Analyzed) => forecast.risk.filter((risk) => risk.level === level)

/** The next period's volatility against the `usual` one, its risk, and how far to trust them. */
const outlookOf = (analysis: Analyzed, usual: number, remark: string): Omit<Finding, "headline" | "units"> => {
  const { amount } = analysis.wording
  const { steps } = analysis.forecast
  const { volatility } = steps[0]
  const [next, overAll = next] = risksOf(analysis)
  const figures = figuresOf(analysis, next)
  const [, limit, shortfall] = figures
  return {
    outlook: Text.sentences(
      `For ${nextPeriod(analysis)}, the forecast volatility is ${amount(volatility)}.`,
      `That is ${Text.significant(volatility / usual, 2)} times the usual ${amount(usual)}${remark}.`,
      `There is a ${chance(analysis.level)} chance of losing more than ${limit.value}, and such a loss would average ${shortfall.value}.`,
      "These are the value at risk (VaR) and the expected shortfall (CVaR).",
      steps.some(hasEvent) && describeComingEvents(steps, { amount, date: longDate })
    ),
    figures,
    change: changeOf(analysis, next, figures),
    advice: adviceOf(analysis, figures),
    verdict: verdictOf(analysis),
    horizon: horizonOf(analysis, overAll)
  }
}

export const findingOf = (analysis: Analysis): Finding => {
  const { forecast, usualVolatility } = analysis
  const ofRegressors = forecast.steps[0].regressorFactor !== undefined && "value of the regressors"
  const factor = [Factors.labelIn(forecast.steps[0]), ofRegressors].filter(Boolean).join(" and ")
  const [risk] = risksOf(analysis)
  // A busy hour is not unusual for being busy, but the day of an event is.
  const usual =
    usualVolatility * Factors.volatilityFactorIn({ ...forecast.steps[0], eventFactor: 1, impliedVolatilityFactor: 1 })
  const ratio = forecast.steps[0].volatility / usual
  const remark = `${factor && ` for that ${factor}`}${rank(analysis, ratio * usualVolatility)}`
  return {
    headline: `Volatility is ${standing(ratio)} its usual level`,
    ...outlookOf(analysis, usual, remark),
    units: units(analysis, risk.valueAtRisk)
  }
}

/** A book with longs and shorts is not itself long or short, and holds more than its position. */
const describeBook = (position: Position, weights: ReadonlyArray<number>): string => {
  const total = (side: number) => sumOf(weights.map((weight) => Math.max(0, side * weight * position.amount)))
  const [long, short] = [total(1), total(-1)]
  return long > 0 && short > 0 && position.units !== "points"
    ? `${Text.moneyText(long)} held long and ${Text.moneyText(short)} held short`
    : Text.positionText(position)
}

export const portfolioFinding = (analysis: PortfolioAnalysis): Finding => {
  const { steps, portfolio, position } = analysis.forecast
  const usual = analysis.usualVolatility
  return {
    headline: `The portfolio's volatility is ${standing(steps[0].volatility / usual)} its usual level`,
    ...outlookOf(analysis, usual, " for these weights"),
    units: describeUnits(portfolio) + (position ? ` Money is for ${describeBook(position, portfolio.weights)}.` : "")
  }
}

/** The outlook, the verdict on it, and then whichever of the others there are. */
export const paragraphsOf = ({
  headline,
  outlook,
  change,
  units,
  advice,
  verdict,
  horizon
}: Finding): ReadonlyArray<string> => [
  Text.sentences(`${headline}.`, outlook, change, units),
  `${verdict.conclusion} ${verdict.evidence}`,
  ...(advice ? [`${advice.conclusion} ${advice.evidence}`] : []),
  ...(horizon ? [`${horizon.outlook} ${horizon.verdict.conclusion} ${horizon.verdict.evidence}`] : [])
]
