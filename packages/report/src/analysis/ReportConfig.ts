import { BacktestConfig } from "@effect-garch/forecast/BacktestConfig"
import { ForecastConfig } from "@effect-garch/forecast/ForecastConfig"
import { PortfolioConfig } from "@effect-garch/portfolio/PortfolioConfig"
import { option } from "@effect-garch/support/declarations"
import type { Named } from "@effect-garch/support/Named"
import { strictOptions, withRule } from "@effect-garch/support/options"
import * as Schema from "effect/Schema"

const { horizon, periodsPerYear, paths, seed, coming, position, units } = ForecastConfig.from.fields
const { window, scheme, refitEvery, level, levels, fit } = BacktestConfig.fields

const scheduleKeys = ["window", "scheme", "refitEvery"] as const

const findStraySchedule = (config: Partial<Record<(typeof scheduleKeys)[number] | "backtest", unknown>>) => {
  const stray = scheduleKeys.find((key) => config.backtest === false && config[key] !== undefined)
  return stray && { path: [stray], message: "does not apply without a backtest" }
}

/** The options of `report`. Every key is optional, and an unknown key is an error. */
export const ReportConfig = Schema.Struct({
  title: option(Schema.String.pipe(withRule("must be text")), {
    help: "What the page calls the series",
    default: "its column, after any file",
    placeholder: "TEXT"
  }),
  /** The `FitConfig` of the model to report on. */
  fit,
  level,
  /** Several levels, in place of `level`. The report leads with the first, and its table of risk has them all. */
  levels,
  horizon,
  periodsPerYear,
  paths,
  seed,
  coming,
  position,
  units,
  /** Whether to include a backtest. Default: true. The flag `--no-backtest` sets it to false. */
  backtest: Schema.optional(Schema.Boolean.pipe(withRule("must be true or false"))),
  /** A sample shorter than 500 is not backtested. */
  window: option(window.from, {
    help: "How many returns each of the backtest's fits uses",
    default: "1000, or half of a sample under 2000"
  }),
  scheme,
  refitEvery: option(refitEvery.from, {
    help: "Periods between the backtest's fits",
    default: "20, or more for many assets"
  })
})
  .annotations(strictOptions("ReportConfig"))
  .pipe(Schema.filter(findStraySchedule))
  .annotations({ title: "ReportConfig" })
export type ReportConfig = Named<typeof ReportConfig.Type>

/** The options of a report of one series, and those of a portfolio's `fit`. `refitEvery` grows with the number of assets. */
export const PortfolioReportConfig = Schema.Struct({
  ...ReportConfig.from.fields,
  ...PortfolioConfig.fields,
  /** The asset against which correlations and betas are charted. Default: the largest holding. */
  against: Schema.optional(Schema.String.pipe(withRule("must be the name of an asset"))),
  /** What the page says of how the files were read. */
  assumptions: Schema.optional(Schema.Array(Schema.String).pipe(withRule("must be a list of sentences")))
})
  .annotations(strictOptions("PortfolioReportConfig"))
  .pipe(Schema.filter(findStraySchedule))
  .annotations({ title: "PortfolioReportConfig" })
export type PortfolioReportConfig = Named<typeof PortfolioReportConfig.Type>
