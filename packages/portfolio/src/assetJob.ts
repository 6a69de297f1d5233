import * as Job from "@effect-garch/executor/Job"
import { FitConfig } from "@effect-garch/pipeline/FitConfig"
import { FitResult } from "@effect-garch/pipeline/FitResult"
import { fit } from "@effect-garch/pipeline/fit"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { AssetFailed } from "./errors.js"

/** The job that fits one asset of a portfolio. A worker of your own must serve it. */
export const assetJob = Job.make({
  name: "portfolio-asset",
  input: Schema.Struct({
    returns: Job.Float64s,
    dates: Schema.NullOr(Schema.Struct({ milliseconds: Job.Float64s, intraday: Schema.Boolean })),
    regressors: Schema.optional(Schema.Record({ key: Schema.String, value: Job.Float64s })),
    config: FitConfig
  }),
  // Typed arrays travel far faster than the lists of numbers that they become in JSON.
  output: Schema.typeSchema(FitResult),
  error: AssetFailed.fields.failure,
  run: ({ config, ...observations }) =>
    Effect.mapError(fit(observations, config), ({ _tag, message }) => ({ _tag, message }))
})
