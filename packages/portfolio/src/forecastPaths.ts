import * as RandomStream from "@effect-garch/distributions/RandomStream"
import { checkComingNames } from "@effect-garch/forecast/coming"
import {
  type Paths,
  type PathsConfig,
  forecastPaths as pathsOfSeries,
  planPaths
} from "@effect-garch/forecast/forecastPaths"
import * as Effect from "effect/Effect"
import { blame } from "./errors.js"
import { type ForecastError, heldIn, outlookUnder, type PortfolioForecastConfig } from "./forecast.js"
import { type Holding, portfolioTerm } from "./internal/risk/Holding.js"
import { withVariance } from "./internal/risk/lags.js"
import { eventFactorsAt, quadraticForm, withEvents } from "./internal/risk/moments.js"
import { momentsIn } from "./internal/risk/outlook.js"
import { namesOf, type PortfolioModel } from "./PortfolioModel.js"
import { checkWeights, isOneAsset } from "./Weights.js"

/**
 * The options of a portfolio's `forecastPaths`, which include those for one series. `weights` or `holdings` take the
 * place of the model's own.
 */
export type PortfolioPathsConfig = PathsConfig & Pick<PortfolioForecastConfig, "weights" | "holdings">

type AssetPaths = Pick<Paths, "returns" | "volatilities"> & { readonly name: string }

/**
 * Simulated paths of a portfolio that is bought now and held. Its `returns` are gains on the starting value, so a
 * path's add up to the return over the horizon.
 */
export interface PortfolioPaths extends Paths {
  readonly assets: ReadonlyArray<AssetPaths>
}

/** For each period, the portfolio's return from the origin to there, on each path. */
const sumsOf = (assets: ReadonlyArray<AssetPaths>, holding: Holding): Array<Float64Array> => {
  const term = portfolioTerm(holding)
  const sums = Array.from(assets[0].returns[0], () => new Float64Array(assets[0].returns.length))
  for (const [i, { returns }] of assets.entries()) {
    for (const [path, own] of returns.entries()) {
      for (let step = 0, sum = 0; step < own.length; step++) {
        sum += own[step]
        sums[step][path] += holding.weights[i] * term(sum)
      }
    }
  }
  return sums
}

/**
 * Simulates the assets together, and their portfolio. They are the first of the paths that `forecast` draws with that seed.
 * Lagged correlations, if there are any, are in the portfolio's returns and not in the assets'.
 */
export const forecastPaths = Effect.fn("Portfolio.forecastPaths")(function* (
  model: PortfolioModel,
  { weights, holdings, ...config }: PortfolioPathsConfig = {}
): Effect.fn.Return<PortfolioPaths, ForecastError> {
  const { horizon, paths, seed, table } = yield* planPaths(config, model.assets.length)
  const { weights: rule } = yield* heldIn(model, { weights, holdings })
  if (isOneAsset(rule, namesOf(model))) {
    const [{ name, filter }] = model.assets
    yield* checkWeights(rule, [name])
    yield* checkComingNames(config.coming, [filter])
    const own = yield* Effect.mapError(pathsOfSeries(filter, config), blame(name, "forecast"))
    return { ...own, assets: [{ name, returns: own.returns, volatilities: own.volatilities }] }
  }
  const { alone, holding, lags, moments, simulate } = yield* outlookUnder(model, rule, { ...config, horizon })
  const assets = model.assets.map(({ name }) => ({ name, returns: table(), volatilities: table() }))
  yield* simulate(paths, RandomStream.make(seed), (i, path, returns, volatilities) => {
    assets[i].returns[path].set(returns)
    assets[i].volatilities[path].set(volatilities)
  })

  const sums = sumsOf(assets, holding).map((returns, step) =>
    lags && step > 0 && paths > 1
      ? withVariance({ returns, money: undefined }, moments.sumVariances[step]).returns
      : returns
  )
  const [returns, volatilities, ofAssets] = [table(), table(), alone.map(momentsIn)]
  for (let step = 0; step < horizon; step++) {
    const correlation = withEvents(moments.meanCorrelation, eventFactorsAt(ofAssets, step))
    for (let path = 0; path < paths; path++) {
      const exposures = holding.weights.map((weight, i) => weight * assets[i].volatilities[path][step])
      returns[path][step] = sums[step][path] - (step === 0 ? 0 : sums[step - 1][path])
      volatilities[path][step] = Math.sqrt(quadraticForm(correlation, exposures))
    }
  }
  return {
    origin: alone[0].origin,
    seed,
    expectedDates: alone[0].steps.map(({ expectedDate }) => expectedDate),
    returns,
    volatilities,
    assets
  }
})
