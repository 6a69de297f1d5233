import { ForecastResult } from "@effect-garch/forecast/ForecastResult"
import { FitResult, seriesKeys } from "@effect-garch/pipeline/FitResult"
import type { Named } from "@effect-garch/support/Named"
import * as Schema from "effect/Schema"
import { JoinedData } from "./join.js"
import { Correlation } from "./PortfolioModel.js"

const Matrix = Schema.Array(Schema.Array(Schema.Finite))

/** An asset's part of the next period's risk. The parts sum to the portfolio's, and a hedge's is negative. */
const Contribution = Schema.Struct({
  asset: Schema.String,
  volatility: Schema.Finite,
  /** At the first level. */
  expectedShortfall: Schema.Finite,
  /** Present with a position. */
  money: Schema.optional(Schema.Struct({ held: Schema.Finite, expectedShortfall: Schema.Finite }))
})

/** Every list is in the order of `assets`. */
const Portfolio = Schema.Struct({
  assets: Schema.Array(Schema.String),
  weights: Schema.Array(Schema.Finite),
  /** How the weights were chosen. */
  weighting: Schema.Literal("given", "equal", "minimum-variance"),
  correlation: Correlation,
  /** Of the next period, in the returns' units. */
  covariance: Matrix,
  /** Of the next period. */
  correlationMatrix: Matrix,
  contributions: Schema.Array(Contribution),
  /** The level of the contributions' expected shortfall. */
  level: Schema.Finite,
  /** What was fitted. */
  data: JoinedData,
  /** Each asset's fit, less what has an entry for each day. */
  fits: Schema.Array(FitResult.omit(...seriesKeys))
})

/**
 * What a model expects of a portfolio: `steps` and `risk` are those of its return. Its encoded form is the JSON of
 * `garch forecast --weights --json`.
 */
export const PortfolioForecast = Schema.Struct({
  portfolio: Portfolio,
  ...ForecastResult.omit("fit").fields
}).annotations({ identifier: "PortfolioForecast" })
export type PortfolioForecast = Named<typeof PortfolioForecast.Type>
