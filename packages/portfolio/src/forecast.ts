import * as RandomStream from "@effect-garch/distributions/RandomStream"
import { checkComingNames, withComing } from "@effect-garch/forecast/coming"
import type { InvalidRiskOption, VarianceOverflow } from "@effect-garch/forecast/errors"
import { ForecastConfig } from "@effect-garch/forecast/ForecastConfig"
import type { ForecastResult } from "@effect-garch/forecast/ForecastResult"
import { defaultPaths, forecast as forecastAsset } from "@effect-garch/forecast/forecast"
import type { Position } from "@effect-garch/forecast/Position"
import { checker, levelsOf } from "@effect-garch/forecast/riskOptions"
import { riskRows, tailWarnings } from "@effect-garch/forecast/riskRows"
import { seriesKeys } from "@effect-garch/pipeline/FitResult"
import { fittedReturns } from "@effect-garch/pipeline/fittedSample"
import { toRows } from "@effect-garch/support/triangle"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import * as Struct from "effect/Struct"
import { type AssetFailed, blame, type CollinearAssets, gatherWarnings, type UnknownAsset } from "./errors.js"
import { type Holdings, valueHeld } from "./Holdings.js"
import { positionOfAsset } from "./history.js"
import { contributionsOf } from "./internal/risk/contributions.js"
import { isOneSeries, positionIn, shownPosition } from "./internal/risk/Holding.js"
import { lagWarnings } from "./internal/risk/lags.js"
import type { Moments } from "./internal/risk/moments.js"
import { momentsIn, outlookOf, prepare } from "./internal/risk/outlook.js"
import { stressOf } from "./internal/risk/stress.js"
import { PortfolioConfig } from "./PortfolioConfig.js"
import type { PortfolioForecast } from "./PortfolioForecast.js"
import { namesOf, type PortfolioModel } from "./PortfolioModel.js"
import { checkWeights, optimismWarnings, type Weights, weightingOf } from "./Weights.js"

/**
 * The options of a portfolio's `forecast`, which include those for one series. `weights`, `holdings` and `units` take
 * the place of the model's own.
 */
export type PortfolioForecastConfig = ForecastConfig & {
  readonly weights?: Weights | undefined
  readonly holdings?: Holdings | undefined
  /** An asset with which each one's correlation, and on which its beta, is wanted. */
  readonly against?: string | undefined
}

/** Every way in which a portfolio's `forecast` can fail. */
export type ForecastError = InvalidRiskOption | UnknownAsset | AssetFailed | CollinearAssets | VarianceOverflow

const checkConfig = checker(ForecastConfig)
const checkHeld = checker(PortfolioConfig.pick("weights", "holdings"))

/** The weights and position of a forecast: from its own weights or holdings, or else from the model's. */
export const heldIn = Effect.fnUntraced(function* (model: PortfolioModel, config: PortfolioForecastConfig) {
  const { weights, holdings, position, units = model.units } = config
  yield* checkHeld({ weights, holdings })
  const ofModel = model.holdings ? { holdings: model.holdings } : { weights: model.weights }
  const held = (weights ?? holdings) === undefined ? ofModel : { weights, holdings }
  const assets = model.assets.map(({ name, filter }) => ({ name, lastPrice: filter.lastPrice }))
  return { holdings: held.holdings, ...(yield* valueHeld({ ...held, position, units }, assets, model.data)) }
})

const stepsOf = (alone: ReadonlyArray<ForecastResult>, moments: Moments): PortfolioForecast["steps"] =>
  alone[0].steps.map(({ horizon, expectedDate }, step) => {
    const [variance, cumulativeVariance] = [moments.variances[step], moments.sumVariances[step]]
    return {
      horizon,
      expectedDate,
      variance,
      volatility: Math.sqrt(variance),
      annualizedVolatility: Math.sqrt(variance * alone[0].periodsPerYear),
      cumulativeVariance,
      cumulativeVolatility: Math.sqrt(cumulativeVariance),
      ...(alone.some(({ fit }) => fit.event) && { eventFactor: variance / (variance - moments.ofEvents[step]) })
    }
  })

