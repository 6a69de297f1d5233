import { equationNamed, equations } from "@effect-garch/garch-model/equations/registry"
import { label, Model } from "@effect-garch/garch-model/Model"
import type { Observations, ObservationsError } from "@effect-garch/garch-model/Observations"
import { fixedValuesOf } from "@effect-garch/garch-model/restrictions"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import * as Schema from "effect/Schema"
import * as Struct from "effect/Struct"
import { type FitError, prepare } from "../estimate.js"
import { checkOptions, type FitConfig, InvalidConfig } from "../FitConfig.js"
import { methodFor, methodOf } from "../methods/registry.js"
import { Criterion, ranked, Score, scoreModels } from "./scoreModels.js"

const Options = Schema.Struct({ criterion: Schema.optional(Criterion) })

/** The options of `compareModels`: the criterion, `bic` by default. */
export type CompareOptions = typeof Options.Type

/** The variance equations, ranked under one likelihood. */
export const ModelComparison = Schema.Struct({
  criterion: Criterion,
  /** The likelihood of every candidate, such as `t:5`, or the family whose shape each one estimated. */
  likelihood: Schema.String,
  /** Best first. Those that could not be fitted come last. */
  candidates: Schema.Array(Schema.Struct({ model: Model, ...Score.fields }))
})
export type ModelComparison = typeof ModelComparison.Type

/** The model with another equation, which keeps the orders and the power where it has them, and what is fixed in the mean. */
const withEquation = (given: Model, variance: Model["variance"]): Model => {
  const { p, q, power, ...rest } = Struct.omit(given, "fix", "targetVariance", "unrestricted")
  const fix = Record.filter(fixedValuesOf(given), (_, name) => !VarianceModel.of(given).names.includes(name))
  const model = { ...rest, ...(!Record.isEmptyRecord(fix) && { fix }) }
  const equation = equationNamed(variance)
  const orders = equation?.anyOrders ? { p, q } : { p: 1, q: 1 }
  return { ...model, variance, ...orders, ...(power !== undefined && equation?.power?.accepts(power) && { power }) }
}

/**
 * Ranks every variance equation by an information criterion, with the orders, mean and method of `config`. The criteria
 * of separate fits do not compare, since each chooses its own likelihood. Here all get the one that GARCH chooses, so
 * the ranking does not depend on `config.model`. A model with restrictions, or one that is not ranked by default, joins them.
 */
export const compareModels = <Given extends Observations>(
  observations: Given,
  config: FitConfig = {},
  options: CompareOptions = {}
): Effect.Effect<ModelComparison, FitError | ObservationsError<Given>> =>
  prepare(observations, config, (data, settings) =>
    Effect.gen(function* () {
      yield* checkOptions(Options, options)
      const { criterion = "bic" } = options
      if (methodOf(settings).hasPrior) {
        const reason = `cannot be ${config.model} here: a penalised fit has no information criteria. Compare it in a backtest`
        return yield* new InvalidConfig({ option: "model", reason })
      }
      const models = equations
        .filter(({ name, notCompared }) => !notCompared && !methodFor({ model: name }).hasPrior)
        .map(({ name }) => withEquation(settings.model, name))
      const own = { ...settings.model, ...(settings.model.fix && { fix: fixedValuesOf(settings.model) }) }
      if (!models.map(label).includes(label(own))) models.push(settings.model)
      const { likelihood, scores } = yield* scoreModels(data, settings, withEquation(settings.model, "garch"), models)
      const candidates = models.map((model, i) => ({ model, ...scores[i] }))
      return { criterion, likelihood, candidates: ranked(candidates, criterion) }
    })
  ).pipe(Effect.withSpan("compareModels"))
