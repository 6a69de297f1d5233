import { minimumLength } from "@effect-garch/estimators/Series"
import { FitConfig } from "@effect-garch/pipeline/FitConfig"
import { option } from "@effect-garch/support/declarations"
import type { Named } from "@effect-garch/support/Named"
import { oneOf, strictOptions, wholeNumber } from "@effect-garch/support/options"
import * as Schema from "effect/Schema"
import { positionOptions } from "./Position.js"
import { Rivals } from "./Rival.js"
import { Horizon, Level, Levels, Seed } from "./riskOptions.js"

const MAXIMUM_PERIODS = 1e9

/** The options of `backtest`. Every key is optional, and an unknown key is an error. */
export const BacktestConfig = Schema.Struct({
  window: option(wholeNumber(minimumLength, MAXIMUM_PERIODS), {
    help: "How many returns each fit uses",
    default: "1000"
  }),
  scheme: option(oneOf("rolling", "expanding"), {
    help: "Whether the window keeps its length, or grows",
    default: "rolling"
  }),
  refitEvery: option(wholeNumber(1, MAXIMUM_PERIODS), {
    help: "Periods between fits",
    default: "1, or 20 for a portfolio"
  }),
  level: option(Level, { help: "The chance of a breach", default: "0.01", label: "Chance of a breach" }),
  /** Several levels, in place of `level`. The first is the result's own, and the others are scored in `otherLevels`. */
  levels: Schema.optional(Levels),
  horizon: option(Horizon, { help: "Score the sum of this many returns", default: "1" }),
  /** In code, a rival may also be a name with its own `fit`. */
  compare: option(Rivals, {
    help: "Rivals: ewma, a model or a method, like gjr, aparch:power=1 or unscaled:t:4",
    commas: true
  }),
  seed: option(Seed, { help: "The seed of simulated paths and of the confidence set", default: "0" }),
  ...positionOptions,
  /** The `FitConfig` with which each window is fitted. */
  fit: Schema.optional(FitConfig)
}).annotations(strictOptions("BacktestConfig"))
export type BacktestConfig = Named<typeof BacktestConfig.Type>
