import * as Plot from "@observablehq/plot"
import type { PortfolioAnalysis } from "../analysis/analyzePortfolio.js"
import { detailed, fold, foldIfLong, type Html, note, type Section, section, table, unbroken } from "../html/blocks.js"
import { colors, labelOf, marginFor, tickText, wideFigure } from "../html/chart.js"
import { changesNote, groupedContributions, ownRiskRows, stressRows } from "../text/portfolioTables.js"
import * as Text from "../text/Text.js"

type Grouped = ReturnType<typeof groupedContributions>

const ROW_HEIGHT = 20

const chart = ({ groups, total }: Grouped): Html => {
  const shareOf = (row: Grouped["total"]) => (100 * row.volatility) / total.volatility
  const ranked = groups.toSorted((one, other) => shareOf(other) - shareOf(one))
  const at = (_: unknown, rank: number) => rank
  return wideFigure({
    title: "Share of the portfolio's volatility",
    description: "Each asset's share of the next period's volatility, beside its weight.",
    legend: [
      ["area", colors.model, "Share of volatility"],
      ["dot", colors.alert, "Weight"]
    ],
    plot: () => ({
      height: ROW_HEIGHT * ranked.length + 40,
      marginLeft: marginFor(ranked.map(({ name }) => name)),
      x: { tickFormat: tickText("%"), grid: true, inset: 6 },
      y: {
        type: "band",
        ticks: undefined,
        grid: false,
        inset: 0,
        tickFormat: (rank: number) => labelOf(ranked[rank].name)
      },
      marks: [
        Plot.barX(ranked, { x: shareOf, y: at, fill: colors.model, insetTop: 1, insetBottom: 1 }),
        Plot.ruleX([0], { stroke: colors.data }),
        Plot.dot(ranked, { x: ({ weight }) => 100 * weight, y: at, fill: colors.alert, stroke: "white", r: 4 })
      ]
    })
  })
}

/** Numbers stay on one line. */
const tableOf = ([header, ...rows]: ReadonlyArray<ReadonlyArray<string>>): Html =>
  table([header, ...rows.map(([name, ...cells]) => [name, ...cells.map(unbroken)])])

/** The sum held stands under the weight, and the share under the volatility, so that a phone has room. */
const contributionTable = (
  { groups, total }: Grouped,
  { forecast, level, wording: { amount } }: PortfolioAnalysis
): Html => {
  const inMoney = forecast.position !== undefined
  const loss = (value: number) => unbroken(inMoney ? Text.moneyText(value) : amount(value))
  const confidence = Text.level(1 - level)
  return table([
    [
      "Asset",
      detailed("Weight", inMoney && "held"),
      detailed("Volatility", "share"),
      detailed("VaR", confidence),
      detailed("CVaR", confidence)
    ],
    ...[...groups, total].map(({ name, weight, held, volatility, valueAtRisk, expectedShortfall }) => [
      name,
      detailed(unbroken(Text.percent(weight)), inMoney && loss(held)),
      detailed(unbroken(amount(volatility)), unbroken(Text.percent(volatility / total.volatility))),
      loss(valueAtRisk),
      loss(expectedShortfall)
    ])
  ])
}

export const contributionsSection = (analysis: PortfolioAnalysis): Section => {
  const { portfolio } = analysis.forecast
  const { amount, period } = analysis.wording
  const { groups, total } = groupedContributions(portfolio)
  const { weights, covariance, contributions } = portfolio
  const top = contributions.reduce(
    (best, { volatility }, i) => (volatility > contributions[best].volatility ? i : best),
    0
  )
  const undiversified = weights.reduce((sum, weight, i) => sum + Math.abs(weight) * Math.sqrt(covariance[i][i]), 0)
  return section(
    "Contributions",
    Text.sentences(
      `${portfolio.assets[top]} adds the most: ${Text.percent(contributions[top].volatility / total.volatility, 0)} of the volatility, at a weight of ${Text.percent(weights[top], 0)}.`,
      weights.length > 1 &&
        `The holdings' own volatilities add up to ${amount(undiversified)}. Diversification${weights.some((weight) => weight * weights[top] < 0) ? " and hedging bring" : " brings"} that down to ${amount(total.volatility)}.`
    ),
    weights.length > 1 && chart({ groups, total }),
    foldIfLong(
      groups.length,
      "The contribution of each asset",
      contributionTable({ groups, total }, analysis),
      note(
        `The table splits the risk of the next ${period} among the assets, so each column adds up to the portfolio's figure. An asset that hedges the rest has a negative contribution.`
      )
    ),
    weights.length > 1 &&
      fold(
        "The risk of each asset alone",
        tableOf([
          ["Asset", "Own volatility", "Own VaR", "Change in volatility", "Change in VaR"],
          ...ownRiskRows(portfolio, amount).slice(1)
        ]),
        note(`An asset's own risk is that of holding it alone. ${changesNote}`)
      )
  )
}

export const stressSection = ({ forecast: { portfolio }, wording }: PortfolioAnalysis): Section => {
  const { amount, periods, when } = wording
  const worst = portfolio.stress.filter(({ horizon }, at) => horizon !== portfolio.stress[at - 1]?.horizon)
  const [header, ...rows] = stressRows(portfolio, amount)
  return section(
    "Stress",
    Text.sentences(
      ...worst.map(({ horizon, index, loss, money }) => {
        const stretch =
          horizon === 1
            ? `The worst ${wording.period} for today's holdings was`
            : `The worst ${periods(horizon)} began with`
        return `${stretch} ${when(index)}, with a loss of ${money === undefined ? amount(loss) : Text.moneyText(money)}.`
      })
    ),
    worst.map(({ horizon }) =>
      tableOf([
        [horizon === 1 ? `Worst ${wording.period}s` : `Worst stretches of ${periods(horizon)}`, ...header.slice(2)],
        ...rows.filter((_, at) => portfolio.stress[at].horizon === horizon).map((row) => row.slice(1))
      ])
    ),
    note(
      "Each row replays the assets' actual returns on today's holdings. No model enters, and the future can be worse."
    )
  )
}
