import * as Model from "@effect-garch/garch-model/Model"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { methodOf } from "@effect-garch/pipeline/methods/registry"
import type { Warning } from "@effect-garch/pipeline/Warning"
import { gatherWarnings } from "@effect-garch/portfolio/errors"
import type { JoinedData } from "@effect-garch/portfolio/join"
import type { PortfolioBacktest } from "@effect-garch/portfolio/PortfolioBacktest"
import type { PortfolioForecast } from "@effect-garch/portfolio/PortfolioForecast"
import type { PortfolioUpdate } from "@effect-garch/portfolio/resume"
import { describeComingEvents } from "./describeEvents.js"
import { bearsOnNextPeriod, shownWithFit } from "./shownWarnings.js"
import { summarizeBacktest } from "./summarizeBacktest.js"
import { describeOrigin, describeUpdate, describeYear, losses, riskNotes, volatilities } from "./summarizeForecast.js"
import * as Text from "./Text.js"

type Portfolio = PortfolioForecast["portfolio"]

const weightings = {
  given: "the weights given",
  equal: "equal weights",
  "minimum-variance": "minimum-variance weights"
}

export const describeAssets = ({ assets, weighting }: Pick<Portfolio, "assets" | "weighting">): string =>
  `${Text.count(assets.length)} asset${assets.length === 1 ? "" : "s"} at ${weightings[weighting]}`

export const describeJoin = ({ n, kind, differenced, firstDate, lastDate, lostDays }: JoinedData): string =>
  `${Text.count(n)} ${differenced ? "changes" : "returns"} of each${kind === "prices" ? ", from prices" : ""}, ` +
  (firstDate === null
    ? "matched by position for want of dates"
    : `${firstDate} to ${lastDate}; the join lost ${lostDays === 0 ? "no" : Text.count(lostDays)} date${lostDays === 1 ? "" : "s"}`)

export const describeModels = (fits: ReadonlyArray<Pick<FitResult, "model" | "method">>): string => {
  const labels = fits.map((fit) => `${Model.label(fit.model)} by ${methodOf(fit).label}`)
  const countOf = (label: string) => labels.filter((other) => other === label).length
  return Array.from(
    new Set(labels),
    (label) => `${label} for ${countOf(label) === fits.length ? "each" : countOf(label)}`
  ).join("; ")
}

export const describeCorrelation = ({ correlation: { a, b, shrinkage, ridge }, weighting }: Portfolio): string =>
  (a === 0 ? "constant (a = b = 0)" : `DCC with a = ${Text.significant(a, 3)} and b = ${Text.significant(b)}`) +
  (shrinkage > 0 ? `, moved ${Text.percent(shrinkage, 0)} of the way to their average` : "") +
  (ridge > 0 && weighting === "minimum-variance"
    ? `, and taken ${Text.percent(ridge, 0)} smaller to choose the weights`
    : "")

/** What a portfolio's figures are measured in. */
export const describeUnits = ({ data, weights }: Pick<Portfolio, "data" | "weights">): string => {
  if (data.kind !== "prices") return "Figures are in the returns' units: the portfolio's is their weighted sum."
  return weights.length === 1 && weights[0] === 1
    ? "Figures are in percent (100 times the log return)."
    : "Figures are in percent: the portfolio's return is the weighted sum of simple returns."
}

/** The assets' warnings that bear on a forecast, each cause once, and then the forecast's own. */
export const shownWithPortfolio = ({ portfolio, warnings }: PortfolioForecast): Array<Warning> => [
  ...gatherWarnings(
    portfolio.fits.map((fit, i) => ({
      name: portfolio.assets[i],
      warnings: shownWithFit(fit).filter(bearsOnNextPeriod)
    }))
  ),
  ...warnings
]

const MOST_ROWS = 30

/** Every asset in its order, or of many those that add or remove the most volatility. */
export const leadingAssets = ({ contributions }: Portfolio, most = MOST_ROWS): Array<number> => {
  const all = Array.from(contributions.keys())
  const size = (i: number) => Math.abs(contributions[i].volatility)
  return all.length <= most ? all : all.sort((i, j) => size(j) - size(i)).slice(0, most)
}

