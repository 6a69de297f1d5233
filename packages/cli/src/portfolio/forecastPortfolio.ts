/** `garch fit` and `garch forecast` with `--weights`, or with the `--load` of a portfolio. */

import { assumptionsOf, readNewDays } from "@effect-garch/batch/inputs/assets"
import { heldOf } from "@effect-garch/batch/inputs/held"
import type { ForecastConfig } from "@effect-garch/forecast/ForecastConfig"
import { addBar } from "@effect-garch/live/addBar"
import { regressorsToUpdate, sameDayToRead } from "@effect-garch/pipeline/regressorNames"
import { gatherWarnings } from "@effect-garch/portfolio/errors"
import { fit } from "@effect-garch/portfolio/fit"
import { forecast, heldIn } from "@effect-garch/portfolio/forecast"
import { forecastPaths } from "@effect-garch/portfolio/forecastPaths"
import { correlationHistory } from "@effect-garch/portfolio/history"
import { modelFromJson, modelToJson } from "@effect-garch/portfolio/modelFile"
import { namesOf, type PortfolioModel } from "@effect-garch/portfolio/PortfolioModel"
import { type PortfolioUpdate, type ResumeError, resume, withAssetInputs } from "@effect-garch/portfolio/resume"
import { describeUpdate } from "@effect-garch/report/text/summarizeForecast"
import {
  shownWithPortfolio,
  shownWithPortfolioFit,
  summarizePortfolioFit,
  summarizePortfolioForecast
} from "@effect-garch/report/text/summarizePortfolio"
import * as Effect from "effect/Effect"
import { badFlag } from "../errors.js"
import * as Files from "../Files.js"
import type * as Flag from "../Flag.js"
import { jsonChunks } from "../formats/json.js"
import { correlationsCsv, forecastCsv, pathsCsv } from "../formats/results.js"
import { resumeFromFirstPrice } from "../newPrices.js"
import * as Output from "../Output.js"
import { withExecution } from "../options/execution.js"
import { readInputs } from "../options/inputs.js"
import { fitConfig, type modelFlags, readOptions } from "../options/model.js"
import { portfolioFlags } from "../options/risk.js"
import { type PortfolioValues, readPortfolio, readWeights } from "./readAssets.js"

type Values = PortfolioValues &
  Flag.Values<typeof modelFlags> & {
    readonly json?: true
    readonly save?: string
    readonly export?: string
    readonly exportPaths?: string
  }

/** The model to forecast from, and how it got there. */
interface Start {
  readonly model: PortfolioModel
  readonly assumptions: ReadonlyArray<string>
  readonly update: PortfolioUpdate | null
}

const fitFiles = Effect.fnUntraced(function* (files: ReadonlyArray<string>, values: Values, { units }: ForecastConfig) {
  const each = yield* fitConfig(values)
  const { assets, config, assumptions } = yield* readPortfolio(files, values, each)
  const model = yield* withExecution({})(fit(assets, { ...config, fit: each, units }))
  return { model, assumptions, update: null } satisfies Start
})

/** Each regressor that some asset has. The range is taken wherever it is sound, since not every asset need have it. */
const regressorsOf = ({ assets }: PortfolioModel): Array<string> => {
  const lists = assets.map(({ filter }) => regressorsToUpdate(filter.fit))
  const isShared = (name: string) => lists.every((names) => names.includes(name))
  return Array.from(new Set(lists.flat()), (name) => (name === "range" && !isShared(name) ? "auto" : name))
}

