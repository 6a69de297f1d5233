import { BacktestConfig } from "@effect-garch/forecast/BacktestConfig"
import { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import type { Named } from "@effect-garch/support/Named"
import { strictOptions } from "@effect-garch/support/options"
import * as Schema from "effect/Schema"
import { JoinedData } from "./join.js"
import { PortfolioConfig } from "./PortfolioConfig.js"
import { PortfolioForecast } from "./PortfolioForecast.js"

/** The options of a backtest of one series, and those of a portfolio's `fit`. For several assets `refitEvery` defaults to 20. */
export const PortfolioBacktestConfig = Schema.Struct({
  ...BacktestConfig.fields,
  ...PortfolioConfig.fields
}).annotations(strictOptions("PortfolioBacktestConfig"))
export type PortfolioBacktestConfig = Named<typeof PortfolioBacktestConfig.Type>

const { assets, weights, weighting } = PortfolioForecast.fields.portfolio.fields

/** A backtest of a portfolio's return. Its encoded form is the JSON of `garch backtest --weights --json`. */
export const PortfolioBacktest = Schema.Struct({
  portfolio: Schema.Struct({
    assets,
    /** Those of the last forecast. */
    weights,
    weighting,
    data: JoinedData,
    /** The standard deviation of what was realised, and the root mean square of what was forecast for it. */
    volatility: Schema.Struct({ realized: Schema.Finite, forecast: Schema.Finite })
  }),
  ...BacktestResult.fields,
  /** Under minimum variance, each has the `weights` that were chosen for it. */
  forecasts: Schema.Array(
    Schema.Struct({ ...BacktestResult.fields.forecasts.value.fields, weights: Schema.optional(weights) })
  )
}).annotations({ identifier: "PortfolioBacktest" })
export type PortfolioBacktest = Named<typeof PortfolioBacktest.Type>
