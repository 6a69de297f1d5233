import { BacktestConfig } from "@effect-garch/forecast/BacktestConfig"
import { ForecastConfig } from "@effect-garch/forecast/ForecastConfig"
import type { Named } from "@effect-garch/support/Named"
import { strictOptions, withRule } from "@effect-garch/support/options"
import * as Schema from "effect/Schema"

const { horizon, periodsPerYear, paths, seed, position, units } = ForecastConfig.from.fields
const { window, scheme, refitEvery, level, levels, fit } = BacktestConfig.fields

const scheduleKeys = ["window", "scheme", "refitEvery"] as const

export const findStraySchedule = (config: Partial<Record<(typeof scheduleKeys)[number] | "backtest", unknown>>) => {
  const stray = scheduleKeys.find((key) => config.backtest === false && config[key] !== undefined)
  return stray && { path: [stray], message: "does not apply without a backtest" }
}

/** What to report. Every key is optional, and an unknown key is an error. The rest are as for `forecast` and `backtest`. */
export const ReportConfig = Schema.Struct({
  /** What the page calls the series, such as "S&P 500". Default: the name of its column. */
  title: Schema.optional(Schema.String.pipe(withRule("must be text"))),
  fit,
  /** The chance of a breach, for the finding and the backtest. Default: 0.01. */
  level,
  /** In place of `level`. The first serves as that, and the table of risk has them all. */
  levels,
  horizon,
  periodsPerYear,
  paths,
  seed,
  position,
  units,
  /** Default: true. */
  backtest: Schema.optional(Schema.Boolean.pipe(withRule("must be true or false"))),
  /** Default: 1,000, or half of a sample shorter than 2,000. A sample shorter than 500 is not backtested. */
  window,
  scheme,
  /** Default: 20. */
  refitEvery
})
  .annotations(strictOptions("ReportConfig"))
  .pipe(Schema.filter(findStraySchedule))
  .annotations({ title: "ReportConfig" })
export type ReportConfig = Named<typeof ReportConfig.Type>
