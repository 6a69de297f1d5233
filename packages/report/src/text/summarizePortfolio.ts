import * as Model from "@effect-garch/garch-model/Model"
import type { Coefficient } from "@effect-garch/inference/Coefficient"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { methodOf } from "@effect-garch/pipeline/methods/registry"
import type { Warning } from "@effect-garch/pipeline/Warning"
import { gatherWarnings } from "@effect-garch/portfolio/errors"
import type { JoinedData } from "@effect-garch/portfolio/join"
import type { PortfolioBacktest } from "@effect-garch/portfolio/PortfolioBacktest"
import type { PortfolioForecast } from "@effect-garch/portfolio/PortfolioForecast"
import type { PortfolioModel } from "@effect-garch/portfolio/PortfolioModel"
import type { PortfolioUpdate } from "@effect-garch/portfolio/resume"
import * as Struct from "effect/Struct"
import { describeComingEvents } from "./describeEvents.js"
import { againstRows, changesNote, contributionRows, ownRiskRows, stressRows } from "./portfolioTables.js"
import { shownWithFit, shownWithSteps } from "./shownWarnings.js"
import { summarizeBacktest } from "./summarizeBacktest.js"
import { heavyTailMarks, named } from "./summarizeFit.js"
import { describeOrigin, describeUpdate, describeYear, losses, riskNotes, volatilities } from "./summarizeForecast.js"
import * as Text from "./Text.js"

type Portfolio = PortfolioForecast["portfolio"]

const weightings = {
  given: "the weights given",
  equal: "equal weights",
  "minimum-variance": "minimum-variance weights"
}

export const describeAssets = ({
  assets,
  weighting,
  holdings
}: Pick<Portfolio, "assets" | "weighting" | "holdings">): string =>
  `${Text.count(assets.length)} asset${assets.length === 1 ? "" : "s"} ` +
  (holdings
    ? `as held${holdings.cash ? `, and ${Text.moneyText(holdings.cash)} in cash` : ""}`
    : `at ${weightings[weighting]}`)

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

/** a, b and any g, each with its standard error. */
const coefficientsOf = ({ a, b, g, standardErrors }: Portfolio["correlation"]) =>
  [
    ["a", a, standardErrors?.a],
    ["b", b, standardErrors?.b],
    ...(g === undefined ? [] : [["g", g, standardErrors?.g] as const])
  ] as const

export const describeCorrelation = ({
  correlation,
  weighting
}: Pick<Portfolio, "correlation" | "weighting">): string => {
  const { a, g, shrinkage, ridge } = correlation
  const values = coefficientsOf(correlation).map(
    ([name, value]) => `${name} = ${Text.significant(value, name === "b" ? 4 : 3)}`
  )
  const dcc = `${g === undefined ? "" : "asymmetric "}DCC with ${values.slice(0, -1).join(", ")} and ${values.at(-1)}`
  return (
    (a === 0 && !g ? "constant (a = b = 0)" : dcc) +
    (shrinkage > 0 ? `, moved ${Text.percent(shrinkage, 0)} of the way to their average` : "") +
    (ridge > 0 && weighting === "minimum-variance"
      ? `, and taken ${Text.percent(ridge, 0)} smaller to choose the weights`
      : "")
  )
}

/** What a portfolio's figures are measured in. */
export const describeUnits = ({ data, weights }: Pick<Portfolio, "data" | "weights">): string => {
  if (data.kind !== "prices") return "Figures are in the returns' units: the portfolio's is their weighted sum."
  return weights.length === 1 && weights[0] === 1
    ? "Figures are in percent (100 times the log return)."
    : "Figures are in percent: the portfolio's return is the weighted sum of simple returns."
}

/** Prices are read as log returns, so a reader is told why the position is on simple ones. */
export const describePortfolioPosition = ({
  position,
  portfolio
}: PortfolioForecast | PortfolioBacktest): string | undefined =>
  position?.units === "simple-percent" && portfolio.data.kind === "prices"
    ? Text.describePosition(position, "the assets' log returns converted to simple returns")
    : Text.describePosition(position)

