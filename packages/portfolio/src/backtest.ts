import * as Progress from "@effect-garch/executor/Progress"
import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import { backtest as backtestSeries, type BacktestError as SeriesError } from "@effect-garch/forecast/backtest"
import { lookAheadWarnings } from "@effect-garch/forecast/coming"
import { InvalidRiskOption } from "@effect-garch/forecast/errors"
import { sideOf } from "@effect-garch/forecast/Position"
import {
  countRefits,
  ewmaForecasts,
  runBacktest,
  type Schedule,
  walkForward,
  windowOf
} from "@effect-garch/forecast/parts"
import { fitsOf, rivalsOf } from "@effect-garch/forecast/Rival"
import { checker } from "@effect-garch/forecast/riskOptions"
import type { Sample } from "@effect-garch/garch-model/Observations"
import { sameDayNames, withoutRedundant } from "@effect-garch/garch-model/sameDay"
import * as Factors from "@effect-garch/pipeline/Factors"
import type { FitConfig } from "@effect-garch/pipeline/FitConfig"
import * as Settings from "@effect-garch/pipeline/Settings"
import { leftOutWarnings } from "@effect-garch/pipeline/sameDay"
import { placeWarning } from "@effect-garch/pipeline/warnings/citedReturns"
import { rateOfTimes } from "@effect-garch/time/Calendar"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import * as Struct from "effect/Struct"
import type { Asset } from "./Asset.js"
import { gatherWarnings } from "./errors.js"
import { type FitError, fitJoined, joinHeld } from "./fit.js"
import { valueHeld } from "./Holdings.js"
import { Forecaster } from "./internal/backtest/forecaster.js"
import { portfolioReturn, positionIn, shownPosition } from "./internal/risk/Holding.js"
import { laggedDayWarnings } from "./internal/risk/lags.js"
import { type Prepared, prepare } from "./internal/risk/outlook.js"
import { type Joined, rowsOf } from "./join.js"
import { type PortfolioBacktest, PortfolioBacktestConfig } from "./PortfolioBacktest.js"
import { isOneAsset, weightingOf } from "./Weights.js"

/** Every way in which a portfolio's `backtest` can fail. */
export type BacktestError = SeriesError | FitError

const checkConfig = checker(PortfolioBacktestConfig)

/** A refit of many assets and their correlations is too slow to make every day. */
const USUAL_REFIT = 20

/** A model of the rows `from` to `to`. Its warnings count returns from the start of the whole sample. */
const refit = Effect.fnUntraced(
  function* ({ assets, data }: Joined, { from, to }: ReturnType<typeof windowOf>, config: PortfolioBacktestConfig) {
    const asked = assets.map(({ fit = config.fit ?? {} }) => fit)
    const window = {
      assets: assets.map((asset, i) => {
        const rows = rowsOf(asset, from, to)
        // A column that this window leaves out has a warning of its own.
        const { optionalRegressors: optional = [] }: Sample = rows
        const optionalRegressors = [...optional, ...sameDayNames(asked[i])]
        return { ...rows, optionalRegressors, fit: withoutRedundant(asked[i], rows.regressors) }
      }),
      data: { ...data, n: to - from },
      warnings: []
    }
    const model = yield* fitJoined(window, config)
    const ofAssets = model.assets.map(({ name, filter: { fit } }, i) => ({
      name,
      warnings: [
        ...leftOutWarnings(asked[i], fit.model),
        ...fit.warnings.map((each) => placeWarning(each, assets[0].dates, from))
      ]
    }))
    return {
      fitted: yield* prepare(model, config.horizon ?? 1),
      problems: [...model.warnings, ...gatherWarnings(ofAssets)]
    }
  },
  Effect.catchTag("AssetFailed", "CollinearAssets", ({ _tag, message }) =>
    Effect.succeed({ fitted: null, problems: [{ _tag, message }] })
  ),
  // Progress is counted in refits, not in their assets.
  Effect.provideService(Progress.Listener, Progress.Listener.defaultValue()),
  Effect.withTracerEnabled(false)
)

/** The forecasts of one model, and the account of its refits. */
const runModel = Effect.fnUntraced(function* (joined: Joined, schedule: Schedule, config: PortfolioBacktestConfig) {
  const forecaster = new Forecaster(schedule, joined.assets)
  const refitted = Stream.mapEffect(Stream.range(0, countRefits(schedule) - 1), (turn) =>
    Effect.map(refit(joined, windowOf(schedule, turn), config), Arr.of)
  )
  const { refits, last } = yield* walkForward(schedule, refitted, (fitted: Prepared, from, to) =>
    forecaster.forecast(fitted, from, to)
  )
  const { method, model } = last.model.assets[0].filter.fit
  return { method, model, refits, forecasts: forecaster.days, weights: forecaster.weights, lagged: forecaster.lagged }
})

