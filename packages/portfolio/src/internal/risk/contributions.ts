/** Each asset's part of the next period's risk, by Euler's rule. */

import type { Risk } from "@effect-garch/forecast/parts"
import { times } from "@effect-garch/support/triangle"
import { dotAt } from "@effect-garch/support/vectors"
import type { PortfolioForecast } from "../../PortfolioForecast.js"
import { type Holding, type Parts, type Period, total } from "./Holding.js"

/** wᵢ·(Σw)ᵢ/σ. */
const splitVolatility = (weights: Float64Array, { correlation, volatilities }: Period): Float64Array => {
  const exposures = weights.map((weight, i) => weight * volatilities[i])
  const marginal = times(correlation, exposures)
  const volatility = Math.sqrt(dotAt(exposures, 0, marginal, 0, weights.length))
  return exposures.map((exposure, i) => (exposure * marginal[i]) / volatility)
}

const meanOver = (values: Float64Array, days: ReadonlyArray<number>): number =>
  days.reduce((sum, day) => sum + values[day], 0) / days.length

/**
 * Each asset bears its mean loss on the portfolio's worst days. The few days beyond a level would be noisy, so the shares
 * come from all that the tail is fitted to, n^(2/3) of n.
 */
const splitShortfall = (parts: ReadonlyArray<Float64Array>, shortfall: number, level: number): Array<number> => {
  const sum = total(parts)
  const days = Array.from(sum.keys()).sort((s, t) => sum[s] - sum[t])
  const worst = days.slice(0, Math.ceil(Math.max(level * days.length, days.length ** (2 / 3))))
  const mean = meanOver(sum, days)
  const stretch = (shortfall + mean) / (mean - meanOver(sum, worst))
  return parts.map((part) => {
    const own = meanOver(part, days)
    return stretch * (own - meanOver(part, worst)) - own
  })
}

export const contributionsOf = (
  names: ReadonlyArray<string>,
  { weights, position }: Holding,
  period: Period,
  parts: Parts,
  { level, expectedShortfall, money }: Risk & { readonly level: number; readonly money?: Risk | undefined }
): PortfolioForecast["portfolio"]["contributions"] => {
  const volatilities = splitVolatility(weights, period)
  const shortfalls = splitShortfall(parts.returns, expectedShortfall, level)
  const inMoney = parts.money && money && splitShortfall(parts.money, money.expectedShortfall, level)
  return names.map((asset, i) => ({
    asset,
    volatility: volatilities[i],
    expectedShortfall: shortfalls[i],
    ...(position && inMoney && { money: { held: position.amount * weights[i], expectedShortfall: inMoney[i] } })
  }))
}
