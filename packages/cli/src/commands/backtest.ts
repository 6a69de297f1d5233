import { backtest } from "@effect-garch/forecast/backtest"
import { fitsOf, rivalsOf } from "@effect-garch/forecast/Rival"
import { shownWithBacktest } from "@effect-garch/report/text/shownWarnings"
import { summarizeBacktest } from "@effect-garch/report/text/summarizeBacktest"
import * as Effect from "effect/Effect"
import * as Command from "../Command.js"
import * as Files from "../Files.js"
import * as Flag from "../Flag.js"
import { backtestCsv } from "../formats/results.js"
import * as Output from "../Output.js"
import { executionFlags, withExecution } from "../options/execution.js"
import { fitConfig, inputFlags, modelFlags, readFor } from "../options/model.js"
import { backtestFlags, backtestSchedule, checkOneSeries, portfolioFlags } from "../options/risk.js"

const flags = {
  ...Flag.group("Backtest", backtestFlags),
  ...portfolioFlags,
  ...Flag.group("Output", { ...Flag.json, export: Flag.text("FILE", "Write each day's forecast and outcome as CSV") }),
  ...modelFlags,
  ...executionFlags,
  ...inputFlags
}

export const command = Command.make({
  operands: "FILE...",
  description:
    "Forecasts each day of a file from the days before it alone, and tests whether the value at risk, the expected " +
    "shortfall and the variance held up.",
  flags,
  examples: [
    "garch backtest prices.csv",
    "garch backtest prices.csv --refit-every 20 --compare ewma,gaussian,gjr",
    "garch backtest prices.csv --refit-every 20 --horizon 10 --level 0.01,0.05",
    "garch backtest prices.csv --window 500 --scheme expanding --level 0.05 --export days.csv",
    "garch backtest panel.csv --weights minimum-variance --model auto --refit-every 250"
  ],
  run: Effect.fnUntraced(function* (values, files) {
    yield* Files.checkOutputs({ export: values.export }, [...files, ...Flag.inputPaths(flags, values)])
    const schedule = yield* backtestSchedule(values)
    const fit = yield* fitConfig(values)
    const config = { ...schedule, fit }
    yield* rivalsOf(config)
    if (values.weights !== undefined) {
      const { backtestPortfolio } = yield* Effect.promise(() => import("../portfolio/backtestPortfolio.js"))
      return yield* backtestPortfolio(values, files, config)
    }
    yield* checkOneSeries(values, files)
    const series = yield* readFor(files[0], values, ...fitsOf(config))
    const result = yield* backtest(series, config).pipe(
      withExecution(values),
      Effect.tapError(() => Output.explainReading(series))
    )
    const shown = { ...result, warnings: [...series.warnings, ...result.warnings] }

    if (values.export) yield* Files.writeAtomically(values.export, backtestCsv(result))
    const { column, kind, differenced, firstDate, lastDate, assumptions } = series
    const data = { n: series.returns.length, column, kind, differenced, firstDate, lastDate }
    yield* Output.result(values, {
      notes: assumptions,
      warnings: shown.warnings,
      shown: shownWithBacktest(shown),
      json: () => ({ data, ...shown }),
      text: () => summarizeBacktest(shown, { data, assumptions })
    })
  })
})
