/** What today's holdings would have lost on the worst days and the worst stretches of the fitted sample. */

import { profitOver, sideOf } from "@effect-garch/forecast/Position"
import { fittedReturns } from "@effect-garch/pipeline/fittedSample"
import type { PortfolioForecast } from "../../PortfolioForecast.js"
import type { PortfolioModel } from "../../PortfolioModel.js"
import { type Holding, isOneSeries, portfolioTerm } from "./Holding.js"

const HORIZONS = [1, 10]
const WORST = 5

/** The start of the largest loss, then of the largest that shares no period with it, and so on. */
const worstStarts = (losses: Float64Array, horizon: number): Array<number> => {
  const starts: Array<number> = []
  for (const start of Array.from(losses.keys()).sort((s, t) => losses[t] - losses[s])) {
    if (starts.length === WORST || !(losses[start] > 0)) break
    if (starts.every((other) => Math.abs(other - start) >= horizon)) starts.push(start)
  }
  return starts
}

/** The assets are bought at today's weights before each stretch, and held through it. */
export const stressOf = (
  { assets, dates, data }: PortfolioModel,
  holding: Holding
): PortfolioForecast["portfolio"]["stress"] => {
  const { weights, position } = holding
  const returns = assets.map(({ filter }) => fittedReturns(filter.fit))
  const term = portfolioTerm({ ofPrices: holding.ofPrices && !isOneSeries(weights) })
  return HORIZONS.flatMap((horizon) => {
    const losses = new Float64Array(data.n - horizon + 1)
    for (const [i, own] of returns.entries()) {
      for (let t = 0, sum = 0; t < data.n; t++) {
        sum += own[t] - (t < horizon ? 0 : own[t - horizon])
        if (t + 1 >= horizon) losses[t + 1 - horizon] -= sideOf(position) * weights[i] * term(sum)
      }
    }
    return worstStarts(losses, horizon).map((index) => ({
      horizon,
      index,
      firstDate: dates?.[index] ?? null,
      lastDate: dates?.[index + horizon - 1] ?? null,
      loss: losses[index],
      ...(position && {
        money: returns.reduce(
          (sum, own, i) => sum - weights[i] * profitOver(position, own.subarray(index, index + horizon)),
          0
        )
      })
    }))
  })
}
