/** The flags that say what to forecast and how to backtest, for one series or a batch. */
import { BacktestConfig } from "@effect-garch/forecast/BacktestConfig"
import { ForecastConfig } from "@effect-garch/forecast/ForecastConfig"
import { unitNames } from "@effect-garch/forecast/Position"
import { checker } from "@effect-garch/forecast/riskOptions"
import { firstFault } from "@effect-garch/support/options"
import * as Effect from "effect/Effect"
import { badFlag } from "../errors.js"
import * as Flag from "../Flag.js"

const levelFlag = (description: string) => ({ ...Flag.list(Flag.number("X", description)), alias: "levels" })

const positionFlags = {
  position: Flag.number("AMOUNT", "Also give the risk in money, for this much held; negative is short"),
  units: Flag.choice(unitNames, `What a file of returns holds: ${unitNames.join(", ")}`, "NAME")
}

export const forecastFlags = {
  horizon: Flag.integer("N", "Periods ahead, up to 10000 (default 10)"),
  level: levelFlag("Chances of a breach (default 0.01,0.05)"),
  periodsPerYear: Flag.number("X", "For annualising (default: from the dates, or 252)"),
  paths: Flag.integer("N", "Simulated paths for risk over several periods (default up to 100000)"),
  seed: Flag.integer("N", "The simulation's seed (default 0)"),
  ...positionFlags
}

export const forecastConfig = ({
  horizon,
  level: levels,
  periodsPerYear,
  paths,
  seed,
  position,
  units
}: Flag.Values<typeof forecastFlags>) => {
  const config = { horizon, levels, periodsPerYear, paths, seed, position, units }
  const fault = firstFault(ForecastConfig)(config)
  if (fault === undefined) return Effect.succeed(config)
  return badFlag(fault.option.startsWith("levels") ? "level" : fault.option, fault.reason)
}

export const scheduleFlags = {
  window: Flag.integer("N", "The returns that each fit sees (default 1000)"),
  scheme: Flag.choice(["rolling", "expanding"], "rolling (the default), or expanding from that window", "NAME"),
  refitEvery: Flag.integer("N", "Periods between fits (default 1, or 20 for a portfolio)"),
  level: levelFlag("Chances of a breach, the main one first (default 0.01)")
}

export const backtestFlags = {
  ...scheduleFlags,
  horizon: Flag.integer("N", "Score the sum of the next N returns (default 1)"),
  compare: Flag.list(Flag.text("NAME", "Rivals: ewma, a model or a method, like gjr, aparch:power=1 or unscaled:t:4")),
  seed: Flag.integer("N", "The seed of simulated paths and of the confidence set (default 0)"),
  ...positionFlags
}

/** The library's key for what `--level` was given. */
export const levelOptions = (levels: ReadonlyArray<number> | undefined): Pick<BacktestConfig, "level" | "levels"> =>
  levels !== undefined && levels.length > 1 ? { levels } : { level: levels?.[0] }

export const backtestSchedule = (values: Flag.Values<typeof backtestFlags>) => {
  const { level, ...schedule } = Flag.pick(backtestFlags, values)
  return checker(BacktestConfig)({ ...schedule, ...levelOptions(level) })
}
