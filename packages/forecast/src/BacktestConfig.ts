import { minimumLength } from "@effect-garch/estimators/Series"
import { FitConfig } from "@effect-garch/pipeline/FitConfig"
import { oneOf, wholeNumber } from "@effect-garch/support/options"
import * as Schema from "effect/Schema"
import { Level } from "./riskOptions.js"

const MAXIMUM_PERIODS = 1e9

/** How to backtest. Every key is optional, and an unknown key is an error. */
export const BacktestConfig = Schema.Struct({
  /** How many returns each fit sees, or the first if windows expand. Default: 1,000. */
  window: Schema.optional(wholeNumber(minimumLength, MAXIMUM_PERIODS)),
  /** Default: rolling. */
  scheme: Schema.optional(oneOf("rolling", "expanding")),
  /** The number of days between fits. In between, the variance follows the returns under fixed parameters. Default: 1. */
  refitEvery: Schema.optional(wholeNumber(1, MAXIMUM_PERIODS)),
  /** The chance of a breach. Default: 0.01. */
  level: Schema.optional(Level),
  /** How each window is fitted. */
  fit: Schema.optional(FitConfig)
}).annotations({ parseOptions: { onExcessProperty: "error" } })
export type BacktestConfig = typeof BacktestConfig.Type
