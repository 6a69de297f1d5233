import type { FileSystem } from "@effect/platform/FileSystem"
import { ModelFileError, type NewerFormat } from "@effect-garch/forecast/errors"
import { checkSaved, decodeSaved, isPortfolioJson, readSaved, writeSaved } from "@effect-garch/forecast/modelFile"
import { mention } from "@effect-garch/support/mention"
import { cholesky, rowStart, type Triangle } from "@effect-garch/support/triangle"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { correlationOf } from "./internal/dcc.js"
import { namesOf, PortfolioModel } from "./PortfolioModel.js"

/** What the schema cannot see: whether the parts of a model belong together. */
const findInconsistency = (model: PortfolioModel): string | undefined => {
  const { assets, data, weights, correlation, target, state } = model
  const names = namesOf(model)
  if (names.length === 0 || new Set(names).size < names.length) return "it does not name each of its assets once"
  if (assets.some(({ filter }) => filter.fit.data.n !== data.n || filter.lastDate !== assets[0].filter.lastDate)) {
    return "its assets do not stand on the same days"
  }
  if (typeof weights !== "string" && Object.keys(weights).some((name) => !names.includes(name))) {
    return "its weights name an asset that it does not have"
  }
  if (correlation.a + correlation.b >= 1) return "its a + b is not under 1"
  const isSound = (matrix: Triangle) =>
    matrix.length === rowStart(names.length) && cholesky(correlationOf(matrix, correlation.shrinkage)) !== undefined
  return isSound(target) && isSound(state)
    ? undefined
    : "its correlations are not a positive definite matrix of its assets"
}

/** The portfolio in the parsed JSON of the file at `path`. */
export const modelFromJson = Effect.fnUntraced(function* (
  json: unknown,
  path: string
): Effect.fn.Return<PortfolioModel, ModelFileError | NewerFormat> {
  const refuse = (reason: string) => new ModelFileError({ path, action: "load", reason })
  if (!isPortfolioJson(json))
    return yield* refuse(`it is not that of a portfolio. Save one with ${mention("portfolio.saveModel")}`)
  const decoded = yield* decodeSaved(PortfolioModel, json, path)
  const assets = yield* Effect.forEach(decoded.assets, ({ name, filter }) =>
    Effect.map(checkSaved(filter, `${path} (${name})`), (checked) => ({ name, filter: checked }))
  )
  const model = { ...decoded, assets }
  const inconsistency = findInconsistency(model)
  return inconsistency === undefined ? model : yield* refuse(inconsistency)
})

/** Reads what `saveModel` or `garch forecast --weights --save` wrote. */
export const loadModel = Effect.fn("Portfolio.loadModel")(function* (
  path: string
): Effect.fn.Return<PortfolioModel, ModelFileError | NewerFormat, FileSystem> {
  return yield* modelFromJson(yield* readSaved(path), path)
})

/** Writes a portfolio's model as JSON. The file is replaced whole or not at all. */
export const saveModel = Effect.fn("Portfolio.saveModel")(function* (
  path: string,
  model: PortfolioModel
): Effect.fn.Return<void, ModelFileError, FileSystem> {
  const refuse = () => new ModelFileError({ path, action: "save", reason: "it is not the model of a portfolio" })
  yield* writeSaved(path, yield* Effect.mapError(Schema.encode(PortfolioModel)(model), refuse))
})