type Run = Effect.Effect.Success<ReturnType<typeof runModel>>

/** RiskMetrics' average runs on the portfolio's own daily returns, and is scored on the same outcomes. */
const ewmaOf = ({ assets, data }: Joined, schedule: Schedule, decay: number, { weights, forecasts }: Run) => {
  const holding = { weights: Float64Array.from(weights), ofPrices: data.kind === "prices" }
  const returnsOn = (t: number) => assets.map((asset) => asset.returns.subarray(t, t + 1))
  const returns = assets[0].returns.map((_, t) => sideOf(schedule.position) * portfolioReturn(holding, returnsOn(t)))
  const outcomes = new Map(forecasts.map(({ index, realized }) => [index, realized]))
  const days = ewmaForecasts({ ...schedule, position: undefined, returns }, decay)
  return days.map((day) => ({ ...day, realized: outcomes.get(day.index) ?? day.realized }))
}

const ofSeveral = Effect.fnUntraced(function* (joined: Joined, config: PortfolioBacktestConfig) {
  const { assets, data } = joined
  const times = assets[0].dates
  const evidence = () => ({
    returns: assets.map(({ returns }) => returns),
    periodsPerYear: times && rateOfTimes(times)
  })
  const fittedBy = (fit?: FitConfig) =>
    fit ? { ...joined, assets: assets.map((asset) => ({ ...asset, fit })) } : joined
  const { result, main } = yield* runBacktest(
    {
      n: data.n,
      times,
      position: positionIn(config, data, evidence),
      run: (schedule, fit) => runModel(fittedBy(fit), schedule, config),
      fits: assets.map((asset) => Factors.select(asset.fit ?? config.fit ?? {}, [asset.name], false)),
      ewma: (schedule, decay, main: Run) => ewmaOf(joined, schedule, decay, main)
    },
    { ...config, refitEvery: config.refitEvery ?? USUAL_REFIT }
  )
  return {
    ...result,
    ...(result.position && { position: shownPosition(result.position, { ofPrices: data.kind === "prices" }) }),
    weights: main.weights,
    warnings: [
      ...lookAheadWarnings([...assets.map(({ fit = {} }) => fit), ...fitsOf(config)], config.horizon),
      ...result.warnings,
      ...laggedDayWarnings(main.lagged, result.forecasts.length)
    ]
  }
})

const ofOne = ({ assets: [asset], data }: Joined, config: PortfolioBacktestConfig) => {
  const fit = Factors.select(asset.fit ?? config.fit ?? {}, [asset.name], false)
  const options = { ...Struct.omit(config, "weights", "correlation", "shrinkage"), fit }
  const { units: known = data.kind === "prices" ? "log-percent" : undefined } = config
  const units = config.position === undefined ? undefined : known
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

/** `backtest`, for assets that are joined and options that are checked. */
export const backtestJoined = Effect.fnUntraced(function* (
  joined: Joined,
  given: PortfolioBacktestConfig
): Effect.fn.Return<PortfolioBacktest, BacktestError> {
  // Holdings are tested at today's weights and value.
  const { weights: rule, position, warnings: ofWeights } = yield* valueHeld(given, joined.assets, joined.data)
  const config = { ...Struct.omit(given, "holdings"), weights: rule, position }
  const names = joined.assets.map(({ name }) => name)
  const { weights, ...result } = isOneAsset(rule, names)
    ? yield* ofOne(joined, config)
    : yield* ofSeveral(joined, config)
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
    warnings: [...ofFiles, ...joined.warnings, ...ofWeights, ...result.warnings]
  }
})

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
  given: PortfolioBacktestConfig = {}
): Effect.fn.Return<PortfolioBacktest, BacktestError> {
  yield* Settings.check(given?.fit ?? {})
  yield* checkConfig(given)
  const rivals = yield* rivalsOf(given)
  if (rivals.length > 0 && given.weights === "minimum-variance") {
    const reason =
      "needs fixed weights, since under minimum variance each model holds another portfolio. Backtest each, and compare their realised volatilities"
    return yield* new InvalidRiskOption({ option: "compare", reason })
  }
  return yield* backtestJoined(yield* joinHeld(assets, given, fitsOf(given)), given)
})
