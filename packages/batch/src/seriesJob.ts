import * as Job from "@effect-garch/executor/Job"
import { backtest } from "@effect-garch/forecast/backtest"
import { forecast } from "@effect-garch/forecast/forecast"
import { Coming } from "@effect-garch/garch-model/sameDay"
import { needsTimes } from "@effect-garch/pipeline/auto"
import * as Factors from "@effect-garch/pipeline/Factors"
import { FitResult, seriesKeys } from "@effect-garch/pipeline/FitResult"
import { fit } from "@effect-garch/pipeline/fit"
import * as Effect from "effect/Effect"
import * as ParseResult from "effect/ParseResult"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import * as Struct from "effect/Struct"
import type { BatchConfig } from "./BatchConfig.js"
import { Failure, type Fit, Result, toFailure } from "./BatchLine.js"

const Input = Schema.Struct({
  returns: Job.Float64s,
  dates: Schema.NullOr(Schema.Struct({ milliseconds: Job.Float64s, intraday: Schema.Boolean })),
  /** `batch` checks it once, and each task checks its own part again. */
  config: Schema.declare((config): config is BatchConfig => Predicate.isRecord(config)),
  /** What the returns were made from, which only a position needs. */
  content: Schema.optional(Schema.partial(FitResult.fields.data.pick("kind", "differenced"))),
  regressors: Schema.optional(Schema.Record({ key: Schema.String, value: Job.Float64s })),
  coming: Schema.optional(Coming)
})

const isAllFinite = (value: object): boolean => {
  if (ArrayBuffer.isView(value)) return true
  for (const inner of Object.values(value)) {
    if (typeof inner === "number" && !Number.isFinite(inner)) return false
    if (typeof inner === "object" && inner !== null && !isAllFinite(inner)) return false
  }
  return true
}

const checkResult = ParseResult.decodeUnknown(Schema.typeSchema(Result))

/**
 * Typed arrays travel far faster than the lists of numbers that they become in JSON. The schema's check takes half as long
 * as a fit. In a fit that this build has made, the types leave it nothing to find unless a number is not finite.
 */
const Output = Schema.declare([Schema.typeSchema(Result)], {
  decode: () => (result) =>
    Predicate.hasProperty(result, "fit") && isAllFinite(result)
      ? ParseResult.succeed(result as Result)
      : checkResult(result),
  encode: () => (result) => ParseResult.succeed(result as Result)
})

const dailyKeys = new Set<keyof FitResult>(seriesKeys)
const noFactors = new Float64Array()

/** A fit without what has an entry for each day. `Struct.omit` deletes keys, which makes an object slow to read. */
const summarize = (model: FitResult): typeof Fit.Type => {
  const summary: Record<string, unknown> = {}
  for (const key of Object.keys(model) as Array<keyof FitResult>) {
    if (!dailyKeys.has(key)) summary[key] = model[key]
  }
  return Object.assign(summary as typeof Fit.Type, Factors.pick(model, { factors: noFactors }))
}

const perform = ({
  returns,
  dates,
  config,
  content,
  regressors,
  coming
}: typeof Input.Type): Effect.Effect<Result, Failure> => {
  if (config.task === "backtest") {
    return Effect.map(
      backtest({ returns, dates, regressors, ...content }, { ...config.backtest, fit: config.fit }),
      (result) => ({ backtest: config.brief ? Struct.omit(result, "forecasts") : result })
    )
  }
  const shorten = (model: FitResult) => (config.brief ? summarize(model) : model)
  const fitting = fit({ returns, regressors, coming, dates: needsTimes(config.fit) ? dates : null }, config.fit)
  if (config.task !== "forecast") return Effect.map(fitting, (model) => ({ fit: shorten(model) }))
  return fitting.pipe(
    Effect.flatMap((model) =>
      forecast({ ...model, data: { ...model.data, ...content } }, { ...config.forecast, dates })
    ),
    Effect.map((result) => ({ forecast: { ...result, fit: shorten(result.fit) } }))
  )
}

/** The job kind that a worker module of your own must serve for batches to run on it. */
export const seriesJob = Object.assign(
  Job.make({
    name: "batch-series",
    input: Input,
    output: Output,
    error: Failure,
    run: (input) => Effect.mapError(perform(input), toFailure)
  }),
  { checkStored: checkResult } as Pick<Job.Any, "checkStored">
)
