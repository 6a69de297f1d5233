/** The tables of a portfolio's assets, as rows of text with a header, for the summary and the report alike. */
import type { PortfolioForecast } from "@effect-garch/portfolio/PortfolioForecast"
import * as Text from "./Text.js"

type Portfolio = PortfolioForecast["portfolio"]
type Rows = Array<Array<string>>
/** Writes a return or a loss. */
type Amount = (value: number) => string

const MOST_ROWS = 30

/** Every asset in its order, or of many those that add or remove the most volatility. */
export const leadingAssets = ({ contributions }: Portfolio, most = MOST_ROWS): Array<number> => {
  const all = Array.from(contributions.keys())
  const size = (i: number) => Math.abs(contributions[i].volatility)
  return all.length <= most ? all : all.sort((i, j) => size(j) - size(i)).slice(0, most)
}

/** The contributions of each leading asset, those of the rest if there are any, and the total. Losses are in money if they can be. */
export const groupedContributions = (portfolio: Portfolio) => {
  const { assets, weights, contributions } = portfolio
  const groupOf = (name: string, members: ReadonlyArray<number>) => {
    const sum = (value: (i: number) => number) => members.reduce((total, i) => total + value(i), 0)
    const lossesOf = (i: number) => contributions[i].money ?? contributions[i]
    return {
      name,
      weight: sum((i) => weights[i]),
      held: sum((i) => contributions[i].money?.held ?? 0),
      volatility: sum((i) => contributions[i].volatility),
      valueAtRisk: sum((i) => lossesOf(i).valueAtRisk),
      expectedShortfall: sum((i) => lossesOf(i).expectedShortfall)
    }
  }
  const [all, leading] = [Array.from(assets.keys()), leadingAssets(portfolio)]
  const rest = all.filter((i) => !leading.includes(i))
  const groups = leading.map((i) => groupOf(assets[i], [i]))
  return {
    groups: rest.length === 0 ? groups : [...groups, groupOf(`${Text.count(rest.length)} others`, rest)],
    total: groupOf("Portfolio", all)
  }
}

const isInMoney = ({ contributions }: Portfolio): boolean => contributions[0].money !== undefined

export const contributionRows = (portfolio: Portfolio, amount: Amount): Rows => {
  const { groups, total } = groupedContributions(portfolio)
  const [level, inMoney] = [Text.level(portfolio.level), isInMoney(portfolio)]
  const loss = inMoney ? Text.moneyText : amount
  return [
    [
      "Contribution",
      "Weight",
      ...(inMoney ? ["Held"] : []),
      "To volatility",
      "Share",
      `To ${level} VaR`,
      "To shortfall"
    ],
    ...[...groups, total].map(({ name, weight, held, volatility, valueAtRisk, expectedShortfall }) => [
      name,
      Text.percent(weight),
      ...(inMoney ? [Text.moneyText(held)] : []),
      amount(volatility),
      Text.percent(volatility / total.volatility),
      loss(valueAtRisk),
      loss(expectedShortfall)
    ])
  ]
}

const signed = (value: number, write: Amount): string => (value > 0 ? "+" : "") + write(value)

export const changesNote = "The changes are those in the portfolio's risk if that holding became cash."

export const ownRiskRows = (portfolio: Portfolio, amount: Amount): Rows => {
  const [level, loss] = [Text.level(portfolio.level), isInMoney(portfolio) ? Text.moneyText : amount]
  return [
    ["Asset", "Own volatility", `Own ${level} VaR`, "Change in volatility", "Change in VaR"],
    ...leadingAssets(portfolio).map((i) => {
      const { asset, own, changeIfClosed, money } = portfolio.contributions[i]
      return [
        asset,
        amount(own.volatility),
        loss((money?.own ?? own).valueAtRisk),
        signed(changeIfClosed.volatility, amount),
        signed((money?.changeIfClosed ?? changeIfClosed).valueAtRisk, loss)
      ]
    })
  ]
}

export const againstRows = (
  portfolio: Portfolio,
  { asset, correlations, betas }: NonNullable<Portfolio["against"]>
): Rows => [
  [`Against ${asset}`, "Correlation", "Beta"],
  ...leadingAssets(portfolio)
    .filter((i) => portfolio.assets[i] !== asset)
    .map((i) => [portfolio.assets[i], correlations[i].toFixed(2), Text.significant(betas[i], 3)]),
  [
    "Portfolio",
    "",
    Text.significant(
      betas.reduce((sum, beta, i) => sum + portfolio.weights[i] * beta, 0),
      3
    )
  ]
]

/** The `most` worst of each length. */
export const stressRows = (portfolio: Portfolio, amount: Amount, { most = Number.POSITIVE_INFINITY } = {}): Rows => {
  const { stress } = portfolio
  const shown = stress.filter(({ horizon }, at) => at - stress.findIndex((row) => row.horizon === horizon) < most)
  return [
    ["Stress", "When", "Loss", ...(isInMoney(portfolio) ? ["In money"] : [])],
    ...shown.map(({ horizon, index, firstDate, lastDate, loss, money }) => [
      `${horizon} period${horizon === 1 ? "" : "s"}`,
      (firstDate ?? `return ${Text.count(index + 1)}`) +
        (horizon === 1 ? "" : ` to ${lastDate ?? Text.count(index + horizon)}`),
      amount(loss),
      ...(money === undefined ? [] : [Text.moneyText(money)])
    ])
  ]
}
