import { parse } from "node:path"
import type * as Filter from "@effect-garch/forecast/Filter"
import { forecast } from "@effect-garch/forecast/forecast"
import { forecastPaths } from "@effect-garch/forecast/forecastPaths"
import { modelFromJson, modelToJson } from "@effect-garch/forecast/modelFile"
import { withInputs } from "@effect-garch/forecast/parts"
import { resume, type Update } from "@effect-garch/forecast/resume"
import { isPortfolioJson } from "@effect-garch/forecast/savedModel"
import { sameDayKeys } from "@effect-garch/garch-model/sameDay"
import { OnePrice } from "@effect-garch/market-data/Bar"
import { AmbiguousColumn } from "@effect-garch/market-data/errors"
import { readTable } from "@effect-garch/market-data/read"
import type { Series } from "@effect-garch/market-data/Series"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { fit } from "@effect-garch/pipeline/fit"
import { regressorsToUpdate, sameDayToRead } from "@effect-garch/pipeline/regressorNames"
import { shownWithForecast } from "@effect-garch/report/text/shownWarnings"
import { describeUpdate, summarizeForecast } from "@effect-garch/report/text/summarizeForecast"
import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import * as Struct from "effect/Struct"
import * as Command from "../Command.js"
import { badFlag, CommandFailed, checkQualifiers, UsageError } from "../errors.js"
import * as Files from "../Files.js"
import * as Flag from "../Flag.js"
import { columnsOf, csvChunks } from "../formats/csv.js"
import { jsonChunks } from "../formats/json.js"
import { encodeFit, forecastCsv, pathsCsv } from "../formats/results.js"
import { resumeFromFirstPrice } from "../newPrices.js"
import * as Output from "../Output.js"
import { outsideFlags, readInputs } from "../options/inputs.js"
import { fitConfig, inputFlags, modelFlags, readFor, readOptions } from "../options/model.js"
import { againstFlags, checkOneSeries, forecastConfig, forecastFlags, portfolioFlags } from "../options/risk.js"
import type { Saved } from "../portfolio/forecastPortfolio.js"

const flags = {
  ...Flag.group("Forecast", {
    ...forecastFlags,
    load: Flag.text("FILE", "Do not fit: use the JSON of garch fit, or of --save")
  }),
  ...portfolioFlags,
  ...againstFlags,
  ...Flag.group("Output", {
    ...Flag.json,
    save: Flag.text("FILE", "Write the model as it stands at the origin, for --load"),
    export: Flag.text("FILE", "Write the forecast of each period as CSV"),
    exportPaths: Flag.text("FILE", "Write simulated returns and volatilities as CSV: 1000 paths, or --paths"),
    exportApplied: Flag.text("FILE", "With --load, write each new return and its variance as CSV")
  }),
  ...modelFlags,
  ...inputFlags
}

type Values = Flag.Values<typeof flags>

/** The model to forecast from, and how it got there. */
interface Start {
  readonly model: FitResult | Filter.Filter
  readonly series: Series | null
  readonly update: Update | null
}

const refuseAny = (group: Flag.Flags, values: Values, reason: string) => {
  const [key] = Object.keys(Flag.pick(group, values))
  return key === undefined ? Effect.void : badFlag(key, reason)
}

const fitFile = Effect.fnUntraced(function* (file: string, values: Values) {
  const config = yield* fitConfig(values)
  const series = yield* readFor(file, values, config)
  const model = yield* Effect.tapError(fit(series, config), () => Output.explainReading(series))
  return { model, series, update: null } satisfies Start
})

/** The column that the model was fitted to, if the file has it and no other was asked for. Levels stay levels. */
const readLike = (fitted: FitResult, file: string, values: Values) =>
  Effect.gen(function* () {
    const { data } = fitted
    const { columns, detected } = yield* readTable(file, {
      ...readOptions(values),
      input: values.input ?? (data.differenced && "levels"),
      // A few new rows cannot show which regressors are prices.
      priceRegressor: values.priceRegressor ?? (data.column === null ? undefined : (data.priceRegressors ?? [])),
      varianceRegressor: regressorsToUpdate(fitted),
      ...sameDayToRead([fitted.model])
    }).pipe(
      // The flag was not given, so the fault is the file's.
      Effect.mapError((error) =>
        error._tag === "InvalidReadOptions" && ["varianceRegressor", ...sameDayKeys].includes(error.option)
          ? new CommandFailed({
              message: `The saved model needs its regressors with the new returns, but ${error.reason}.`
            })
          : error
      )
    )
    const column = columns.find(({ name }) => typeof name === "string" && name === data.column) ?? detected
    return yield* column?.series ?? new AmbiguousColumn({ columns: columns.map(({ name }) => name) })
  })

/** The JSON of `--load`, once no flag is known to be at odds with it. */
const readSaved = Effect.fnUntraced(function* (path: string, files: ReadonlyArray<string>, values: Values) {
  yield* refuseAny(
    Record.filter(modelFlags, (_, key) => !(key in outsideFlags)),
    values,
    "does not apply with --load, which fits nothing"
  )
  if (files.length === 0)
    yield* refuseAny({ ...inputFlags, exportApplied: flags.exportApplied }, values, "needs a FILE")
  if (files.includes("-") && path === "-") return yield* badFlag("load", "cannot read standard input when FILE does")
  return { path, json: yield* Files.readJson(path) }
})

