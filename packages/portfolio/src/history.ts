import { entry, type Triangle } from "@effect-garch/support/triangle"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import { UnknownAsset } from "./errors.js"
import { averageOf, correlationOf, run } from "./internal/correlation/dcc.js"
import { quadraticForm, withEvents } from "./internal/risk/moments.js"
import { dccOf, namesOf, type PortfolioModel, residualsOf } from "./PortfolioModel.js"

/** Sees a fitted day, with the correlations and volatilities that were known just before it. */
type Visit = (day: number, correlation: Triangle, volatilities: Float64Array) => void

const replay = (model: PortfolioModel, ...visits: ReadonlyArray<Visit>) =>
  Work.run(() =>
    run(dccOf(model), model.target, residualsOf(model), (day, z, state) => {
      const volatilities = z.map((_, i) => model.assets[i].filter.fit.volatilities[day])
      const factors = model.assets.map(({ filter }) => (filter.fit.event?.factors[day] ?? 1) ** 2)
      const correlation = withEvents(correlationOf(state, model.correlation.shrinkage), factors)
      for (const visit of visits) visit(day, correlation, volatilities)
    })
  )

/** A result that is filled in as `visit` sees each day. */
interface Recording<Result> {
  readonly result: Result
  readonly visit: Visit
}

/** A portfolio's volatility and average correlation on each fitted day, as known the day before. */
export interface History {
  /** Of all pairs. For one asset it is 1. */
  readonly averageCorrelations: Float64Array
  /** Of a portfolio that always had the same weights. */
  readonly volatilities: Float64Array
}

const recordHistory = (model: PortfolioModel, weights: ReadonlyArray<number>): Recording<History> => {
  const [averageCorrelations, volatilities] = [new Float64Array(model.data.n), new Float64Array(model.data.n)]
  const visit: Visit = (day, correlation, own) => {
    const exposures = own.map((volatility, i) => weights[i] * volatility)
    averageCorrelations[day] = averageOf(correlation)
    volatilities[day] = Math.sqrt(quadraticForm(correlation, exposures))
  }
  return { result: { averageCorrelations, volatilities }, visit }
}

/**
 * Computes a portfolio's `History` by replaying the fitted days. `weights` are in the order of the model's assets, as a
 * forecast gives them.
 */
export const history = (model: PortfolioModel, weights: ReadonlyArray<number>): Effect.Effect<History> =>
  Effect.suspend(() => {
    const { result, visit } = recordHistory(model, weights)
    return Effect.as(replay(model, visit), result)
  })

/** Each asset's correlation and beta against a chosen asset on each fitted day, as known the day before. */
export interface CorrelationHistory {
  readonly against: string
  /** Null if the model has no dates. */
  readonly dates: ReadonlyArray<string> | null
  readonly assets: ReadonlyArray<{
    readonly name: string
    readonly correlations: Float64Array
    /** The slope of this asset's return on the other's: the amount of the other to sell as a hedge for one of this. */
    readonly betas: Float64Array
  }>
}

export const positionOfAsset = (model: PortfolioModel, asset: string): Effect.Effect<number, UnknownAsset> => {
  const known = namesOf(model)
  return known.includes(asset) ? Effect.succeed(known.indexOf(asset)) : new UnknownAsset({ asset, known })
}

/** Against the asset at position `j`. */
const recordAgainst = (model: PortfolioModel, j: number): Recording<CorrelationHistory> => {
  const series = () => new Float64Array(model.data.n)
  const assets = model.assets.map(({ name }) => ({ name, correlations: series(), betas: series() }))
  const visit: Visit = (day, correlation, volatilities) => {
    for (const [i, { correlations, betas }] of assets.entries()) {
      correlations[day] = entry(correlation, i, j)
      betas[day] = (correlations[day] * volatilities[i]) / volatilities[j]
    }
  }
  return { result: { against: assets[j].name, dates: model.dates ?? null, assets: assets.toSpliced(j, 1) }, visit }
}

/**
 * Each asset's correlation with a chosen one, and its beta on it, over the fitted days.
 *
 * @example
 * ```ts
 * const onTheMarket = Portfolio.correlationHistory(model, { against: "SPY" })
 * ```
 */
export const correlationHistory = Effect.fn("Portfolio.correlationHistory")(function* (
  model: PortfolioModel,
  options: { readonly against: string }
): Effect.fn.Return<CorrelationHistory, UnknownAsset> {
  const { result, visit } = recordAgainst(model, yield* positionOfAsset(model, options?.against))
  yield* replay(model, visit)
  return result
})

/** `history` and `correlationHistory` from one replay. */
export const bothHistories = Effect.fnUntraced(function* (
  model: PortfolioModel,
  weights: ReadonlyArray<number>,
  against: string
) {
  const ofWeights = recordHistory(model, weights)
  const ofAsset = recordAgainst(model, yield* positionOfAsset(model, against))
  yield* replay(model, ofWeights.visit, ofAsset.visit)
  return { history: ofWeights.result, correlationHistory: ofAsset.result }
})
