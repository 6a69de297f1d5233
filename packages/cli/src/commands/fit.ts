import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import { diagnose } from "@effect-garch/inference/Diagnostics"
import type { Series } from "@effect-garch/market-data/Series"
import { bootstrap } from "@effect-garch/pipeline/bootstrap/bootstrap"
import type { FitConfig } from "@effect-garch/pipeline/FitConfig"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { fit, nyblomTest } from "@effect-garch/pipeline/fit"
import { newsImpact } from "@effect-garch/pipeline/newsImpact"
import { compareModels } from "@effect-garch/pipeline/selection/compareModels"
import { type OrderSelection, selectOrder } from "@effect-garch/pipeline/selection/selectOrder"
import {
  summarizeBootstrap,
  summarizeComparison,
  summarizeDiagnostics,
  summarizeNewsImpact,
  summarizeNyblom,
  summarizeOrders
} from "@effect-garch/report/text/fitTables"
import { shownWithFit } from "@effect-garch/report/text/shownWarnings"
import { summarizeFit } from "@effect-garch/report/text/summarizeFit"
import { paragraphs } from "@effect-garch/report/text/Text"
import * as Effect from "effect/Effect"
import * as Command from "../Command.js"
import { badFlag, checkQualifiers } from "../errors.js"
import * as Files from "../Files.js"
import * as Flag from "../Flag.js"
import { jsonChunks } from "../formats/json.js"
import { encodeFit, fitCsv } from "../formats/results.js"
import * as Output from "../Output.js"
import { fitConfig, inputFlags, modelFlags, readFor } from "../options/model.js"
import { againstFlags, checkOneSeries, portfolioFlags } from "../options/risk.js"

const flags = {
  ...Flag.group("Output", {
    ...Flag.json,
    save: Flag.text("FILE", "Write the JSON to a file, for --load"),
    export: Flag.text("FILE", "Write returns, volatilities and residuals as CSV")
  }),
  ...portfolioFlags,
  ...againstFlags,
  ...modelFlags,
  ...Flag.group("More analysis", {
    compare: Flag.boolean("Rank the variance equations by BIC, under one likelihood"),
    selectOrder: Flag.choice(["bic", "aic", "hqic"], "Choose p and q by a criterion"),
    maxP: Flag.integer("N", "The highest p tried (default 2)"),
    maxQ: Flag.integer("N", "The highest q tried (default 2)"),
    maxAr: Flag.integer("N", "Choose the mean's AR lags too, up to N"),
    maxMa: Flag.integer("N", "Choose the mean's MA lags too, up to N"),
    bootstrap: Flag.integer("N", "Add intervals from N bootstrap samples, such as 999"),
    seed: Flag.integer("N", "The bootstrap's seed (default 0)"),
    diagnostics: Flag.boolean("Add tests of the residuals and of stability, and the news impact curve"),
    lags: Flag.integer("N", "The lags of the residuals' tests (default 10)")
  }),
  ...inputFlags
}

type Values = Flag.Values<typeof flags>

const forOneSeries = ["export", "compare", "selectOrder", "bootstrap", "diagnostics"] as const

const runBootstrap = (series: Series, config: FitConfig, { bootstrap: replications, seed }: Values) =>
  Effect.mapError(bootstrap(series, config, { replications, seed }), (error) =>
    error._tag === "InvalidConfig" && error.option === "replications" ? badFlag("bootstrap", error.reason) : error
  )

const runDiagnostics = Effect.fnUntraced(function* (
  result: FitResult,
  series: Series,
  config: FitConfig,
  { lags }: Values
) {
  const armaTerms = MeanModel.of(result.model).lags
  const ofResiduals = yield* Effect.mapError(diagnose(result.residuals, { lags, armaTerms }), (error) =>
    error.option === "lags" ? badFlag("lags", error.reason) : error
  )
  return { ...ofResiduals, nyblom: yield* nyblomTest(series, config), newsImpact: newsImpact(result) }
})

const withOrders = (config: FitConfig, { p, q, ar, ma }: OrderSelection): FitConfig => ({
  ...config,
  p,
  q,
  ...(ar && { ar }),
  ...(ma && { ma })
})