/** A row for each leading asset, one for the rest if there are any, and the total. */
export const contributionRows = (portfolio: Portfolio) => {
  const { assets, weights, contributions } = portfolio
  const rowOf = (name: string, members: ReadonlyArray<number>) => {
    const sum = (value: (i: number) => number) => members.reduce((total, i) => total + value(i), 0)
    return {
      name,
      weight: sum((i) => weights[i]),
      volatility: sum((i) => contributions[i].volatility),
      expectedShortfall: sum((i) => contributions[i].expectedShortfall),
      money: contributions[0].money && sum((i) => contributions[i].money?.expectedShortfall ?? 0)
    }
  }
  const [all, leading] = [Array.from(assets.keys()), leadingAssets(portfolio)]
  const rest = all.filter((i) => !leading.includes(i))
  const rows = leading.map((i) => rowOf(assets[i], [i]))
  return {
    rows: rest.length === 0 ? rows : [...rows, rowOf(`${Text.count(rest.length)} others`, rest)],
    total: rowOf("Portfolio", all)
  }
}

const contributionTable = (portfolio: Portfolio): string => {
  const { rows, total } = contributionRows(portfolio)
  const inMoney = (text: string) => (total.money === undefined ? [] : [text])
  return Text.table([
    [
      "Contribution",
      "Weight",
      "Volatility",
      "Share",
      `${Text.level(portfolio.level)} shortfall`,
      ...inMoney("In money")
    ],
    ...[...rows, total].map(({ name, weight, volatility, expectedShortfall, money = 0 }) => [
      name,
      Text.percent(weight),
      Text.significant(volatility),
      Text.percent(volatility / total.volatility),
      Text.significant(expectedShortfall),
      ...inMoney(Text.moneyText(money))
    ])
  ])
}

interface Context {
  readonly update?: PortfolioUpdate | null
  readonly assumptions?: ReadonlyArray<string>
}

/** A portfolio's forecast as plain text, 80 columns wide. `update` is what `resume` did first, and `assumptions` are the files'. */
export const summarizePortfolioForecast = (
  result: PortfolioForecast,
  { update, assumptions = [] }: Context = {}
): string => {
  const { portfolio, origin } = result
  const lost = update?.lostDays ? ` The join lost ${Text.count(update.lostDays)} of their dates.` : ""
  return Text.paragraphs(
    Text.facts([
      ["Portfolio", describeAssets(portfolio)],
      ["Model", describeModels(portfolio.fits)],
      ["Correlations", portfolio.assets.length > 1 ? describeCorrelation(portfolio) : undefined],
      ["Fitted to", describeJoin(portfolio.data)],
      ["Assumed", assumptions.join(" ")],
      ["New data", update ? describeUpdate(update) + lost : undefined],
      ["Origin", describeOrigin(origin)],
      ["Coming", describeComingEvents(result.steps)],
      ["Position", Text.describePosition(result.position)],
      ["A year", describeYear(result)]
    ]),
    volatilities(result),
    result.risk.length > 0 && losses(result),
    contributionTable(portfolio),
    Text.wrap(`${describeUnits(portfolio)} Contributions are to the next period's risk. ${riskNotes(result)}`),
    Text.facts([...shownWithPortfolio(result), ...(update?.warnings ?? [])].map(({ message }) => ["Warning", message]))
  )
}

export const describeRealized = ({ volatility }: PortfolioBacktest["portfolio"]): string =>
  `${Text.significant(volatility.realized)} realised, where ${Text.significant(volatility.forecast)} was forecast (root mean square)`

/** A portfolio's backtest as plain text, 80 columns wide. */
export const summarizePortfolioBacktest = (
  result: PortfolioBacktest,
  { assumptions = [] }: Pick<Context, "assumptions"> = {}
): string => {
  const { portfolio } = result
  const heading = Text.facts([
    ["Portfolio", `${describeAssets(portfolio)}, set anew each period`],
    ["Data", describeJoin(portfolio.data)],
    ["Assumed", assumptions.join(" ")],
    ["Volatility", describeRealized(portfolio)]
  ])
  return `${heading}\n${summarizeBacktest(result)}`
}
