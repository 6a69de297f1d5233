import * as Plot from "@observablehq/plot"
import type { PortfolioAnalysis } from "../analysis/analyzePortfolio.js"
import { type Html, note, section, table, unbroken } from "../html/blocks.js"
import { colors, labelOf, marginFor, tickText, wideFigure } from "../html/chart.js"
import { contributionRows } from "../text/summarizePortfolio.js"
import * as Text from "../text/Text.js"

type Rows = ReturnType<typeof contributionRows>

const ROW_HEIGHT = 20

const chart = ({ rows, total }: Rows): Html => {
  const shareOf = (row: Rows["total"]) => (100 * row.volatility) / total.volatility
  const ranked = rows.toSorted((one, other) => shareOf(other) - shareOf(one))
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

export const contributionsSection = ({ forecast: { portfolio }, wording }: PortfolioAnalysis): Html => {
  const { amount, period } = wording
  const { rows, total } = contributionRows(portfolio)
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
        `If the holdings all moved as one, the volatility would be ${amount(undiversified)} and not ${amount(total.volatility)}.`
    ),
    weights.length > 1 && chart({ rows, total }),
    table([
      ["Asset", "Weight", "Volatility", `${Text.level(1 - portfolio.level)} expected shortfall`],
      ...[...rows, total].map(({ name, weight, volatility, expectedShortfall, money }) => [
        name,
        unbroken(Text.percent(weight)),
        unbroken(amount(volatility)),
        unbroken(money === undefined ? amount(expectedShortfall) : Text.moneyText(money))
      ])
    ]),
    note(
      `Contributions are to the risk of the next ${period}, and add up to it. An asset that hedges the rest has a negative one.`
    )
  )
}