/** The fit, and each further analysis that was asked for or else null. */
const analyze = Effect.fnUntraced(function* (series: Series, given: FitConfig, values: Values) {
  const { selectOrder: criterion, maxP, maxQ, maxAr, maxMa } = values
  const orderSelection = criterion ? yield* selectOrder(series, given, { criterion, maxP, maxQ, maxAr, maxMa }) : null
  const config = orderSelection ? withOrders(given, orderSelection) : given
  const result = yield* fit(series, config)
  return {
    result,
    orderSelection,
    comparison: values.compare ? yield* compareModels(series, config, { criterion }) : null,
    diagnostics: values.diagnostics ? yield* runDiagnostics(result, series, config, values) : null,
    bootstrap: values.bootstrap === undefined ? null : yield* runBootstrap(series, config, values)
  }
})

type Analysis = Effect.Effect.Success<ReturnType<typeof analyze>>

/** What was not asked for has no key, so that a plain fit's JSON is exactly the library's. */
const toJson = ({ result, ...more }: Analysis) => ({
  ...encodeFit(result),
  ...Object.fromEntries(Object.entries(more).filter(([, value]) => value !== null))
})

const toText = (analysis: Analysis, series: Series, config: FitConfig): string => {
  const { result, orderSelection, comparison, diagnostics, bootstrap } = analysis
  return paragraphs(
    summarizeFit(result, series.assumptions, { intervals: (config.confidence ?? config.interval) !== undefined }),
    orderSelection && summarizeOrders(orderSelection),
    comparison && summarizeComparison(comparison),
    diagnostics && summarizeDiagnostics(diagnostics),
    diagnostics && summarizeNyblom(diagnostics.nyblom),
    diagnostics && summarizeNewsImpact(diagnostics.newsImpact),
    bootstrap && summarizeBootstrap(bootstrap)
  )
}

export const command = Command.make({
  operands: "FILE...",
  description: "Estimates a GARCH model from a file of prices or returns: CSV, Excel or JSON, or - for standard input.",
  flags,
  examples: [
    "garch fit prices.csv",
    "garch fit prices.csv --model gjr --from 2010-01-01 --diagnostics",
    "garch fit panel.xlsx --column AAPL --likelihood t:4 --save model.json",
    "garch fit IBM.csv KO.csv --weights equal --against KO --export-correlations betas.csv"
  ],
  run: Effect.fnUntraced(function* (values, files) {
    yield* checkQualifiers(values, {
      maxP: "selectOrder",
      maxQ: "selectOrder",
      maxAr: "selectOrder",
      maxMa: "selectOrder",
      seed: "bootstrap",
      lags: "diagnostics",
      exportCorrelations: "against",
      against: "exportCorrelations"
    })
    const outputs = { save: values.save, export: values.export, exportCorrelations: values.exportCorrelations }
    yield* Files.checkOutputs(outputs, [...files, ...Flag.inputPaths(flags, values)])
    if (values.weights !== undefined) {
      const stray = forOneSeries.find((key) => values[key] !== undefined)
      if (stray !== undefined) return yield* badFlag(stray, "is for one series, not for a portfolio")
      const { fitPortfolio } = yield* Effect.promise(() => import("../portfolio/forecastPortfolio.js"))
      return yield* fitPortfolio(values, files)
    }
    yield* checkOneSeries(values, files)
    const config = yield* fitConfig(values)
    const series = yield* readFor(files[0], values, config)
    if (values.json) yield* Effect.forEach(series.assumptions, Output.note)
    const analysis = yield* Effect.tapError(analyze(series, config, values), () =>
      values.json ? Output.warnings(series.warnings) : Output.explainReading(series)
    )
    if (values.save) yield* Files.writeAtomically(values.save, jsonChunks(toJson(analysis)))
    if (values.export) yield* Files.writeAtomically(values.export, fitCsv(analysis.result, series))
    const { result, bootstrap } = analysis
    const more = bootstrap?.warnings ?? []
    yield* Output.result(values, {
      warnings: [...result.warnings, ...more],
      shown: [...shownWithFit(result), ...more],
      json: () => toJson(analysis),
      text: () => toText(analysis, series, config)
    })
  })
})