/** Each asset's own forecast, and the outlook of the portfolio that follows from them. */
export const outlookUnder = Effect.fnUntraced(function* (
  given: PortfolioModel,
  weights: Weights,
  { horizon, periodsPerYear, coming }: Pick<ForecastConfig, "periodsPerYear" | "coming"> & { readonly horizon: number },
  position?: Position
) {
  yield* checkWeights(weights, namesOf(given))
  const assets = given.assets.map(({ name, filter }) => ({ name, filter: withComing(filter, coming, horizon) }))
  const [model, filters] = [{ ...given, assets }, assets.map(({ filter }) => filter)]
  yield* checkComingNames(coming, filters)
  const alone = yield* Effect.forEach(model.assets, ({ name, filter }) =>
    Effect.mapError(forecastAsset(filter, { horizon, periodsPerYear, levels: [] }), blame(name, "forecast"))
  )
  const prepared = yield* prepare({ ...model, weights }, horizon)
  return { filters, alone, ...(yield* outlookOf(prepared, alone.map(momentsIn), position)) }
})

/**
 * Forecasts a portfolio's variance and risk, its covariance matrices, each asset's contribution, and the losses of the
 * sample's worst days. The weights are those at the origin, and the assets are then held. One asset with a weight of 1 is
 * that series itself.
 *
 * @example
 * ```ts
 * const risk = Portfolio.forecast(model, { horizon: 10, position: 1_000_000 })
 * ```
 */
export const forecast = Effect.fn("Portfolio.forecast")(function* (
  model: PortfolioModel,
  options: PortfolioForecastConfig = {}
): Effect.fn.Return<PortfolioForecast, ForecastError> {
  const { weights: _, holdings: __, against, ...config } = options
  const { horizon = 10, periodsPerYear, seed = 0, units = model.units, coming } = yield* checkConfig(config)
  const names = namesOf(model)
  const levels = yield* levelsOf(config, [0.01, 0.05])
  const { weights: rule, holdings, ...held } = yield* heldIn(model, options)
  const benchmark = against === undefined ? undefined : yield* positionOfAsset(model, against)
  const { position, warnings: doubts } = yield* positionIn({ position: held.position, units }, model.data, () => ({
    returns: model.assets.map(({ filter }) => fittedReturns(filter.fit)),
    periodsPerYear: model.assets[0].filter.periodsPerYear
  }))

  const outlook = yield* outlookUnder(model, rule, { horizon, periodsPerYear, coming }, position)
  const { filters, alone, period, holding, lags, moments } = outlook
  const { weights } = holding
  const parts = yield* outlook.nextParts()

  const ofPortfolio = Effect.gen(function* () {
    const steps = stepsOf(alone, moments)
    const { paths = defaultPaths(horizon * names.length) } = config
    const simulation = horizon > 1 && levels.length > 0 ? { paths, seed } : null
    const overAll = simulation ? yield* outlook.sumRisks(levels, paths, RandomStream.make(seed)) : []
    const risk = yield* riskRows(levels, steps, outlook.nextRisks(parts, levels), overAll)
    return { steps, risk, simulation }
  })
  const ofSeries = forecastAsset(filters[0], { ...config, position: held.position, units: position?.units }).pipe(
    Effect.mapError(blame(names[0], "forecast"))
  )
  const { steps, risk, simulation } = isOneSeries(weights) ? yield* ofSeries : yield* ofPortfolio

  const { correlation, volatilities } = period
  const correlationMatrix = toRows(correlation)
  const covariance = correlationMatrix.map((row, i) => row.map((rho, j) => rho * (volatilities[i] * volatilities[j])))
  const [first = { level: 0.01, ...outlook.nextRisks(parts, [0.01])[0] }] = risk
  return {
    portfolio: {
      assets: names,
      weights: Array.from(weights),
      weighting: weightingOf(rule),
      ...(holdings && { holdings }),
      correlation: model.correlation,
      covariance,
      correlationMatrix,
      cumulativeCovariance: toRows(moments.sumCovariance()),
      ...(benchmark !== undefined && {
        against: {
          asset: names[benchmark],
          correlations: correlationMatrix[benchmark],
          betas: covariance[benchmark].map((value) => value / covariance[benchmark][benchmark])
        }
      }),
      contributions: yield* Work.run(() => contributionsOf(model, holding, period, parts, first)),
      level: first.level,
      stress: stressOf(model, holding),
      data: model.data,
      fits: filters.map(({ fit }) => Struct.omit(fit, ...seriesKeys))
    },
    ...Struct.pick(alone[0], "origin", "periodsPerYear", "periodsPerYearSource"),
    steps,
    ...(position && { position: isOneSeries(weights) ? position : shownPosition(position, holding) }),
    risk,
    simulation,
    warnings: [
      ...model.warnings,
      ...held.warnings,
      ...optimismWarnings(rule, names.length),
      ...doubts,
      ...lagWarnings(lags, horizon),
      ...gatherWarnings(alone.map(({ warnings }, i) => ({ name: names[i], warnings }))),
      ...tailWarnings({ risk, simulation }, model.data.n)
    ]
  }
})
