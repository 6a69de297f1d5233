import type { BacktestConfig } from "@effect-garch/forecast/BacktestConfig"
import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import { backtest } from "@effect-garch/forecast/backtest"
import { compare } from "@effect-garch/forecast/Evaluation"
import { equationNamed } from "@effect-garch/garch-model/equations/registry"
import type { Series } from "@effect-garch/market-data/Series"
import { FitConfig } from "@effect-garch/pipeline/FitConfig"
import { shownWithBacktest } from "@effect-garch/report/shownWarnings"
import { summarizeBacktest } from "@effect-garch/report/summarizeBacktest"
import { firstFault } from "@effect-garch/support/options"
import * as Effect from "effect/Effect"
import * as Command from "../Command.js"
import { badFlag } from "../errors.js"
import { explainReading } from "../explainReading.js"
import * as Files from "../Files.js"
import * as Flag from "../Flag.js"
import { csvChunks } from "../formats/csv.js"
import { columnsOf } from "../formats/records.js"
import * as Output from "../Output.js"
import { executionFlags, withExecution } from "../options/execution.js"
import { inputFlags } from "../options/input.js"
import { fitConfig, modelFlags, readFor } from "../options/model.js"
import { jsonFlag } from "../options/output.js"
import { backtestSchedule, scheduleFlags } from "../options/risk.js"
import { printWarnings } from "../printWarnings.js"

const flags = {
  ...Flag.group("Backtest", {
    ...scheduleFlags,
    compare: Flag.list(Flag.text("NAME", "Rivals: a method, one with a likelihood like unscaled:t:4, garch or gjr"))
  }),
  ...Flag.group("Output", { ...jsonFlag, export: Flag.text("FILE", "Write each day's forecast and outcome as CSV") }),
  ...modelFlags,
  ...executionFlags,
  ...inputFlags
}

/** A rival has the other variance equation and the same method, or the same equation and another method. */
const rivalConfig = (name: string, config: FitConfig) => {
  const { model, p, q, power, mean, presample, maxPersistence, varianceRegressor } = config
  const [method, ...likelihood] = name.split(":")
  const equation = equationNamed(name)
  const rival = equation
    ? { ...config, model: name, power: undefined, ...(!equation.anyOrders && { p: undefined, q: undefined }) }
    : {
        model,
        p,
        q,
        power,
        mean,
        presample,
        maxPersistence,
        varianceRegressor,
        method,
        likelihood: likelihood.join(":") || undefined
      }
  const fault = firstFault(FitConfig)(rival)
  return fault === undefined
    ? Effect.succeed({ name, fit: rival as FitConfig })
    : badFlag("compare", `cannot be "${name}": its ${fault.option} ${fault.reason}`)
}

const runRival = Effect.fnUntraced(function* (
  main: BacktestResult,
  series: Series,
  name: string,
  config: BacktestConfig
) {
  const result = yield* backtest(series, config)
  const { evaluation, refits } = result
  return { name, evaluation, refits, dieboldMariano: yield* compare(main, result) }
})

export const command = Command.make({
  operands: "FILE",
  description:
    "Forecasts each day of a file from the days before it alone, and tests whether the value at risk, the expected " +
    "shortfall and the variance held up.",
  flags,
  examples: [
    "garch backtest prices.csv",
    "garch backtest prices.csv --refit-every 20 --compare gaussian,unscaled,gjr",
    "garch backtest prices.csv --window 500 --scheme expanding --level 0.05 --export days.csv"
  ],
  run: Effect.fnUntraced(function* (values, [file]) {
    yield* Files.checkOutputs({ export: values.export }, [file, values.config])
    const schedule = yield* backtestSchedule(values)
    const fit = yield* fitConfig(values)
    const rivals = yield* Effect.forEach(values.compare ?? [], (name) => rivalConfig(name, fit))
    const series = yield* readFor(file, values, fit)
    const { result, comparisons } = yield* backtest(series, { ...schedule, fit }).pipe(
      Effect.bindTo("result"),
      Effect.bind("comparisons", ({ result }) =>
        Effect.forEach(rivals, ({ name, fit }) => runRival(result, series, name, { ...schedule, fit }))
      ),
      withExecution(values),
      Effect.tapError(() => explainReading(series))
    )
    const rivalFailures = comparisons.flatMap(({ name, refits }) =>
      refits.failed === 0
        ? []
        : { _tag: "FailedRefits", message: `${refits.failed} refits of ${name} failed.`, count: refits.failed }
    )
    const shown = { ...result, warnings: [...series.warnings, ...result.warnings, ...rivalFailures] }

    if (values.export)
      yield* Files.writeAtomically(values.export, csvChunks(result.forecasts.length, columnsOf(result.forecasts)))
    if (values.json) yield* Effect.forEach(series.assumptions, Output.note)
    yield* printWarnings(values, shown.warnings, shownWithBacktest(shown))
    const { column, kind, differenced, firstDate, lastDate, assumptions } = series
    const data = { n: series.returns.length, column, kind, differenced, firstDate, lastDate }
    yield* values.json
      ? Output.json({ data, ...shown, ...(values.compare && { comparisons }) })
      : Output.text(summarizeBacktest(shown, { data, assumptions, rivals: comparisons }))
  })
})
