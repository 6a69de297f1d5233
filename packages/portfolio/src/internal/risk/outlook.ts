/** What a model expects of its portfolio from one origin. A forecast has one outlook, and a backtest one for each day. */

import type { RandomStream } from "@effect-garch/distributions/RandomStream"
import type { ForecastResult } from "@effect-garch/forecast/ForecastResult"
import type { Position } from "@effect-garch/forecast/Position"
import { lowerTail, type Risk } from "@effect-garch/forecast/parts"
import * as Factors from "@effect-garch/pipeline/Factors"
import { times } from "@effect-garch/support/triangle"
import { dotAt } from "@effect-garch/support/vectors"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import type { PortfolioForecast } from "../../PortfolioForecast.js"
import { dccOf, namesOf, type PortfolioModel, residualsOf } from "../../PortfolioModel.js"
import { weightsFor } from "../../Weights.js"
import { correlationAhead } from "../correlation/dcc.js"
import { decorrelate, recolor } from "../correlation/jointShocks.js"
import { drawsOf, type Holding, nextLawOf, type Parts, type Period, partsOf, risksOf, total } from "./Holding.js"
import { jointPaths } from "./jointPaths.js"
import { lagsIn, withVariance } from "./lags.js"
import { type AssetMoments, portfolioMoments } from "./moments.js"

/** A model, with what its fitted days give to every forecast: the joint shocks, and over several periods the lags. */
export const prepare = (model: PortfolioModel, horizon: number) =>
  Effect.map(decorrelate(dccOf(model), residualsOf(model)), (shocks) => ({
    model,
    shocks,
    lagsFor: horizon > 1 ? lagsIn(model) : undefined
  }))
export type Prepared = Effect.Effect.Success<ReturnType<typeof prepare>>

export const momentsIn = ({ steps, fit }: ForecastResult): AssetMoments => ({
  means: steps.map((step) => step.mean ?? fit.parameters.mu.estimate * Factors.productIn(step)),
  variances: steps.map(({ variance }) => variance),
  sumVariances: steps.map(({ cumulativeVariance }) => cumulativeVariance)
})

/** The weights and moments that follow from each asset's. The risk costs more, so it is left until it is asked for. */
export const outlookOf = Effect.fnUntraced(function* (
  { model, shocks, lagsFor }: Prepared,
  assets: ReadonlyArray<AssetMoments>,
  position: Position | undefined
) {
  const [dcc, horizon] = [dccOf(model), assets[0].variances.length]
  const period = {
    correlation: correlationAhead(dcc, model.state, 0),
    means: Float64Array.from(assets, ({ means }) => means[0]),
    volatilities: Float64Array.from(assets, ({ variances }) => Math.sqrt(variances[0]))
  }
  const weights = yield* weightsFor(model.weights, namesOf(model), period, model.correlation.ridge)
  const holding: Holding = { weights, position, ofPrices: model.data.kind === "prices" }
  const lags = lagsFor?.(weights)
  const moments = yield* Work.run(() => portfolioMoments(dcc, model.state, assets, weights, lags))

  const nextParts = () => Effect.map(recolor(shocks, period.correlation), (next) => partsOf(holding, period, next))
  const nextRisks = (parts: Parts, levels: ReadonlyArray<number>) =>
    risksOf(drawsOf(parts), nextLawOf(model, weights), levels)
  const sumRisks = Effect.fnUntraced(function* (levels: ReadonlyArray<number>, paths: number, random: RandomStream) {
    const plan = { horizon, paths, random, shocks: yield* recolor(shocks, moments.meanCorrelation) }
    const filters = model.assets.map(({ filter }) => filter)
    const draws = yield* Work.run(() => jointPaths(filters, holding, plan))
    return risksOf(lags ? withVariance(draws, moments.sumVariances[horizon - 1]) : draws, lowerTail, levels)
  })
  return { period, holding, lags, moments, nextParts, nextRisks, sumRisks }
})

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
