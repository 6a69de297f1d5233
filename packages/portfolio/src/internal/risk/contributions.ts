/** Each asset's own risk in the next period, its part of the portfolio's, and what closing it would change. */

import type { PositionRisk } from "@effect-garch/forecast/parts"
import { times } from "@effect-garch/support/triangle"
import { dot } from "@effect-garch/support/vectors"
import type { Work } from "@effect-garch/support/Work"
import type { PortfolioForecast } from "../../PortfolioForecast.js"
import { type PortfolioModel, residualsOf } from "../../PortfolioModel.js"
import {
  centreOf,
  drawsOf,
  type Holding,
  isOneSeries,
  nextLawOf,
  type Parts,
  type Period,
  partsOf,
  risksOf,
  total
} from "./Holding.js"

type Contribution = PortfolioForecast["portfolio"]["contributions"][number]

const meanOver = (values: Float64Array, days: ReadonlyArray<number>): number =>
  days.reduce((sum, day) => sum + values[day], 0) / days.length

/**
 * Splits a loss of the portfolio among its parts. Each asset bears its mean loss on the portfolio's worst days. The few
 * days beyond a level would be noisy, so the shares come from all that the tail is fitted to, n^(2/3) of n.
 */
const splitterOf = (parts: ReadonlyArray<Float64Array>, level: number): ((loss: number, asset: number) => number) => {
  const sum = total(parts)
  const days = Array.from(sum.keys()).sort((s, t) => sum[s] - sum[t])
  const worst = days.slice(0, Math.ceil(Math.max(level * days.length, days.length ** (2 / 3))))
  const [mean, meanOnWorst] = [meanOver(sum, days), meanOver(sum, worst)]
  return (loss, asset) => {
    const own = meanOver(parts[asset], days)
    return ((loss + mean) / (mean - meanOnWorst)) * (own - meanOver(parts[asset], worst)) - own
  }
}

const less = (whole: Float64Array, part: Float64Array): Float64Array => whole.map((value, day) => value - part[day])

const noLoss = { valueAtRisk: 0, expectedShortfall: 0 }
const noRisk: PositionRisk = { ...noLoss, money: noLoss }

/** The risk of having the whole position in one asset, on its side, from its own residuals. */
const ownRiskOf = (model: PortfolioModel, holding: Holding, period: Period, level: number, i: number) => {
  const { weights } = holding
  const side = weights[i] < 0 ? -1 : 1
  const alone = { ...holding, weights: Float64Array.of(side) }
  const assets = model.assets.slice(i, i + 1)
  const own = { ...period, means: period.means.subarray(i), volatilities: period.volatilities.subarray(i) }
  const draws = drawsOf(partsOf(alone, own, residualsOf({ assets })))
  return risksOf(draws, nextLawOf({ assets }, alone.weights), [level])[0]
}

export function* contributionsOf(
  model: PortfolioModel,
  holding: Holding,
  period: Period,
  parts: Parts,
  { level, ...risk }: PositionRisk & { readonly level: number }
): Work<Array<Contribution>> {
  const { weights, position } = holding
  const exposures = weights.map((weight, i) => weight * period.volatilities[i])
  const covariances = times(period.correlation, exposures)
  const variance = dot(exposures, covariances)
  const [partOf, moneyPartOf] = [splitterOf(parts.returns, level), parts.money && splitterOf(parts.money, level)]
  const whole = drawsOf(parts)
  const held = weights.filter((weight) => weight !== 0).length
  const lawOf = nextLawOf(model, weights)
  const riskWithout = (i: number): PositionRisk => {
    if (weights[i] === 0) return risk
    if (held === 1) return noRisk
    const money = whole.money && parts.money && less(whole.money, parts.money[i])
    const centre = centreOf(parts.centres.filter((_, asset) => asset !== i))
    return risksOf({ returns: less(whole.returns, parts.returns[i]), money, centre }, lawOf, [level])[0]
  }

  const contributions: Array<Contribution> = []
  for (const [i, { name }] of model.assets.entries()) {
    const own = isOneSeries(weights) ? risk : ownRiskOf(model, holding, period, level, i)
    const rest = riskWithout(i)
    const restVariance = variance - exposures[i] * (2 * covariances[i] - exposures[i])
    contributions.push({
      asset: name,
      volatility: (exposures[i] * covariances[i]) / Math.sqrt(variance),
      valueAtRisk: partOf(risk.valueAtRisk, i),
      expectedShortfall: partOf(risk.expectedShortfall, i),
      own: { volatility: period.volatilities[i], valueAtRisk: own.valueAtRisk },
      changeIfClosed: {
        volatility: Math.sqrt(Math.max(restVariance, 0)) - Math.sqrt(variance),
        valueAtRisk: rest.valueAtRisk - risk.valueAtRisk,
        expectedShortfall: rest.expectedShortfall - risk.expectedShortfall
      },
      ...(position &&
        moneyPartOf &&
        risk.money &&
        own.money &&
        rest.money && {
          money: {
            held: position.amount * weights[i],
            valueAtRisk: moneyPartOf(risk.money.valueAtRisk, i),
            expectedShortfall: moneyPartOf(risk.money.expectedShortfall, i),
            own: { valueAtRisk: Math.abs(weights[i]) * own.money.valueAtRisk },
            changeIfClosed: {
              valueAtRisk: rest.money.valueAtRisk - risk.money.valueAtRisk,
              expectedShortfall: rest.money.expectedShortfall - risk.money.expectedShortfall
            }
          }
        })
    })
    yield
  }
  return contributions
}
