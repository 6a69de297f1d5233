/** The flags that say what to forecast and how to backtest, for one series, a batch or a portfolio. */

import { BacktestConfig } from "@effect-garch/forecast/BacktestConfig"
import { ForecastConfig } from "@effect-garch/forecast/ForecastConfig"
import { checker } from "@effect-garch/forecast/riskOptions"
import { PortfolioConfig } from "@effect-garch/portfolio/PortfolioConfig"
import { firstFault } from "@effect-garch/support/options"
import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import { badFlag, checkQualifiers, UsageError } from "../errors.js"
import * as Flag from "../Flag.js"

/** The library's `level` and `levels` are one flag, which takes a list. */
export const withLevels = <F extends { readonly level: Flag.Flag<number> }>(
  flags: F
): Omit<F, "level"> & { readonly level: Flag.Flag<ReadonlyArray<number>> } => ({
  ...flags,
  level: { ...Flag.list(flags.level), alias: "levels" }
})

export const forecastFlags = withLevels(Flag.fromFields(ForecastConfig.from.fields))

export const backtestFlags = withLevels(Flag.fromFields(BacktestConfig.fields))

export const forecastConfig = (values: Flag.Values<typeof forecastFlags>) => {
  const { level: levels, ...others } = Flag.pick(forecastFlags, values)
  const config = { ...others, levels }
  const fault = firstFault(ForecastConfig)(config)
  if (fault === undefined) return Effect.succeed(config)
  return badFlag(fault.option.startsWith("levels") ? "level" : fault.option, fault.reason)
}

/** The library's key for what `--level` was given. */
export const levelOptions = (levels: ReadonlyArray<number> | undefined): Pick<BacktestConfig, "level" | "levels"> =>
  levels !== undefined && levels.length > 1 ? { levels } : { level: levels?.[0] }

export const backtestSchedule = (values: Flag.Values<typeof backtestFlags>) => {
  const { level, ...schedule } = Flag.pick(backtestFlags, values)
  return checker(BacktestConfig)({ ...schedule, ...levelOptions(level) })
}

/** The flags that make a command work on a portfolio. */
export const portfolioFlags = Flag.group(
  "Portfolio, of the columns or files given",
  Flag.fromFields(PortfolioConfig.fields)
)

export const againstFlags = Flag.group("Portfolio, of the columns or files given", {
  against: Flag.text("ASSET", "Give each asset's correlation with this one, and its beta on it"),
  exportCorrelations: Flag.text("FILE", "Write those for each fitted day as CSV")
})

/** Refuses, for one series, what only a portfolio takes. */
export const checkOneSeries = (
  values: Flag.Values<typeof portfolioFlags & typeof againstFlags>,
  [, second]: ReadonlyArray<string>
): Effect.Effect<void, UsageError> =>
  second === undefined
    ? checkQualifiers(
        values,
        Record.map({ ...portfolioFlags, ...againstFlags }, () => "weights" as const)
      )
    : new UsageError({
        message: `Unexpected argument "${second}": this command takes one FILE, or several with --weights.`
      })
