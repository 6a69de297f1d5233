import * as Plot from "@observablehq/plot"
import type { PortfolioAnalysis } from "../analysis/analyzePortfolio.js"
import { type Html, note, section, table, unbroken } from "../html/blocks.js"
import { colors, labelOf, marginFor, tickText, wideFigure } from "../html/chart.js"
import { contributionRows, groupedContributions, ownRiskRows, stressRows } from "../text/portfolioTables.js"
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
const tableOf = ([header, ...rows]: ReadonlyArray<ReadonlyArray<string>>, textColumns = 1): Html =>
  table([header, ...rows.map((row) => row.map((cell, i) => (i < textColumns ? cell : unbroken(cell))))], textColumns)

export const contributionsSection = ({ forecast: { portfolio }, wording }: PortfolioAnalysis): Html => {
  const { amount, period } = wording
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
    tableOf(contributionRows(portfolio, amount)),
    note(
      `Contributions are to the risk of the next ${period}, and add up to it. An asset that hedges the rest has a negative one. The ${Text.level(portfolio.level)} VaR is the ${Text.level(1 - portfolio.level)} value at risk.`
    ),
    weights.length > 1 && [
      tableOf(ownRiskRows(portfolio, amount)),
      note(
        "An asset's own risk is that of holding it alone. The last two columns give the change in the portfolio's risk if that line became cash."
      )
    ]
  )
}

export const stressSection = ({ forecast: { portfolio }, wording }: PortfolioAnalysis): Html => {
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
    tableOf(
      [
        ["Length", ...header.slice(1)],
        ...rows.map(([, ...cells], at) => [periods(portfolio.stress[at].horizon), ...cells])
      ],
      2
    ),
    note(
      "Each row replays the assets' actual returns on today's holdings. No model enters, and the future can be worse."
    )
  )
}
