import * as Schema from "effect/Schema"
import { Backtest, Failure, Fit, Forecast } from "./results.js"

const series = Schema.String

/** What was inferred in reading the series, if it came from a file. */
const assumptions = Schema.Array(Schema.String)

/** What became of one series. Its encoded form is a line of `garch batch --json`. */
export const BatchLine = Schema.Union(
  Schema.Struct({ series, fit: Fit, assumptions }),
  Schema.Struct({ series, forecast: Forecast, assumptions }),
  Schema.Struct({ series, backtest: Backtest, assumptions }),
  Schema.Struct({ series, error: Failure })
).annotations({ identifier: "BatchLine" })
export type BatchLine = typeof BatchLine.Type
