/** From the refits of a portfolio's backtest to its forecasts. */

import * as RandomStream from "@effect-garch/distributions/RandomStream"
import { columnsAhead, withComing } from "@effect-garch/forecast/coming"
import * as Filter from "@effect-garch/forecast/Filter"
import { type Position, profitOver, sideOf, wholeOf } from "@effect-garch/forecast/Position"
import { dayOf, momentsAhead, PERIODS_PER_SIMULATION, type Risk, type Schedule } from "@effect-garch/forecast/parts"
import { pickRegressors } from "@effect-garch/garch-model/regressors"
import { toParameters } from "@effect-garch/inference/Coefficient"
import * as FactorStates from "@effect-garch/pipeline/FactorStates"
import * as Factors from "@effect-garch/pipeline/Factors"
import { toMilliseconds } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import { blame } from "../../errors.js"
import { type JoinedAsset, rowsOf } from "../../join.js"
import type { PortfolioBacktest } from "../../PortfolioBacktest.js"
import { dccOf } from "../../PortfolioModel.js"
import { advance } from "../correlation/dcc.js"
import { portfolioReturn, type Risks } from "../risk/Holding.js"
import type { AssetMoments } from "../risk/moments.js"
import { outlookOf, type Prepared } from "../risk/outlook.js"

/** The risk of a sum as last simulated, and the mean and variance that the sum then had. */
interface Simulated {
  readonly index: number
  readonly mean: number
  readonly variance: number
  readonly risks: Risks
}

const PATHS = 5000

const rescaled = (then: Simulated, mean: number, variance: number, position: Position | undefined): Risks => {
  const ratio = Math.sqrt(variance / then.variance)
  const move = ({ valueAtRisk, expectedShortfall }: Risk, worth: number): Risk => ({
    valueAtRisk: ratio * valueAtRisk + worth * (ratio * then.mean - mean),
    expectedShortfall: ratio * expectedShortfall + worth * (ratio * then.mean - mean)
  })
  return then.risks.map(({ money, ...risk }) => ({
    ...move(risk, sideOf(position)),
    ...(money && position && { money: move(money, position.amount / wholeOf(position.units)) })
  }))
}

/** By how much events multiply the volatility of each new row, if the model has them. */
const eventsIn = (start: Filter.Filter, { returns, regressors, dates }: JoinedAsset): Float64Array | undefined => {
  if (start.fit.event === undefined) return undefined
  const rows = { returns, times: dates, regressors: pickRegressors(start.fit.model.regressors ?? [], regressors) }
  return FactorStates.observe(FactorStates.statesAt(start), rows, toMilliseconds(start.lastDate ?? "")).each.event
}

/** What a fit expects of the `horizon` returns that follow any filter of it. */
const momentsAfter = (fit: Filter.Filter["fit"], horizon: number) => {
  const ahead = momentsAhead(fit, toParameters(fit.parameters))
  const hasFactors = Factors.of(fit.model).length > 0
  return (filter: Filter.Filter): AssetMoments => {
    const coming = hasFactors ? FactorStates.upcoming(filter, horizon) : undefined
    const { means, variances, sumVariances } = ahead(
      filter.state,
      horizon,
      coming?.factors,
      columnsAhead(filter, horizon)
    )
    const eventFactors = fit.event && variances.map((_, step) => coming?.factorsAt(step).eventFactor ?? 1)
    return { means: Array.from(means), variances, sumVariances, eventFactors }
  }
}

/**
 * What one asset's model expects on each of the days `from` to `to`, and the filter after them. Only sums need the
 * filter that stands before each day, so for one period all days are taken in at once.
 */
