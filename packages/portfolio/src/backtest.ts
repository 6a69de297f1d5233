import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import { backtest as backtestSeries, type BacktestError as SeriesError } from "@effect-garch/forecast/backtest"
import { InvalidRiskOption, WindowTooLong } from "@effect-garch/forecast/errors"
import { sideOf } from "@effect-garch/forecast/Position"
import { backtestWarnings, ewmaForecasts, moneyOver, noRefits, scoreLevels } from "@effect-garch/forecast/parts"
import { type Rival, rivalsOf } from "@effect-garch/forecast/Rival"
import { checker, levelsOf } from "@effect-garch/forecast/riskOptions"
import * as Model from "@effect-garch/garch-model/Model"
import * as Settings from "@effect-garch/pipeline/Settings"
import { rateOfTimes } from "@effect-garch/time/Calendar"
import * as Effect from "effect/Effect"
import * as Struct from "effect/Struct"
import type { Asset } from "./Asset.js"
import { type FitError, joinHeld } from "./fit.js"
import { gatherWarnings } from "./gatherWarnings.js"
import { portfolioReturn, shownPosition } from "./internal/Holding.js"
import { positionIn } from "./internal/positionIn.js"
import { type Schedule, walkForward } from "./internal/walkForward.js"
import type { Joined } from "./join.js"
import { type PortfolioBacktest, PortfolioBacktestConfig } from "./PortfolioBacktest.js"
import { weightingOf, weightWarnings } from "./Weights.js"

/** Every way in which a portfolio's `backtest` can fail. */
export type BacktestError = SeriesError | FitError

const checkConfig = checker(PortfolioBacktestConfig)

/** A refit of many assets and their correlations is too slow to make every day. */
const USUAL_REFIT = 20

type Main = Effect.Effect.Success<ReturnType<typeof walkForward>>

/** RiskMetrics' average runs on the portfolio's own daily returns, and is scored on the same outcomes. */
const ewmaRun = (schedule: Schedule, { weights, forecasts }: Main, decay: number) => {
  const { assets, data, position } = schedule
  const holding = { weights: Float64Array.from(weights), ofPrices: data.kind === "prices" }
  const returns = assets[0].returns.map(
    (_, t) =>
      sideOf(position) *
      portfolioReturn(
        holding,
        assets.map((asset) => asset.returns.subarray(t, t + 1))
      )
  )
  const outcomes = new Map(forecasts.map(({ index, realized }) => [index, realized]))
  const days = ewmaForecasts({ ...schedule, position: undefined, returns, times: assets[0].dates }, decay)
  return {
    refits: noRefits,
    forecasts: days.map((day) => ({ ...day, realized: outcomes.get(day.index) ?? day.realized }))
  }
}

const ofSeveral = Effect.fnUntraced(function* (
  joined: Joined,
  config: PortfolioBacktestConfig,
  rivals: ReadonlyArray<Rival>
) {
  const { window = 1000, scheme = "rolling", refitEvery = USUAL_REFIT, horizon = 1, seed = 0 } = config
  const levels = [...new Set(yield* levelsOf(config, [0.01]))]
  const { assets, data } = joined
  const { position, warnings } = yield* positionIn(config, data, () => ({
    returns: assets.map(({ returns }) => returns),
    periodsPerYear: assets[0].dates && rateOfTimes(assets[0].dates)
  }))
  if (window + horizon > data.n) return yield* new WindowTooLong({ window, n: data.n, ...(horizon > 1 && { horizon }) })

  const schedule = { ...joined, window, expanding: scheme === "expanding", refitEvery, horizon, levels, seed, position }
  const main = yield* walkForward(schedule, config)
  const others = yield* Effect.forEach(rivals, (rival) =>
    Effect.gen(function* () {
      if ("decay" in rival) return { name: rival.name, ...ewmaRun(schedule, main, rival.decay) }
      const refitted = { ...schedule, assets: assets.map((asset) => ({ ...asset, fit: rival.fit })) }
      return { name: rival.name, ...(yield* walkForward(refitted, config)) }
    })
  )
  const { method, model, refits, forecasts, weights } = main
  const [scores, ...otherLevels] = yield* scoreLevels([{ name: Model.label(model), ...main }, ...others], schedule)
  const result = {
    ...{ method, model, window, scheme, refitEvery },
    ...(config.horizon !== undefined && { horizon }),
    ...(position && {
      position: shownPosition(position, { ofPrices: data.kind === "prices" }),
      money: moneyOver(forecasts)
    }),
    ...scores,
    ...(otherLevels.length > 0 && { otherLevels }),
    refits,
    forecasts
  }
  return {
    ...result,
    weights,
    warnings: [...warnings, ...backtestWarnings(result, { returns: assets[0].returns, times: null })]
  }
})

const ofOne = ({ assets: [asset] }: Joined, config: PortfolioBacktestConfig) => {
  const { fit = config.fit } = asset
  const options = { ...Struct.omit(config, "weights", "correlation", "shrinkage"), fit }
  const units = config.position === undefined ? undefined : config.units
  return Effect.map(backtestSeries(asset, { ...options, units }), (result) => ({ ...result, weights: [1] }))
}

const volatilityOf = ({ forecasts }: Pick<BacktestResult, "forecasts">) => {
  const meanOf = (value: (day: (typeof forecasts)[number]) => number) =>
    forecasts.reduce((sum, day) => sum + value(day), 0) / forecasts.length
  const mean = meanOf(({ realized }) => realized)
  return {
    realized: Math.sqrt(meanOf(({ realized }) => (realized - mean) ** 2)),
    forecast: Math.sqrt(meanOf(({ variance }) => variance))
  }
}

/**
 * Forecasts a portfolio's return on each day after the first window from the days before it alone, and scores the
 * forecasts as for one series. The weights are restored every day, and minimum variance chooses them afresh.
 *
 * @example
 * ```ts
 * const program = Portfolio.backtest(assets, { weights: "minimum-variance", refitEvery: 250, fit: { model: "auto" } })
 * ```
 */
export const backtest = Effect.fn("Portfolio.backtest")(function* (
  assets: ReadonlyArray<Asset>,
  config: PortfolioBacktestConfig = {}
): Effect.fn.Return<PortfolioBacktest, BacktestError> {
  yield* Settings.check(config?.fit ?? {})
  const { weights: rule = "equal" } = yield* checkConfig(config)
  const rivals = yield* rivalsOf(config)
  if (rivals.length > 0 && rule === "minimum-variance") {
    const reason =
      "needs fixed weights, since under minimum variance each model holds another portfolio. Backtest each, and compare their realised volatilities"
    return yield* new InvalidRiskOption({ option: "compare", reason })
  }
  const joined = yield* joinHeld(assets, config)
  const names = joined.assets.map(({ name }) => name)
  const isOne = names.length === 1 && (typeof rule === "string" || rule[names[0]] === 1)
  const { weights, ...result } = isOne ? yield* ofOne(joined, config) : yield* ofSeveral(joined, config, rivals)
  const ofFiles = gatherWarnings(joined.assets.map(({ name, warnings = [] }) => ({ name, warnings })))
  return {
    portfolio: {
      assets: names,
      weights,
      weighting: weightingOf(rule),
      data: joined.data,
      volatility: volatilityOf(result)
    },
    ...result,
    warnings: [...ofFiles, ...joined.warnings, ...weightWarnings(rule), ...result.warnings]
  }
})
