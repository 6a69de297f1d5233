import type { Observations, ObservationsError } from "@effect-garch/garch-model/Observations"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import type { Named } from "@effect-garch/support/Named"
import { firstFault, wholeNumber } from "@effect-garch/support/options"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type { FitError } from "./estimate.js"
import { type FitConfig, InvalidConfig } from "./FitConfig.js"
import { prepare } from "./internal/prepare.js"
import { Criterion, ranked, Score, scoreModels } from "./internal/scoreModels.js"

const Options = Schema.Struct({
  criterion: Schema.optional(Criterion),
  maxP: Schema.optional(wholeNumber(1, 10)),
  maxQ: Schema.optional(wholeNumber(0, 10))
})

/** The criterion, `bic` by default, and the highest orders tried, 2 by default. */
export type OrderOptions = typeof Options.Type

/** The best orders, and how every pair fared. */
export const OrderSelection = Schema.Struct({
  criterion: Criterion,
  p: Schema.Int,
  q: Schema.Int,
  /** The likelihood of every candidate, such as `t:5`, or the family whose shape each one estimated. */
  likelihood: Schema.optional(Schema.String),
  candidates: Schema.Array(Schema.Struct({ p: Schema.Int, q: Schema.Int, ...Score.fields }))
})
export type OrderSelection = Named<typeof OrderSelection.Type>

const findFault = firstFault(Options)

/**
 * Chooses p and q by an information criterion, to pass to `fit`. Log-likelihoods compare only under one likelihood, so
 * `auto` and `mixture` settle on the best single one at the lowest orders and keep it.
 */
export const selectOrder = <Given extends Observations>(
  observations: Given,
  config: Omit<FitConfig, "p" | "q"> = {},
  options: OrderOptions = {}
): Effect.Effect<OrderSelection, FitError | ObservationsError<Given>> =>
  prepare(observations, config, (data, settings) =>
    Effect.gen(function* () {
      const fault = findFault(options)
      if (fault !== undefined) return yield* new InvalidConfig(fault)
      const { criterion = "bic", maxP = 2, maxQ = 2 } = options
      const order = ["p", "q"].find((key) => Reflect.get(config, key) !== undefined)
      if (order)
        return yield* new InvalidConfig({ option: order, reason: "does not apply when the orders are selected" })

      if (!VarianceModel.of(settings.model).equation.anyOrders) {
        const reason = `cannot be ${settings.model.variance} when the orders are selected: it has only the orders (1,1)`
        return yield* new InvalidConfig({ option: "model", reason })
      }
      const orders = Array.from({ length: maxP * (maxQ + 1) }, (_, i) => ({
        p: 1 + Math.floor(i / (maxQ + 1)),
        q: i % (maxQ + 1)
      }))
      const base = { ...settings.model, p: 1, q: Math.min(1, maxQ) }
      const { likelihood, scores } = yield* scoreModels(
        data,
        settings,
        base,
        orders.map((pair) => ({ ...base, ...pair }))
      )
      const candidates = orders.map((pair, i) => ({ ...pair, ...scores[i] }))
      const [{ p, q }] = ranked(candidates, criterion)
      return { criterion, p, q, likelihood, candidates }
    })
  ).pipe(Effect.withSpan("selectOrder"))
