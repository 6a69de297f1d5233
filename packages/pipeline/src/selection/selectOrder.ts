import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import * as Model from "@effect-garch/garch-model/Model"
import type { Observations, ObservationsError } from "@effect-garch/garch-model/Observations"
import { fixedValuesOf } from "@effect-garch/garch-model/restrictions"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import type { Named } from "@effect-garch/support/Named"
import { wholeNumber } from "@effect-garch/support/options"
import * as Arr from "effect/Array"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { type FitError, prepare } from "../estimate.js"
import { checkOptions, type FitConfig, InvalidConfig } from "../FitConfig.js"
import { methodOf } from "../methods/registry.js"
import { Criterion, ranked, Score, scoreModels } from "./scoreModels.js"

const Options = Schema.Struct({
  criterion: Schema.optional(Criterion),
  maxP: Schema.optional(wholeNumber(1, 10)),
  maxQ: Schema.optional(wholeNumber(0, 10)),
  maxAr: Schema.optional(wholeNumber(0, MeanModel.maxOrder)),
  maxMa: Schema.optional(wholeNumber(0, MeanModel.maxOrder))
})

/**
 * The options of `selectOrder`: the criterion, `bic` by default, and the highest orders tried: 2 by default for the
 * variance. The mean's are chosen only if `maxAr` or `maxMa` is given.
 */
export type OrderOptions = typeof Options.Type

/** The best orders, and the score of every candidate. */
export const OrderSelection = Schema.Struct({
  criterion: Criterion,
  p: Schema.Int,
  q: Schema.Int,
  /** The likelihood of every candidate, such as `t:5`, or the family whose shape each one estimated. */
  likelihood: Schema.optional(Schema.String),
  candidates: Schema.Array(Schema.Struct({ p: Schema.Int, q: Schema.Int, ...Score.fields })),
  /** The mean's orders, if they were chosen too. Their log-likelihoods leave out the first `maxAr` returns. */
  ar: Schema.optional(Schema.Int),
  ma: Schema.optional(Schema.Int),
  meanCandidates: Schema.optional(Schema.Array(Schema.Struct({ ar: Schema.Int, ma: Schema.Int, ...Score.fields })))
})
export type OrderSelection = Named<typeof OrderSelection.Type>

/**
 * Chooses p and q by an information criterion, to pass to `fit`. Log-likelihoods compare only under one likelihood, so
 * `auto` and `mixture` settle on the best single one at the lowest orders and keep it. The mean's orders, if asked for, are
 * chosen first, under the lowest orders of the variance.
 */
export const selectOrder = <Given extends Observations>(
  observations: Given,
  config: Omit<FitConfig, "p" | "q"> = {},
  options: OrderOptions = {}
): Effect.Effect<OrderSelection, FitError | ObservationsError<Given>> =>
  prepare(observations, config, (data, settings) =>
    Effect.gen(function* () {
      yield* checkOptions(Options, options)
      const { model } = settings
      const { criterion = "bic", maxAr, maxMa } = options
      const selected = ["p", "q", ...(maxAr === undefined ? [] : ["ar"]), ...(maxMa === undefined ? [] : ["ma"])]
      const order = selected.find((key) => Reflect.get(config, key) !== undefined)
      if (order)
        return yield* new InvalidConfig({ option: order, reason: "does not apply when the orders are selected" })

      const lag = Object.keys(fixedValuesOf(model)).find((name) => /^(alpha|gamma|beta|ar|ma)\d/.test(name))
      if (lag)
        return yield* new InvalidConfig({ option: "fix", reason: `cannot hold ${lag} when the orders are selected` })

      const choosesMean = maxAr !== undefined || maxMa !== undefined
      if (choosesMean && methodOf(settings).choosesFromData) {
        const reason = `cannot be ${model.variance} when the mean's orders are selected: it has no ARMA mean`
        return yield* new InvalidConfig({ option: "model", reason })
      }
      const { anyOrders } = VarianceModel.of(model).equation
      if (!anyOrders && (!choosesMean || (options.maxP ?? options.maxQ) !== undefined)) {
        const reason = `cannot be ${model.variance} when the orders are selected: it has only the orders (1,1)`
        return yield* new InvalidConfig({ option: "model", reason })
      }
      const { maxP = 2, maxQ = 2 } = options
      const base = { ...model, p: 1, q: Math.min(1, maxQ) }
      const tryEach = <Orders extends Partial<Model.Model>>(
        orders: ReadonlyArray<Orders>,
        under: Partial<Model.Model>
      ) => {
        const models = orders.map((each) => Model.make({ ...base, ...under, ...each }))
        return Effect.map(scoreModels(data, settings, base, models), ({ likelihood, scores }) => {
          const candidates = orders.map((each, i) => ({ ...each, ...scores[i] }))
          return { likelihood, candidates, best: ranked(candidates, criterion)[0] }
        })
      }
      const lags = (highest: number | undefined, given = 0) => (highest === undefined ? [given] : Arr.range(0, highest))
      const means = lags(maxAr, model.ar).flatMap((ar) => lags(maxMa, model.ma).map((ma) => ({ ar, ma })))
      const ofMean = choosesMean ? yield* tryEach(means, {}) : undefined
      const mean = ofMean && { ar: ofMean.best.ar, ma: ofMean.best.ma }
      const pairs = anyOrders
        ? Arr.range(1, maxP).flatMap((p) => Arr.range(0, maxQ).map((q) => ({ p, q })))
        : [{ p: 1, q: 1 }]
      const { likelihood, candidates, best } = yield* tryEach(pairs, mean ?? {})
      return {
        criterion,
        p: best.p,
        q: best.q,
        likelihood,
        candidates,
        ...(ofMean && { ...mean, meanCandidates: ofMean.candidates })
      }
    })
  ).pipe(Effect.withSpan("selectOrder"))
