import type { InvalidRiskOption } from "@effect-garch/forecast/errors"
import * as Filter from "@effect-garch/forecast/Filter"
import type { ForecastResult } from "@effect-garch/forecast/ForecastResult"
import { type ForecastError, makeForecaster } from "@effect-garch/forecast/forecast"
import { checker } from "@effect-garch/forecast/riskOptions"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import type { Warning } from "@effect-garch/pipeline/Warning"
import { forecast as forecastPortfolio, type ForecastError as PortfolioError } from "@effect-garch/portfolio/forecast"
import type { PortfolioForecast } from "@effect-garch/portfolio/PortfolioForecast"
import type { PortfolioModel } from "@effect-garch/portfolio/PortfolioModel"
import type { PortfolioUpdate } from "@effect-garch/portfolio/resume"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Stream from "effect/Stream"
import type { Bar, PortfolioBar } from "./Bar.js"
import { type Failure, portfolioRefits, type Refits, seriesRefits } from "./internal/refits.js"
import { type BarUpdate, takeBar, takeBars } from "./internal/takeBar.js"
import { type PortfolioStreamOptions, StreamConfig, type StreamOptions } from "./StreamConfig.js"

interface Step<Given, Model, Forecast, Update> {
  readonly bar: Given
  /** The model after this bar, to save or to start another stream from. */
  readonly model: Model
  readonly forecast: Forecast
  /** What the bar did, as `addBar` tells it. Null if it was refused: the model and the forecast are then the last ones. */
  readonly update: Update | null
  readonly refitted: boolean
  /** Why the bar was refused, or `RefitFailed`. */
  readonly problems: ReadonlyArray<Warning>
}

/** One bar of a stream, and the forecast after it. */
export interface StreamStep extends Step<Bar | number, Filter.Filter, ForecastResult, BarUpdate> {}

/** One bar of a portfolio's stream, and the forecast after it. */
export interface PortfolioStreamStep
  extends Step<PortfolioBar, PortfolioModel, PortfolioForecast, BarUpdate<PortfolioUpdate>> {}

/**
 * Every way in which `forecastStream` can fail. A stream fails only if its options are wrong, or its model gives no
 * forecast under them.
 */
export type ForecastStreamError = ForecastError | PortfolioError

/** What a stream needs of a series' model or a portfolio's. */
interface Subject<Given, Model, Forecast, Update> {
  readonly take: (
    model: Model,
    bar: Given
  ) => Effect.Effect<{ readonly model: Model; readonly update: Update }, Failure>
  readonly forecast: (model: Model) => Effect.Effect<Forecast, ForecastStreamError>
  readonly refits: Refits<Model> | undefined
}

type Outline = Pick<BarUpdate, "skipped" | "replaced">

/** A function to call on each bar in turn. */
const follow = <Given, Model, Forecast, Update extends Outline>(
  start: Model,
  { take, forecast, refits }: Subject<Given, Model, Forecast, Update>
) => {
  let model = start
  const withForecast = <Taken extends { readonly model: Model }>(taken: Taken) =>
    Effect.map(forecast(taken.model), (result) => ({ ...taken, forecast: result }))

  return Effect.fnUntraced(function* (
    bar: Given
  ): Effect.fn.Return<Step<Given, Model, Forecast, Update>, ForecastStreamError> {
    const taken = yield* Effect.either(Effect.flatMap(take(model, bar), withForecast))
    if (Either.isLeft(taken)) {
      const { _tag, message } = taken.left
      return { bar, ...(yield* withForecast({ model })), update: null, refitted: false, problems: [{ _tag, message }] }
    }
    const step = { bar, ...taken.right, refitted: false, problems: [] }
    const { skipped, replaced = false } = step.update
    model = step.model
    if (!refits || skipped > 0 || !refits.add(model, replaced)) return step
    const refit = yield* Effect.either(Effect.flatMap(refits.refit(model), withForecast))
    if (Either.isLeft(refit)) {
      const message = `The refit failed, so the last parameters stand until the next. ${refit.left.message}`
      return { ...step, problems: [{ _tag: "RefitFailed", message }] }
    }
    model = refit.right.model
    return { ...step, ...refit.right, refitted: true }
  })
}

const checkConfig = checker(StreamConfig)

const split = (config: StreamConfig) =>
  Effect.map(checkConfig(config), ({ refitEvery, window, fit, horizon = 1, ...rest }) => ({
    schedule: { refitEvery, window, fit },
    // The units of the returns are those of a position too, if there is one.
    forecasting: { ...rest, horizon, units: rest.position === undefined ? undefined : rest.units }
  }))

const followSeries = Effect.fnUntraced(function* (
  model: FitResult | Filter.Filter,
  { history, ...config }: StreamOptions
) {
  const { schedule, forecasting } = yield* split(config)
  const start = Filter.from(model)
  return follow(start, {
    take: (filter, bar: Bar | number) =>
      Effect.map(takeBar(filter, bar, config.units), ({ filter, update }) => ({ model: filter, update })),
    forecast: yield* makeForecaster(forecasting),
    refits: yield* seriesRefits(start, history, schedule)
  })
})

const followPortfolio = Effect.fnUntraced(function* (
  start: PortfolioModel,
  { history, ...config }: PortfolioStreamOptions
) {
  const { schedule, forecasting } = yield* split(config)
  return follow(start, {
    take: (model, bar: PortfolioBar) => takeBars(model, bar, config.units),
    forecast: (model) => forecastPortfolio(model, forecasting),
    refits: yield* portfolioRefits(start, history, schedule)
  })
})

/**
 * Follows bars, and gives a forecast after each. It can fit the model again on a schedule. A bad bar or a failed refit
 * is reported in that step's `problems`, and the stream goes on.
 *
 * @example
 * ```ts
 * const risks = forecastStream(model, bars, { level: 0.01, refitEvery: 20 })
 * ```
 */
export function forecastStream<E, R>(
  model: FitResult | Filter.Filter,
  bars: Stream.Stream<Bar | number, E, R>,
  options?: StreamOptions
): Stream.Stream<StreamStep, E | ForecastError, R>
/** The same for a portfolio, with a price for each asset in each bar. */
export function forecastStream<E, R>(
  model: PortfolioModel,
  bars: Stream.Stream<PortfolioBar, E, R>,
  options?: PortfolioStreamOptions
): Stream.Stream<PortfolioStreamStep, E | ForecastStreamError, R>
export function forecastStream<E, R>(
  model: FitResult | Filter.Filter | PortfolioModel,
  bars: Stream.Stream<unknown, E, R>,
  options: StreamOptions | PortfolioStreamOptions = {}
): Stream.Stream<object, E | ForecastStreamError, R> {
  return Stream.unwrap(Effect.map(followModel(model, options), (next) => Stream.mapEffect(bars, next)))
}

/** The overloads tie each kind of bar and history to its kind of model, and both are checked as they are read. */
export const followModel = (
  model: FitResult | Filter.Filter | PortfolioModel,
  options: StreamOptions | PortfolioStreamOptions
) =>
  ("assets" in model
    ? followPortfolio(model, options as PortfolioStreamOptions)
    : followSeries(model, options as StreamOptions)) as Effect.Effect<
    (bar: unknown) => Effect.Effect<StreamStep | PortfolioStreamStep, ForecastStreamError>,
    InvalidRiskOption
  >
