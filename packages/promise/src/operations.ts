import * as Forecast from "@effect-garch/forecast"
import { modelFromJson } from "@effect-garch/forecast/modelFile"
import * as GarchModel from "@effect-garch/garch-model"
import * as Pipeline from "@effect-garch/pipeline"
import * as Reporting from "@effect-garch/report"
import * as Effect from "effect/Effect"
import type * as Results from "./results.js"
import { type Abortable, type Input, type Options, type Plain, run, toPlain } from "./run.js"

/** A fit or a filter, from this entry, from the Effect operations or from a saved file. */
export type Model = Results.FitResult | Results.Filter | Pipeline.FitResult | Forecast.Filter.Filter

/** A model may have been stored and edited since it was made, so it is checked as a saved file is. */
const revive = (model: Model) =>
  Effect.map(modelFromJson(toPlain(model), "that was passed"), (filter) => ("fit" in model ? filter : filter.fit))

/** `run`, for an operation whose only option is `signal`. Any other would be ignored, so it is refused. */
const runWithSignal = <A, E>(options: Abortable, operation: () => Effect.Effect<A, E>): Promise<Plain<A>> =>
  run(options, (rest): Effect.Effect<A, E | Forecast.InvalidRiskOption> => {
    const [option] = Object.entries(rest ?? {}).flatMap(([key, value]) => (value === undefined ? [] : [key]))
    return option === undefined
      ? operation()
      : new Forecast.InvalidRiskOption({ option, reason: "is not an option. The only option here is signal" })
  })

/** Chooses the orders by an information criterion. Rejects as `fit` does. */
export const selectOrder = (
  observations: Forecast.Observations,
  config: Omit<Pipeline.FitConfig, "p" | "q"> = {},
  options: Pipeline.OrderOptions & Abortable = {}
): Promise<Results.OrderSelection> => run(options, (rest) => Pipeline.selectOrder(observations, config, rest))

/** Standard errors and intervals by the residual bootstrap. Rejects as `fit` does, or with `BootstrapFailed`. */
export const bootstrap = (
  observations: Input<typeof Pipeline.bootstrap>,
  config: Pipeline.FitConfig = {},
  options: Pipeline.BootstrapOptions & Abortable = {}
): Promise<Results.Bootstrap> => run(options, (rest) => Pipeline.bootstrap(observations, config, rest))

/** Nyblom's test that the parameters are constant over the sample. Rejects as `fit` does. */
export const nyblomTest = (
  observations: Forecast.Observations,
  config: Pipeline.FitConfig & Abortable = {}
): Promise<Results.NyblomTest> => run(config, (rest) => Pipeline.nyblomTest(observations, rest))

/** How a shock of each size and sign moves the next variance. Rejects with a `ModelError` if `model` is not one. */
export const newsImpact = (model: Model, options: Abortable = {}): Promise<Results.NewsImpact> =>
  runWithSignal(options, () =>
    Effect.map(revive(model), (revived) => Pipeline.newsImpact(Forecast.Filter.from(revived).fit))
  )

/** Draws returns from given parameters. */
export const simulate = (
  parameters: Input<typeof GarchModel.simulate>,
  options: Options<typeof GarchModel.simulate>
): Promise<Results.Simulation> => run(options, (rest) => GarchModel.simulate(parameters, rest))

/** Forecasts volatility and risk. Rejects with a `ForecastError`, or with a `ModelError` if `model` is not one. */
export const forecast = (
  model: Model,
  config: Options<typeof Forecast.forecast> = {}
): Promise<Results.ForecastResult> =>
  run(config, (rest) => Effect.flatMap(revive(model), (revived) => Forecast.forecast(revived, rest)))

/** Simulates returns and volatilities from the forecast origin. Rejects as `forecast` does. */
export const forecastPaths = (
  model: Model,
  config: Options<typeof Forecast.forecastPaths> = {}
): Promise<Results.Paths> =>
  run(config, (rest) => Effect.flatMap(revive(model), (revived) => Forecast.forecastPaths(revived, rest)))

/** Brings a model up to date with later returns, without fitting it again. Its `filter` is a model too. */
export const resume = (
  model: Model,
  observations: Forecast.Observations,
  options: Pipeline.Inputs & Abortable = {}
): Promise<Results.Resumed> =>
  run(options, (inputs) => Effect.flatMap(revive(model), (revived) => Forecast.resume(revived, observations, inputs)))

/** Forecasts each day from the days before it, and scores the forecasts. Rejects with a `BacktestError`. */
export const backtest = (
  observations: Input<typeof Forecast.backtest>,
  config: Forecast.BacktestConfig & Abortable = {}
): Promise<Results.BacktestResult> => run(config, (rest) => Forecast.backtest(observations, rest))

/** Scores forecasts from any source. */
export const evaluate = (
  track: Input<typeof Forecast.evaluate>,
  options: Abortable = {}
): Promise<Forecast.Evaluation> => runWithSignal(options, () => Forecast.evaluate(track))

/** Tests whether one of two backtests of the same returns is better. */
export const compare = (
  first: Forecast.Track,
  second: Forecast.Track,
  options: Abortable = {}
): Promise<Forecast.Comparison> => runWithSignal(options, () => Forecast.compare(first, second))

/** Which of several named backtests of the same returns may be the best. */
export const confidenceSet = (
  tracks: Input<typeof Forecast.confidenceSet>,
  options: Options<typeof Forecast.confidenceSet> = {}
): Promise<Forecast.ConfidenceSet> => run(options, (rest) => Forecast.confidenceSet(tracks, rest))

/** Fits, forecasts and backtests, and sets it all out as one HTML page. Rejects with a `ReportError`. */
export const report = (
  observations: Input<typeof Reporting.report>,
  config: Reporting.ReportConfig & Abortable = {}
): Promise<Results.Report> => run(config, (rest) => Reporting.report(observations, rest))