const asModel = <Own>({ filter, update }: { readonly filter: Filter.Filter; readonly update: Own }) => ({
  model: filter,
  update
})

const loadAndResume = Effect.fnUntraced(function* ({ path, json }: Saved, file: string | undefined, values: Values) {
  const names = file === undefined ? [] : [parse(file).name]
  const model = yield* withInputs(yield* modelFromJson(json, path), yield* readInputs(values), names)
  if (file === undefined) return { model, series: null, update: null } satisfies Start
  const { addBar } = yield* Effect.promise(() => import("@effect-garch/live/addBar"))
  const {
    lastPrice,
    fit: { data }
  } = model
  const takesPrices = lastPrice !== undefined || data.kind === "prices" || data.differenced === true
  const series = yield* Effect.catchIf(
    readLike(model.fit, file, values),
    (error): error is OnePrice => takesPrices && error instanceof OnePrice,
    Effect.succeed
  )
  if (series instanceof OnePrice) return { ...asModel(yield* addBar(model, series.bar)), series: null } satisfies Start
  const { firstBar } = series
  const { model: filter, update } = yield* resumeFromFirstPrice(
    model,
    firstBar?.date !== undefined && model.lastDate !== null ? Effect.map(addBar(model, firstBar), asModel) : undefined,
    (start) => Effect.map(resume(start, series), asModel)
  ).pipe(Effect.tapError(() => Output.explainReading(series)))
  const otherColumn = update.warnings.find(({ _tag }) => _tag === "OtherColumn")
  if (otherColumn && values.column === undefined && values.save !== undefined && Files.areSame(path, values.save)) {
    return yield* new CommandFailed({
      message: `${otherColumn.message} "${values.save}" was left as it was. If the series was only renamed, name its column with --column; if not, fit it afresh.`
    })
  }
  const warnings = [...series.warnings, ...update.warnings]
  return { model: filter, series, update: { ...update, warnings } } satisfies Start
})

export const command = Command.make({
  operands: "[FILE...]",
  description:
    "Forecasts volatility, value at risk and expected shortfall from the end of a file. With --load nothing is fitted: " +
    "the saved model is carried on through whatever is new in FILE, or stays where it was if there is no FILE.",
  flags,
  examples: [
    "garch forecast prices.csv",
    "garch forecast prices.csv --model gjr --horizon 20 --level 0.01,0.025",
    "garch forecast prices.csv --position 1000000",
    "garch forecast IBM.csv KO.csv --weights IBM=0.6,KO=0.4 --position 1000000",
    "garch forecast latest.csv --load model.json --save model.json"
  ],
  run: Effect.fnUntraced(function* (values, files) {
    const file = files.at(0)
    yield* checkQualifiers(values, { exportApplied: "load", exportCorrelations: "against" })
    const exports = Struct.pick(values, "export", "exportPaths", "exportApplied", "exportCorrelations")
    yield* Files.checkOutputs({ save: values.save, ...exports }, [...files, ...Flag.inputPaths(flags, values)])
    yield* Files.checkOutputs(exports, [values.load])
    const config = yield* forecastConfig(values)
    const saved = values.load === undefined ? undefined : yield* readSaved(values.load, files, values)
    if (saved === undefined && file === undefined) {
      return yield* new UsageError({ message: "Give a FILE to fit, or a saved model with --load." })
    }
    if (values.weights !== undefined || isPortfolioJson(saved?.json)) {
      yield* refuseAny({ exportApplied: flags.exportApplied }, values, "is for one series, not for a portfolio")
      const { forecastPortfolio } = yield* Effect.promise(() => import("../portfolio/forecastPortfolio.js"))
      return yield* forecastPortfolio(values, files, config, saved)
    }
    yield* checkOneSeries(values, files)
    const { model, series, update }: Start = saved
      ? yield* loadAndResume(saved, file, values)
      : yield* fitFile(files[0], values)
    const dates = update === null ? series?.dates : null
    const result = yield* forecast(model, { ...config, dates })

    if (values.exportPaths) {
      const { horizon, paths, seed, coming } = config
      yield* Files.writeAtomically(
        values.exportPaths,
        pathsCsv(yield* forecastPaths(model, { horizon, paths, seed, coming, dates }))
      )
    }
    if (values.export) yield* Files.writeAtomically(values.export, forecastCsv(result))
    if (values.exportApplied && update) {
      const { applied } = update
      yield* Files.writeAtomically(
        values.exportApplied,
        csvChunks(applied.length, columnsOf(applied, ["date", "realized", "variance"]))
      )
    }
    if (values.save) yield* Files.writeAtomically(values.save, jsonChunks(yield* modelToJson(model, values.save)))
    const assumptions = series?.assumptions ?? []
    yield* Output.result(values, {
      notes: [...assumptions, ...(update ? [describeUpdate(update)] : [])],
      warnings: [...result.fit.warnings, ...(update?.warnings ?? []), ...result.warnings],
      shown: shownWithForecast(result, update),
      json: () => ({ ...result, fit: encodeFit(result.fit), ...(update && { update }) }),
      text: () => summarizeForecast(result, { update, assumptions })
    })
  })
})
