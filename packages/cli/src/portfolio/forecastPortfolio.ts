/** `garch forecast` with `--weights`, or with the `--load` of a portfolio. */

import type { ForecastConfig } from "@effect-garch/forecast/ForecastConfig"
import { regressorsToUpdate, sameDayToRead } from "@effect-garch/pipeline/regressorNames"
import { gatherWarnings } from "@effect-garch/portfolio/errors"
import { fit } from "@effect-garch/portfolio/fit"
import { forecast } from "@effect-garch/portfolio/forecast"
import { modelFromJson, modelToJson } from "@effect-garch/portfolio/modelFile"
import { namesOf, type PortfolioModel } from "@effect-garch/portfolio/PortfolioModel"
import { type PortfolioUpdate, resume, withAssetInputs } from "@effect-garch/portfolio/resume"
import { describeUpdate } from "@effect-garch/report/text/summarizeForecast"
import { shownWithPortfolio, summarizePortfolioForecast } from "@effect-garch/report/text/summarizePortfolio"
import * as Effect from "effect/Effect"
import { badFlag } from "../errors.js"
import * as Files from "../Files.js"
import type * as Flag from "../Flag.js"
import { jsonChunks } from "../formats/json.js"
import { forecastCsv } from "../formats/results.js"
import * as Output from "../Output.js"
import { withExecution } from "../options/execution.js"
import { readInputs } from "../options/inputs.js"
import { fitConfig, type modelFlags, readOptions } from "../options/model.js"
import { portfolioFlags } from "../options/risk.js"
import { assumptionsOf, type PortfolioValues, readAssets, readPortfolio } from "./readAssets.js"
import { readWeights } from "./readWeights.js"

type Values = PortfolioValues &
  Flag.Values<typeof modelFlags> & { readonly json?: true; readonly save?: string; readonly export?: string }

/** The model to forecast from, and how it got there. */
interface Start {
  readonly model: PortfolioModel
  readonly assumptions: ReadonlyArray<string>
  readonly update: PortfolioUpdate | null
}

/** Threads take longer to start than this many assets take to fit. */
const INLINE_ASSETS = 50

const fitFiles = Effect.fnUntraced(function* (files: ReadonlyArray<string>, values: Values, { units }: ForecastConfig) {
  const each = yield* fitConfig(values)
  const { assets, config, assumptions } = yield* readPortfolio(files, values, each)
  const workers = assets.length <= INLINE_ASSETS ? 1 : undefined
  const model = yield* withExecution({ workers })(fit(assets, { ...config, fit: each, units }))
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
  const { given, assumptions = [] } = values.weights === undefined ? {} : yield* readWeights(values.weights)
  const model = {
    ...loaded,
    weights: typeof given === "object" ? Object.fromEntries(given) : (given ?? loaded.weights)
  }
  if (files.length === 0) return { model, assumptions, update: null } satisfies Start
  const options = {
    ...readOptions(values),
    input: values.input ?? (model.data.differenced ? "levels" : undefined),
    varianceRegressor: regressorsOf(model),
    ...sameDayToRead(model.assets.map(({ filter }) => filter.fit.model))
  }
  const assets = yield* readAssets(files, options, namesOf(model))
  return { ...(yield* resume(model, assets)), assumptions: [...assumptionsOf(assets), ...assumptions] } satisfies Start
})

export interface Saved {
  readonly json: unknown
  readonly path: string
}

export const forecastPortfolio = Effect.fnUntraced(function* (
  values: Values,
  files: ReadonlyArray<string>,
  config: ForecastConfig,
  saved: Saved | undefined
) {
  const { model, assumptions, update }: Start = saved
    ? yield* loadAndResume(saved, files, values)
    : yield* fitFiles(files, values, config)
  const result = yield* forecast(model, config)

  if (values.export) yield* Files.writeAtomically(values.export, forecastCsv(result))
  if (values.save) yield* Files.writeAtomically(values.save, jsonChunks(yield* modelToJson(model, values.save)))
  const ofFits = gatherWarnings(model.assets.map(({ name, filter }) => ({ name, warnings: filter.fit.warnings })))
  const ofUpdate = update?.warnings ?? []
  yield* Output.result(values, {
    notes: [...assumptions, ...(update ? [describeUpdate(update)] : [])],
    warnings: [...ofFits, ...result.warnings, ...ofUpdate],
    shown: [...shownWithPortfolio(result), ...ofUpdate],
    json: () => ({ ...result, ...(update && { update }) }),
    text: () => summarizePortfolioForecast(result, { update, assumptions })
  })
})
