import type { FileSystem } from "@effect/platform/FileSystem"
import type { ModelFileError, NewerFormat } from "@effect-garch/forecast/errors"
import { checkFilter } from "@effect-garch/forecast/modelFile"
import { cannotLoad, isPortfolioJson, savedModel } from "@effect-garch/forecast/savedModel"
import { mention } from "@effect-garch/support/mention"
import { cholesky, rowStart, type Triangle } from "@effect-garch/support/triangle"
import * as Effect from "effect/Effect"
import { correlationOf } from "./internal/correlation/dcc.js"
import { namesOf, PortfolioModel } from "./PortfolioModel.js"

/** What the schema cannot see: whether the parts of a model belong together. */
const findInconsistency = (model: PortfolioModel): string | undefined => {
  const { assets, data, weights, dates, correlation, target, negativeTarget, state } = model
  const names = namesOf(model)
  if (names.length === 0 || new Set(names).size < names.length) return "it does not name each of its assets once"
  if (assets.some(({ filter }) => filter.fit.data.n !== data.n || filter.lastDate !== assets[0].filter.lastDate)) {
    return "its assets do not stand on the same days"
  }
  if (typeof weights !== "string" && Object.keys(weights).some((name) => !names.includes(name))) {
    return "its weights name an asset that it does not have"
  }
  if (correlation.a + correlation.b >= 1) return "its a + b is not under 1"
  if (dates && dates.length !== data.n) return "it does not have one date for each return"
  if (correlation.g && negativeTarget?.length !== target.length) return "it has a g without the matrix that g needs"
  const isSound = (matrix: Triangle) =>
    matrix.length === rowStart(names.length) && cholesky(correlationOf(matrix, correlation.shrinkage)) !== undefined
  return isSound(target) && isSound(state)
    ? undefined
    : "its correlations are not a positive definite matrix of its assets"
}

const file = savedModel({
  schemaOf: () => PortfolioModel,
  findOtherKind: (json) =>
    isPortfolioJson(json)
      ? undefined
      : `it is not that of a portfolio. Save one with ${mention("portfolio.saveModel")}`,
  notOfKind: "it is not the model of a portfolio",
  check: Effect.fnUntraced(function* (saved, path) {
    const assets = yield* Effect.forEach(saved.assets, ({ name, filter }) =>
      Effect.map(checkFilter(filter, `${path} (${name})`), (checked) => ({ name, filter: checked }))
    )
    const model: PortfolioModel = { ...saved, assets }
    const inconsistency = findInconsistency(model)
    return inconsistency === undefined ? model : yield* cannotLoad(path, inconsistency)
  })
})

export const { fromJson: modelFromJson, toJson: modelToJson } = file

/** Reads what `saveModel` or `garch forecast --weights --save` wrote. */
export const loadModel: (path: string) => Effect.Effect<PortfolioModel, ModelFileError | NewerFormat, FileSystem> =
  Effect.fn("Portfolio.loadModel")(file.load)

/** Writes a portfolio's model as JSON. The file is replaced whole or not at all. */
export const saveModel: (path: string, model: PortfolioModel) => Effect.Effect<void, ModelFileError, FileSystem> =
  Effect.fn("Portfolio.saveModel")(file.save)
