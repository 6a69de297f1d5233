/** What a model expects of its portfolio from one origin. A forecast has one outlook, and a backtest one for each day. */

import type { RandomStream } from "@effect-garch/distributions/RandomStream"
import type { ForecastResult } from "@effect-garch/forecast/ForecastResult"
import type { Position } from "@effect-garch/forecast/Position"
import { lowerTail } from "@effect-garch/forecast/parts"
import * as Factors from "@effect-garch/pipeline/Factors"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import { dccOf, namesOf, type PortfolioModel, residualsOf } from "../../PortfolioModel.js"
import { weightsFor } from "../../Weights.js"
import { correlationAhead } from "../correlation/dcc.js"
import { decorrelate, recolor } from "../correlation/jointShocks.js"
import { drawsOf, type Holding, nextLawOf, type Parts, partsOf, risksOf } from "./Holding.js"
import { jointPaths, type Recorder } from "./jointPaths.js"
import { lagsIn, withVariance } from "./lags.js"
import { type AssetMoments, eventFactorsAt, portfolioMoments, withEvents } from "./moments.js"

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
  sumVariances: steps.map(({ cumulativeVariance }) => cumulativeVariance),
  eventFactors: fit.event && steps.map(({ eventFactor = 1 }) => eventFactor)
})

/** The weights and moments that follow from each asset's. The risk costs more, so it is left until it is asked for. */
export const outlookOf = Effect.fnUntraced(function* (
  { model, shocks, lagsFor }: Prepared,
  assets: ReadonlyArray<AssetMoments>,
  position: Position | undefined
) {
  const [dcc, horizon] = [dccOf(model), assets[0].variances.length]
  const period = {
    correlation: withEvents(correlationAhead(dcc, model.state, 0), eventFactorsAt(assets, 0)),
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
  const simulate = Effect.fnUntraced(function* (paths: number, random: RandomStream, record?: Recorder) {
    const plan = { horizon, paths, random, record, shocks: yield* recolor(shocks, moments.meanCorrelation) }
    const filters = model.assets.map(({ filter }) => filter)
    return yield* Work.run(() => jointPaths(filters, holding, plan))
  })
  const sumRisks = (levels: ReadonlyArray<number>, paths: number, random: RandomStream) =>
    Effect.map(simulate(paths, random), (draws) =>
      risksOf(lags ? withVariance(draws, moments.sumVariances[horizon - 1]) : draws, lowerTail, levels)
    )
  return { period, holding, lags, moments, nextParts, nextRisks, simulate, sumRisks }
})
