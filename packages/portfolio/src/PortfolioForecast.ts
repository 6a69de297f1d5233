import { ForecastResult } from "@effect-garch/forecast/ForecastResult"
import { Money } from "@effect-garch/forecast/Position"
import { FitResult, seriesKeys } from "@effect-garch/pipeline/FitResult"
import type { Named } from "@effect-garch/support/Named"
import * as Schema from "effect/Schema"
import { Holdings } from "./Holdings.js"
import { JoinedData } from "./join.js"
import { Correlation } from "./PortfolioModel.js"

const Matrix = Schema.Array(Schema.Array(Schema.Finite))

/** An asset's part of the next period's risk. The parts sum to the portfolio's, and a hedge's is negative. */
const Contribution = Schema.Struct({
  asset: Schema.String,
  volatility: Schema.Finite,
  /** These are at the first level. */
  ...Money.fields,
  /** Of the asset's own return, whatever its weight. For a short line the loss is the short seller's. */
  own: Schema.Struct({ volatility: Schema.Finite, valueAtRisk: Schema.Finite }),
  /** How the portfolio's risk would change if this line became cash. It rises if a hedge is closed. */
  changeIfClosed: Schema.Struct({ volatility: Schema.Finite, ...Money.fields }),
  /** Present with a position. `own` is then the risk of the sum held. */
  money: Schema.optional(
    Schema.Struct({ held: Schema.Finite, ...Money.fields, own: Money.pick("valueAtRisk"), changeIfClosed: Money })
  )
})

/** One of the worst days, or stretches of days, of the sample, and what today's holdings would have lost in it. */
const Stress = Schema.Struct({
  /** Its length. */
  horizon: Schema.Int,
  /** The zero-based position of its first return. */
  index: Schema.Int,
  firstDate: Schema.NullOr(Schema.String),
  lastDate: Schema.NullOr(Schema.String),
  loss: Schema.Finite,
  /** The loss of a position. */
  money: Schema.optional(Schema.Finite)
})

/** Every list of assets is in the order of `assets`. */
const Portfolio = Schema.Struct({
  assets: Schema.Array(Schema.String),
  weights: Schema.Array(Schema.Finite),
  /** How the weights were chosen. */
  weighting: Schema.Literal("given", "equal", "minimum-variance"),
  /** If the weights came from these. */
  holdings: Schema.optional(Holdings),
  correlation: Correlation,
  /** Of the next period, in the returns' units. */
  covariance: Matrix,
  /** Of the next period. */
  correlationMatrix: Matrix,
  /** Of the sums of the returns over the whole horizon. */
  cumulativeCovariance: Matrix,
  /** If it was asked for: each asset's correlation with this one in the next period, and its beta on it. */
  against: Schema.optional(
    Schema.Struct({
      asset: Schema.String,
      correlations: Schema.Array(Schema.Finite),
      betas: Schema.Array(Schema.Finite)
    })
  ),
  contributions: Schema.Array(Contribution),
  /** The level of the contributions' value at risk and expected shortfall. */
  level: Schema.Finite,
  /** The five worst periods and then the five worst stretches of 10, each from the worst down. No two stretches overlap. */
  stress: Schema.Array(Stress),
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
