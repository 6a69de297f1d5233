import { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import { ForecastResult } from "@effect-garch/forecast/ForecastResult"
import { FitResult } from "@effect-garch/pipeline/FitResult"
import * as Schema from "effect/Schema"

export const Fit = Schema.Struct({
  ...FitResult.fields,
  volatilities: Schema.optional(FitResult.fields.volatilities),
  residuals: Schema.optional(FitResult.fields.residuals)
})

export const Forecast = Schema.Struct({ ...ForecastResult.fields, fit: Fit })

export const Backtest = Schema.Struct({
  ...BacktestResult.fields,
  forecasts: Schema.optional(BacktestResult.fields.forecasts)
})

/** Any tagged error, as data. */
export const Failure = Schema.Struct({ _tag: Schema.String, message: Schema.String })
export type Failure = typeof Failure.Type

export const toFailure = ({ _tag, message }: Failure): Failure => ({ _tag, message })

export const Result = Schema.Union(
  Schema.Struct({ fit: Fit }),
  Schema.Struct({ forecast: Forecast }),
  Schema.Struct({ backtest: Backtest })
)
export type Result = typeof Result.Type

const series = Schema.String

/** What was inferred in reading the series, if it came from a file. */
const assumptions = Schema.Array(Schema.String)

/** The result or the error of one series in a batch. Its encoded form is a line of `garch batch --json`. */
export const BatchLine = Schema.Union(
  Schema.Struct({ series, fit: Fit, assumptions }),
  Schema.Struct({ series, forecast: Forecast, assumptions }),
  Schema.Struct({ series, backtest: Backtest, assumptions }),
  Schema.Struct({ series, error: Failure })
).annotations({ identifier: "BatchLine" })
export type BatchLine = typeof BatchLine.Type
