import { minimumLength } from "@effect-garch/estimators/Series"
import { FitConfig } from "@effect-garch/pipeline/FitConfig"
import type { Named } from "@effect-garch/support/Named"
import { oneOf, strictOptions, wholeNumber } from "@effect-garch/support/options"
import * as Schema from "effect/Schema"
import { positionOptions } from "./Position.js"
import { Rivals } from "./Rival.js"
import { Horizon, Level, Levels, Seed } from "./riskOptions.js"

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
  /** In place of `level`. The first is the result's own, and the others are scored in `otherLevels`. */
  levels: Schema.optional(Levels),
  /** Each forecast is of the sum of this many returns. Default: 1. */
  horizon: Schema.optional(Horizon),
  /** Rivals, such as `gjr`, `unscaled:t:4`, `aparch:power=1` and `ewma`, or a name with its own `fit`. */
  compare: Schema.optional(Rivals),
  /** Of the paths that give the risk of a sum, and of the confidence set's bootstrap. Default: 0. */
  seed: Schema.optional(Seed),
  ...positionOptions,
  /** How each window is fitted. */
  fit: Schema.optional(FitConfig)
}).annotations(strictOptions("BacktestConfig"))
export type BacktestConfig = Named<typeof BacktestConfig.Type>
