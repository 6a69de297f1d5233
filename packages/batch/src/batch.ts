import * as Executor from "@effect-garch/executor/Executor"
import type { ExecutorError } from "@effect-garch/executor/errors"
import * as Progress from "@effect-garch/executor/Progress"
import { holdsCode } from "@effect-garch/forecast/backtest"
import { contentIn } from "@effect-garch/forecast/Position"
import { fitsOf, rivalsOf } from "@effect-garch/forecast/Rival"
import { type Checked, checkObservations, slice } from "@effect-garch/garch-model/Observations"
import { pickRegressors } from "@effect-garch/garch-model/regressors"
import { comingFor } from "@effect-garch/garch-model/sameDay"
import { needsTimes } from "@effect-garch/pipeline/auto"
import * as Factors from "@effect-garch/pipeline/Factors"
import { checkOptions, type FitConfig, InvalidConfig } from "@effect-garch/pipeline/FitConfig"
import { regressorsUsed } from "@effect-garch/pipeline/regressorNames"
import { isAboutInput, unusedInput, withObservations } from "@effect-garch/pipeline/withObservations"
import * as Chunk from "effect/Chunk"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Stream from "effect/Stream"
import { BatchConfig } from "./BatchConfig.js"
import { type BatchLine, type Failure, type Result, toFailure } from "./BatchLine.js"
import type { Source } from "./Source.js"
import { seriesJob } from "./seriesJob.js"

/** A job holds only what its numbers depend on, so what the dates and the file add is put in afterwards. */
const describe = (result: Result, data: Checked, fits: ReadonlyArray<FitConfig>): Result => {
  if ("fit" in result) return { fit: withObservations(result.fit, data, fits[0]) }
  if ("forecast" in result)
    return { forecast: { ...result.forecast, fit: withObservations(result.forecast.fit, data, fits[0]) } }
  const { backtest } = result
  const unused = unusedInput(data, regressorsUsed(data, fits, backtest.window), fits)
  const own = backtest.warnings.filter((warning) => !isAboutInput(warning))
  return { backtest: { ...backtest, warnings: [...(data.file?.warnings ?? []), ...unused, ...own] } }
}

/** The configuration with only the outside data of one series, such as the events of its symbol. */
const ownPart = (config: BatchConfig, fits: ReadonlyArray<FitConfig>, source: Source): BatchConfig => {
  if (fits.every((fit) => Factors.of(fit).length === 0)) return config
  const select = (fit: FitConfig) => Factors.select(fit, Factors.namesIn(source), false)
  const { fit, backtest } = config
  const compare = backtest?.compare?.map((rival) =>
    typeof rival === "string" ? rival : { ...rival, fit: select(rival.fit) }
  )
  return { ...config, ...(fit && { fit: select(fit) }), ...(compare && { backtest: { ...backtest, compare } }) }
}

const inputFor = (data: Checked, config: BatchConfig, fits: ReadonlyArray<FitConfig>) => {
  const { returns, times } = data
  const needsDates = times !== null && ((config.task ?? "fit") !== "fit" || needsTimes(config.fit))
  const dates = needsDates ? { milliseconds: Float64Array.from(times.milliseconds), intraday: times.intraday } : null
  const regressors = pickRegressors(regressorsUsed(data, fits), data.regressors)
  const hasPosition = (config.forecast ?? config.backtest)?.position !== undefined
  const content = hasPosition && { content: contentIn(data.file) }
  const coming = config.task === "forecast" && comingFor(fits[0], data.coming)
  return { dates, config, ...slice({ returns, regressors }, 0), ...content, ...(coming && { coming }) }
}

const lineFor = (
  source: Source,
  config: BatchConfig,
  fits: ReadonlyArray<FitConfig>
): Effect.Effect<BatchLine, ExecutorError> => {
  const failed = (error: Failure): BatchLine => ({ series: source.name, error: toFailure(error) })
  if ("error" in source) return Effect.succeed(failed(source.error))
  const assumptions = "series" in source ? source.series.assumptions : []
  return Effect.matchEffect(checkObservations("series" in source ? source.series : source), {
    onFailure: (error) => Effect.succeed(failed(error)),
    onSuccess: (data) =>
      Effect.map(Executor.runOne(seriesJob, inputFor(data, ownPart(config, fits, source), fits)), (outcome) =>
        Either.isLeft(outcome)
          ? failed(outcome.left)
          : { series: source.name, ...describe(outcome.right, data, fits), assumptions }
      )
  })
}

/**
 * Fits, forecasts or backtests each series, and gives one line for each in input order. A series that fails gives a
 * line with its error, and stops nothing else. Only a few series are in memory at a time. The work runs on the
 * executor in use, inline by default, with the same lines on any.
 *
 * @example
 * ```ts
 * const lines = batch(readSources(["panel.csv"]), { task: "forecast", forecast: { horizon: 1 } })
 * ```
 */
export const batch = <E = never, R = never>(
  sources: Iterable<Source> | Stream.Stream<Source, E, R>,
  config: BatchConfig = {}
): Stream.Stream<BatchLine, InvalidConfig | ExecutorError | E, R> =>
  Effect.gen(function* () {
    yield* checkOptions(BatchConfig, config)
    yield* Effect.mapError(
      rivalsOf({ ...config.backtest, fit: config.fit }),
      ({ option, reason }) => new InvalidConfig({ option, reason })
    )
    const advance = yield* Progress.start({ unit: "series", total: Array.isArray(sources) ? sources.length : null })
    const fits = fitsOf({ ...config.backtest, fit: config.fit })
    const lines = Executor.inOrder(sources, (source) =>
      Effect.map(lineFor(source, config, fits), (line) => ({ line, total: source.total }))
    ).pipe(
      Stream.mapChunksEffect((done) =>
        Effect.as(
          Effect.forEach(done, ({ total }) => advance(1, total)),
          Chunk.map(done, ({ line }) => line)
        )
      )
    )
    // Functions cannot be sent to a worker.
    return fits.some(holdsCode) ? Stream.provideSomeLayer(lines, Executor.layerInline) : lines
  }).pipe(Stream.unwrap, Stream.withSpan("batch", { captureStackTrace: false }))
