import { BacktestConfig } from "@effect-garch/forecast/BacktestConfig"
import { ForecastConfig } from "@effect-garch/forecast/ForecastConfig"
import { FitConfig } from "@effect-garch/pipeline/FitConfig"
import { option } from "@effect-garch/support/declarations"
import type { Named } from "@effect-garch/support/Named"
import { oneOf, strictOptions, withRule } from "@effect-garch/support/options"
import * as Schema from "effect/Schema"

/** What to do with each series. Every key is optional. An unknown key, or one for another task, is an error. */
export const BatchConfig = Schema.Struct({
  task: option(oneOf("fit", "forecast", "backtest"), { help: "What to do with each series", default: "fit" }),
  /** The `FitConfig`, in every task. */
  fit: Schema.optional(FitConfig),
  /** The `ForecastConfig`, if the task is `forecast`. */
  forecast: Schema.optional(ForecastConfig),
  /** The `BacktestConfig` without its `fit`, if the task is `backtest`. */
  backtest: Schema.optional(BacktestConfig.omit("fit").annotations(strictOptions("BacktestConfig"))),
  brief: option(Schema.Boolean.pipe(withRule("must be true or false")), {
    help: "Leave out of the JSON what has an entry for each day: volatilities, residuals and a backtest's forecasts"
  })
})
  .annotations(strictOptions("BatchConfig"))
  .pipe(
    Schema.filter((config) => {
      const stray = (["forecast", "backtest"] as const).find((task) => config[task] && config.task !== task)
      return stray && { path: [stray], message: `applies only when the task is ${stray}` }
    })
  )
  .annotations({ title: "BatchConfig" })
export type BatchConfig = Named<typeof BatchConfig.Type>