export const estimateRows = (correlation: Portfolio["correlation"]): Array<Array<string>> => [
  ["Correlations", "Estimate", "Std. error"],
  ...coefficientsOf(correlation).map(([name, value, error = null]) => [
    name,
    Text.significant(value),
    Text.significant(error, 3)
  ])
]

export const errorsNote =
  "The correlations' standard errors leave out the noise in the assets' own estimates, so they may be too small. There is none where a coefficient, or their sum, is on its bound."

/** Each asset's warnings that a fit shows, each cause once. */
export const shownWithPortfolioFit = ({ assets, warnings }: PortfolioModel): Array<Warning> => [
  ...gatherWarnings(assets.map(({ name, filter }) => ({ name, warnings: shownWithFit(filter.fit) }))),
  ...warnings
]

/** A portfolio's estimates as plain text: those of each asset, and then those of the correlations. */
export const summarizePortfolioFit = (model: PortfolioModel, assumptions: ReadonlyArray<string> = []): string => {
  const { assets, correlation, data } = model
  const fits = assets.map(({ filter }) => filter.fit)
  const estimates = fits.map((fit) => new Map(named(fit.parameters, fit.model.mean === "constant")))
  const names = [...new Set(estimates.flatMap((own) => [...own.keys()]))]
  const marks = fits.map(heavyTailMarks)
  const rows = assets.flatMap(({ name: asset }, i) => {
    const cells = (text: (coefficient: Coefficient, name: string) => string) =>
      names.map((name) => {
        const coefficient = estimates[i].get(name)
        return coefficient ? text(coefficient, name) : ""
      })
    return [
      [
        asset,
        ...cells(({ estimate }) => Text.significant(estimate)),
        Text.significant(fits[i].stationarity.persistence)
      ],
      ["", ...cells((each, name) => `(${Text.significant(each.standardError, 3)})${marks[i].own(name, each)}`), ""]
    ]
  })
  const hasMarks = rows.some((row) => row.slice(1).some((cell) => cell.endsWith("*")))
  return Text.paragraphs(
    Text.facts([
      ["Model", describeModels(fits)],
      ["Correlations", assets.length > 1 ? describeCorrelation({ correlation, weighting: "given" }) : undefined],
      ["Fitted to", describeJoin(data)],
      ["Assumed", assumptions.join(" ")]
    ]),
    Text.table([["Asset", ...names, "Persistence"], ...rows]),
    correlation.standardErrors && Text.table(estimateRows(correlation)),
    Text.wrap(
      Text.sentences(
        "Standard errors are in brackets.",
        hasMarks && "One marked * is unreliable, because that asset's tails are heavy.",
        correlation.standardErrors && errorsNote
      )
    ),
    Text.facts(shownWithPortfolioFit(model).map(({ message }) => ["Warning", message]))
  )
}

/** The assets' warnings that bear on a forecast, each cause once, and then the forecast's own. */
export const shownWithPortfolio = ({ portfolio, steps, warnings }: PortfolioForecast): Array<Warning> => [
  ...gatherWarnings(
    portfolio.fits.map((fit, i) => ({
      name: portfolio.assets[i],
      warnings: shownWithSteps(fit, steps)
    }))
  ),
  ...warnings
]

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
      ["Position", describePortfolioPosition(result)],
      ["A year", describeYear(result)]
    ]),
    volatilities(result),
    result.risk.length > 0 && losses(result),
    Text.table(contributionRows(portfolio, Text.significant)),
    portfolio.assets.length > 1 && `${Text.table(ownRiskRows(portfolio, Text.significant))}\n${changesNote}`,
    portfolio.against && Text.table(againstRows(portfolio, portfolio.against)),
    Text.table(stressRows(portfolio, Text.significant, { most: 3 }), 2),
    Text.wrap(
      `${describeUnits(portfolio)} Each asset's figures are for the next period. Stress is what these holdings would have lost in the sample. ${riskNotes(result)}`
    ),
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
    ["Position", describePortfolioPosition(result)],
    ["Volatility", describeRealized(portfolio)]
  ])
  return `${heading}\n${summarizeBacktest(Struct.omit(result, "position"))}`
}
