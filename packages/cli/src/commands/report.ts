import { basename, parse } from "node:path"
import { checker } from "@effect-garch/forecast/riskOptions"
import type { Series } from "@effect-garch/market-data/Series"
import { ReportConfig } from "@effect-garch/report/analysis/ReportConfig"
import { rivalOf } from "@effect-garch/report/analysis/recentBacktest"
import { type Report, report, reportPortfolio } from "@effect-garch/report/report"
import { shownWithReport } from "@effect-garch/report/text/shownWarnings"
import * as Text from "@effect-garch/report/text/Text"
import * as Effect from "effect/Effect"
import * as Command from "../Command.js"
import { badFlag, checkQualifiers } from "../errors.js"
import * as Files from "../Files.js"
import * as Flag from "../Flag.js"
import { correlationsCsv, encodeFit, fitCsv, forecastCsv } from "../formats/results.js"
import * as Output from "../Output.js"
import { executionFlags, withExecution } from "../options/execution.js"
import { fitConfig, inputFlags, modelFlags, readFor } from "../options/model.js"
import { againstFlags, checkOneSeries, levelOptions, portfolioFlags, withLevels } from "../options/risk.js"
import { portfolioCsv } from "../portfolio/backtestPortfolio.js"
import { readPortfolio } from "../portfolio/readAssets.js"

const configFlags = withLevels(Flag.fromFields(ReportConfig.from.fields))

const flags = {
  ...Flag.group("Output", {
    output: Flag.text("FILE", "Where to write the page, or - for stdout (default: prices-report.html for prices.csv)"),
    export: Flag.text("FILE", "Write returns, volatilities, residuals and the backtest as CSV"),
    exportForecast: Flag.text("FILE", "Write the forecast of each period as CSV"),
    ...Flag.json
  }),
  ...Flag.group("Report", { ...configFlags, noBacktest: Flag.boolean("Leave out the backtest") }),
  ...portfolioFlags,
  ...againstFlags,
  ...modelFlags,
  ...executionFlags,
  ...inputFlags
}

const defaultOutput = ([file, ...others]: ReadonlyArray<string>): string =>
  file === "-" ? "report.html" : `${others.length > 0 ? "portfolio" : parse(file).name}-report.html`

const defaultTitle = (file: string, { column }: Series): string | undefined =>
  file === "-" ? undefined : `${basename(file)}${typeof column === "string" ? `: ${column}` : ""}`

/** The backtest's cells are empty until its first forecast. */
const seriesCsv = ({ forecast, backtest }: Report, series: Series) => {
  const days = new Map(backtest?.forecasts.map((day) => [day.index, day]))
  return fitCsv(forecast.fit, series, {
    backtestVariance: (row) => days.get(row)?.variance,
    valueAtRisk: (row) => days.get(row)?.valueAtRisk,
    expectedShortfall: (row) => days.get(row)?.expectedShortfall,
    breach: (row) => days.get(row)?.breach,
    ...(backtest?.position && {
      moneyValueAtRisk: (row) => days.get(row)?.money?.valueAtRisk,
      moneyExpectedShortfall: (row) => days.get(row)?.money?.expectedShortfall,
      moneyRealized: (row) => days.get(row)?.money?.realized
    })
  })
}

const toJson = ({ html: _, forecast, ...rest }: Report) => ({
  ...rest,
  forecast: { ...forecast, fit: encodeFit(forecast.fit) }
})

/** The rival may read columns that the model does not. */
const rivalsIn = ({ backtest, fit }: ReportConfig) => (backtest === false ? [] : [rivalOf(fit).fit])

const reportSeries = Effect.fnUntraced(function* (
  values: Flag.Values<typeof flags>,
  files: ReadonlyArray<string>,
  config: ReportConfig
) {
  yield* checkOneSeries(values, files)
  const series = yield* readFor(files[0], values, config.fit ?? {}, ...rivalsIn(config))
  const result = yield* report(series, { title: defaultTitle(files[0], series), ...config }).pipe(
    withExecution(values),
    Effect.tapError(() => Output.explainReading(series))
  )
  return {
    result,
    assumptions: series.assumptions,
    shown: shownWithReport(result),
    json: () => toJson(result),
    csv: () => seriesCsv(result, series)
  }
})

/** What `garch report` makes with `--weights`. */
const reportOnFiles = Effect.fnUntraced(function* (
  values: Flag.Values<typeof flags>,
  files: ReadonlyArray<string>,
  options: ReportConfig
) {
  const { assets, config, assumptions } = yield* readPortfolio(files, values, options.fit ?? {}, ...rivalsIn(options))
  const title = files.length === 1 && files[0] !== "-" ? `Portfolio from ${basename(files[0])}` : undefined
  const result = yield* withExecution(values)(
    reportPortfolio(assets, { title, ...options, ...config, against: values.against, assumptions })
  )
  const { html: _, backtest, correlationHistory, ...rest } = result
  if (values.exportCorrelations)
    yield* Files.writeAtomically(values.exportCorrelations, correlationsCsv(correlationHistory))
  if (values.export !== undefined && backtest === null)
    return yield* badFlag("export", "writes a portfolio's backtest, and there is none")
  return {
    result,
    assumptions,
    shown: result.warnings,
    json: () => ({ ...rest, backtest }),
    csv: () => (backtest === null ? [] : portfolioCsv(backtest))
  }
})

export const command = Command.make({
  operands: "FILE...",
  description:
    "Fits, forecasts and backtests a file, and writes one HTML page that opens offline: the next period's risk in " +
    "plain words, then the evidence.",
  flags,
  examples: [
    "garch report prices.csv",
    'garch report prices.csv --model gjr --title "S&P 500" --output risk.html',
    "garch report panel.xlsx --column AAPL --level 0.025 --export series.csv",
    "garch report panel.xlsx --weights equal --position 1000000"
  ],
  run: Effect.fnUntraced(function* (values, files) {
    const { output = defaultOutput(files), exportForecast, exportCorrelations } = values
    const toStdout = output === "-"
    yield* checkQualifiers(values, { exportCorrelations: "against" })
    if (toStdout && values.json) return yield* badFlag("json", "needs stdout, so --output must be a file")
    const outputs = { output: toStdout ? undefined : output, export: values.export, exportForecast, exportCorrelations }
    yield* Files.checkOutputs(outputs, [...files, ...Flag.inputPaths(flags, values)])
    const { level, ...options } = Flag.pick(configFlags, values)
    const config = yield* checker(ReportConfig)({ ...options, ...levelOptions(level), backtest: !values.noBacktest })
    const fit = yield* fitConfig(values)
    const { result, assumptions, shown, json, csv } =
      values.weights === undefined
        ? yield* reportSeries(values, files, { ...config, fit })
        : yield* reportOnFiles(values, files, { ...config, fit })

    if (!toStdout) yield* Files.writeAtomically(output, result.html)
    if (values.export) yield* Files.writeAtomically(values.export, csv())
    if (exportForecast) yield* Files.writeAtomically(exportForecast, forecastCsv(result.forecast))
    yield* Effect.forEach(assumptions, Output.note)
    yield* Output.warnings(values.json ? result.warnings : shown)
    if (toStdout) yield* Output.raw(result.html)
    else if (values.json) yield* Output.json({ output, ...json() })
    else
      yield* Output.text([...result.finding.map((paragraph) => Text.wrap(paragraph)), `Wrote ${output}`].join("\n\n"))
  })
})
