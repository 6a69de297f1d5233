import type { FileSystem } from "@effect/platform/FileSystem"
import { minimumLength } from "@effect-garch/estimators/Series"
import * as Coefficients from "@effect-garch/garch-model/Coefficients"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import * as Model from "@effect-garch/garch-model/Model"
import * as Parameters from "@effect-garch/garch-model/Parameters"
import * as Recursion from "@effect-garch/garch-model/Recursion"
import * as Stationarity from "@effect-garch/garch-model/Stationarity"
import { columnsOf } from "@effect-garch/garch-model/sameDay"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import { toParameters } from "@effect-garch/inference/Coefficient"
import * as Factors from "@effect-garch/pipeline/Factors"
import { FitResult } from "@effect-garch/pipeline/FitResult"
import { isUnscaled, keepsMeanSquare, stationarityOf } from "@effect-garch/pipeline/unscaled"
import { meanSquareOf } from "@effect-garch/support/vectors"
import { toMilliseconds } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import type * as Schema from "effect/Schema"
import type { ModelFileError, NewerFormat } from "./errors.js"
import * as Filter from "./Filter.js"
import { canLackDates } from "./internal/filter/newRows.js"
import { cannotLoad, isPortfolioJson, savedModel } from "./savedModel.js"

const hasParametersOfItsModel = ({ model, parameters }: FitResult): boolean => {
  const values = toParameters(parameters)
  const { names, form } = VarianceModel.of(model)
  const given = Coefficients.entries(values).map(([name]) => name)
  const expected = new Set([
    "mu",
    ...MeanModel.of(model).names,
    ...names,
    ...(form.power === undefined ? [] : ["delta"])
  ])
  return (
    VarianceModel.nameOf(values) === model.variance &&
    values.inMean === model.inMean &&
    given.length === expected.size &&
    given.every((name) => expected.has(name)) &&
    (form.power === undefined || values.delta === form.power) &&
    (model.mean === "constant" || values.mu === 0)
  )
}

/** The figures that release 0.2 saved. It capped no crash, and took every regressor as proportional to the variance. */
const earlierStationarity = (fit: FitResult): Stationarity.Stationarity => {
  const own = meanSquareOf(fit.residuals)
  const meanSquare = keepsMeanSquare(fit) ? own : 1
  const residuals = fit.residuals.map((residual) => residual * Math.sqrt(meanSquare / own))
  return Stationarity.of(toParameters(fit.parameters), { residuals, meanSquare, regressors: fit.regressors })
}

const agree = (saved: Stationarity.Stationarity, found: Stationarity.Stationarity): boolean =>
  (["persistence", "halfLife", "longRunVariance"] as const).every((key) => {
    const [left, right] = [saved[key], found[key]]
    return left === right || (left !== null && right !== null && Math.abs(left - right) <= 1e-6 * Math.abs(right))
  })

/** Persistence and the long-run level follow from the parameters, so saved figures that do not are computed afresh. */
const withTrueStationarity = (filter: Filter.Filter): Filter.Filter => {
  const { fit } = filter
  const stationarity = stationarityOf(fit, toParameters(fit.parameters))
  if (agree(fit.stationarity, stationarity)) return filter
  const message =
    "The saved persistence and long-run variance do not follow from the saved parameters, and were computed afresh. " +
    "If the file was edited, its residuals, standard errors and warnings are those of other parameters: fit again."
  // The first release took the shocks of an unscaled fit to have a mean square of 1, so its files differ unedited.
  const isUnedited = (isUnscaled(fit) && fit.formatVersion === 1) || agree(fit.stationarity, earlierStationarity(fit))
  const warnings = isUnedited ? fit.warnings : [...fit.warnings, { _tag: "InconsistentModel", message }]
  return { ...filter, fit: { ...fit, stationarity, warnings } }
}

/** What the schema cannot see: whether the parts of a model belong together. */
const findInconsistency = ({ fit, state, beforeLast, lastDate }: Filter.Filter): string | undefined => {
  const { data, residuals, volatilities, presample, stationarity } = fit
  if (!hasParametersOfItsModel(fit)) return `its parameters are not those of ${Model.label(fit.model)}`
  const states = [state, beforeLast?.state ?? state]
  if (!states.every((each) => Recursion.matches(toParameters(fit.parameters), each)))
    return "its state does not have its orders"
  if (data.n < minimumLength || residuals.length !== data.n || volatilities.length !== data.n) {
    return "it does not have a residual and a volatility for each return"
  }
  if ((fit.firstReturns?.length ?? 0) !== MeanModel.of(fit.model).p)
    return "it does not have a first return for each ar lag"
  const hasRatios = (name: string, index: number) =>
    fit.regressors?.[index]?.name === name && fit.regressors[index].ratios.length === data.n
  if (!(fit.model.regressors ?? []).every(hasRatios)) return "it does not have each regressor's ratio for each return"
  const lengths = [
    ...columnsOf(fit.model, fit.sameDayRegressors),
    ...(fit.parameters.factor ? [fit.regressorFactors] : [])
  ]
  if (lengths.some((values) => values?.length !== data.n))
    return "it does not have each same-day regressor's value for each return"
  const factor = Factors.findInconsistent(fit, data.n)
  if (factor !== undefined) return `its ${factor} does not go with its model and returns`
  if (lastDate === null && Factors.of(fit.model).length > 0 && !canLackDates(fit))
    return "it has a factor, but no lastDate"
  if (!(presample > 0)) return "its presample is not positive"
  if (stationarity.negativeShare < 0 || stationarity.negativeShare > 1) return "its negativeShare is not from 0 to 1"
  return lastDate !== null && Number.isNaN(toMilliseconds(lastDate)) ? "its lastDate is not a date" : undefined
}

/** A decoded filter, once its parts are known to belong together. */
export const checkFilter = Effect.fnUntraced(function* (filter: Filter.Filter, path: string) {
  yield* Effect.mapError(Parameters.validate(toParameters(filter.fit.parameters)), ({ reason }) =>
    cannotLoad(path, reason)
  )
  const inconsistency = findInconsistency(filter)
  return inconsistency === undefined ? withTrueStationarity(filter) : yield* cannotLoad(path, inconsistency)
})

const file = savedModel({
  // Each of the two schemas is given only what has its shape.
  schemaOf: (model) =>
    (Predicate.hasProperty(model, "fit") ? Filter.Filter : FitResult) as Schema.Schema<
      FitResult | Filter.Filter,
      object
    >,
  findOtherKind: (json) => (isPortfolioJson(json) ? "it is that of a portfolio, not of one series" : undefined),
  notOfKind: "it is neither a fit nor a filter",
  check: (saved, path) => checkFilter(Filter.from(saved), path)
})

export const { fromJson: modelFromJson, toJson: modelToJson } = file

/** Reads the JSON of `garch fit`, or what `saveModel` wrote, as a filter that is ready for new returns. */
export const loadModel: (path: string) => Effect.Effect<Filter.Filter, ModelFileError | NewerFormat, FileSystem> =
  Effect.fn("loadModel")(file.load)

/** Writes a fit or a filter as JSON. The file is replaced whole or not at all. */
export const saveModel: (
  path: string,
  model: FitResult | Filter.Filter
) => Effect.Effect<void, ModelFileError, FileSystem> = Effect.fn("saveModel")(file.save)