const loadAndResume = Effect.fnUntraced(function* (saved: Saved, files: ReadonlyArray<string>, values: Values) {
  const stray = Object.keys(portfolioFlags).find((key) => key !== "weights" && key in values)
  if (stray !== undefined) return yield* badFlag(stray, "does not apply with --load, which fits nothing")
  const loaded = yield* withAssetInputs(yield* modelFromJson(saved.json, saved.path), yield* readInputs(values))
  const { held, notes: assumptions = [] } =
    values.weights === undefined ? {} : heldOf(yield* readWeights(values.weights), namesOf(loaded))
  const { weights } = yield* heldIn(loaded, held ?? {})
  const model: PortfolioModel = held
    ? { ...loaded, weights, holdings: held.holdings, formatVersion: held.holdings ? 3 : loaded.formatVersion }
    : loaded
  if (files.length === 0) return { model, assumptions, update: null } satisfies Start
  const options = {
    ...readOptions(values),
    input: values.input ?? (model.data.differenced ? "levels" : undefined),
    varianceRegressor: regressorsOf(model),
    ...sameDayToRead(model.assets.map(({ filter }) => filter.fit.model))
  }
  const { assets, bars } = yield* readNewDays(files, options, namesOf(model))
  if (bars) return { ...(yield* addBar(model, bars)), assumptions } satisfies Start
  const firstBars = assets.flatMap(({ name, firstBar }) =>
    firstBar?.date === undefined ? [] : [{ ...firstBar, name }]
  )
  const resumed = yield* resumeFromFirstPrice<PortfolioModel, PortfolioUpdate, ResumeError>(
    model,
    addBar(model, firstBars),
    (start) => resume(start, assets)
  )
  return { ...resumed, assumptions: [...assumptionsOf(assets), ...assumptions] } satisfies Start
})

export interface Saved {
  readonly json: unknown
  readonly path: string
}

const warningsOfFits = ({ assets }: PortfolioModel) =>
  gatherWarnings(assets.map(({ name, filter }) => ({ name, warnings: filter.fit.warnings })))

/** Writes what `--export-correlations` and `--save` ask for. */
const writeModel = Effect.fnUntraced(function* (model: PortfolioModel, { against, exportCorrelations, save }: Values) {
  if (exportCorrelations && against) {
    yield* Files.writeAtomically(exportCorrelations, correlationsCsv(yield* correlationHistory(model, { against })))
  }
  if (save) yield* Files.writeAtomically(save, jsonChunks(yield* modelToJson(model, save)))
})

export const fitPortfolio = Effect.fnUntraced(function* (values: Values, files: ReadonlyArray<string>) {
  const { model, assumptions } = yield* fitFiles(files, values, {})
  yield* writeModel(model, values)
  const json = values.json && (yield* modelToJson(model, "the output"))
  yield* Output.result(values, {
    notes: assumptions,
    warnings: [...warningsOfFits(model), ...model.warnings],
    shown: shownWithPortfolioFit(model),
    json: () => json,
    text: () => summarizePortfolioFit(model, assumptions)
  })
})

export const forecastPortfolio = Effect.fnUntraced(function* (
  values: Values,
  files: ReadonlyArray<string>,
  config: ForecastConfig,
  saved: Saved | undefined
) {
  const { model, assumptions, update }: Start = saved
    ? yield* loadAndResume(saved, files, values)
    : yield* fitFiles(files, values, config)
  const result = yield* forecast(model, { ...config, against: values.against })

  if (values.export) yield* Files.writeAtomically(values.export, forecastCsv(result))
  if (values.exportPaths) {
    const { horizon, paths, seed, coming } = config
    yield* Files.writeAtomically(
      values.exportPaths,
      pathsCsv(yield* forecastPaths(model, { horizon, paths, seed, coming }))
    )
  }
  yield* writeModel(model, values)
  const ofUpdate = update?.warnings ?? []
  yield* Output.result(values, {
    notes: [...assumptions, ...(update ? [describeUpdate(update)] : [])],
    warnings: [...warningsOfFits(model), ...result.warnings, ...ofUpdate],
    shown: [...shownWithPortfolio(result), ...ofUpdate],
    json: () => ({ ...result, ...(update && { update }) }),
    text: () => summarizePortfolioForecast(result, { update, assumptions })
  })
})