const assetDays = Effect.fnUntraced(function* (
  start: Filter.Filter,
  asset: JoinedAsset,
  from: number,
  to: number,
  horizon: number
) {
  const { means, variances, residuals, filter: after } = yield* Filter.run(start, rowsOf(asset, from, to))
  const events = eventsIn(start, rowsOf(asset, from, to))
  const days = Array.from(
    variances,
    (variance, t): AssetMoments => ({
      means: [means[t]],
      variances: [variance],
      sumVariances: [variance],
      eventFactors: events && [events[t] ** 2]
    })
  )
  const filters = [start]
  const momentsOf = horizon > 1 && momentsAfter(start.fit, horizon)
  for (let t = 0; momentsOf && t < days.length; t++) {
    filters[t] = withComing(filters[t], rowsOf(asset, from + t, from + t + horizon).regressors, horizon)
    days[t] = momentsOf(filters[t])
    filters.push((yield* Filter.run(filters[t], rowsOf(asset, from + t, from + t + 1))).filter)
  }
  return { days, residuals, filters, after }
})

/** Gathers the forecasts of a portfolio, from each refit in turn. */
export class Forecaster {
  readonly days: Array<PortfolioBacktest["forecasts"][number]> = []
  /** Those of the last forecast. */
  weights: Array<number> = []
  /** How many forecasts allowed for lagged correlations. */
  lagged = 0
  private simulated: Simulated | undefined

  constructor(
    private readonly schedule: Schedule,
    private readonly assets: ReadonlyArray<JoinedAsset>
  ) {}

  /** Forecasts the days `from` to `to`, and gives the model after them. */
  forecast(prepared: Prepared, from: number, to: number) {
    return Effect.gen(this, function* () {
      const { model } = prepared
      const runs = yield* Effect.forEach(model.assets, ({ name, filter }, i) =>
        Effect.mapError(assetDays(filter, this.assets[i], from, to, this.schedule.horizon), blame(name, "update"))
      )
      const state = model.state.slice()
      const standingAt = (filters: ReadonlyArray<Filter.Filter>): Prepared => ({
        ...prepared,
        model: { ...model, state, assets: model.assets.map(({ name }, i) => ({ name, filter: filters[i] })) }
      })
      for (let t = 0; t < to - from; t++) {
        const today = standingAt(runs.map(({ filters }) => filters[t] ?? filters[0]))
        yield* this.forecastDay(
          today,
          runs.map(({ days }) => days[t]),
          from + t
        )
        advance(
          dccOf(model),
          state,
          Float64Array.from(runs, ({ residuals }) => residuals[t])
        )
      }
      return standingAt(runs.map(({ after }) => after))
    })
  }

  private forecastDay(prepared: Prepared, assets: ReadonlyArray<AssetMoments>, index: number) {
    return Effect.gen(this, function* () {
      const { horizon, levels, seed, position } = this.schedule
      const { holding, lags, moments, ...outlook } = yield* outlookOf(prepared, assets, position)
      const weights = Array.from(holding.weights)
      const mean = assets.reduce((sum, { means }, i) => sum + weights[i] * means.reduce((a, b) => a + b), 0)
      const variance = moments.sumVariances[horizon - 1]
      if (horizon > 1 && (this.simulated === undefined || index - this.simulated.index >= PERIODS_PER_SIMULATION)) {
        const risks = yield* outlook.sumRisks(levels, PATHS, RandomStream.make(seed).split(index))
        this.simulated = { index, mean, variance, risks }
      }
      const risks = this.simulated
        ? rescaled(this.simulated, mean, variance, position)
        : outlook.nextRisks(yield* outlook.nextParts(), levels)

      const returns = this.assets.map((asset) => asset.returns.subarray(index, index + horizon))
      const realized = sideOf(position) * portfolioReturn(holding, returns)
      const made = position ? returns.reduce((sum, each, i) => sum + weights[i] * profitOver(position, each), 0) : 0
      const day = dayOf(this.schedule, index, { variance, risks }, { realized, made })
      this.days.push(prepared.model.weights === "minimum-variance" ? { ...day, weights } : day)
      this.weights = weights
      if (lags) this.lagged++
    })
  }
}
