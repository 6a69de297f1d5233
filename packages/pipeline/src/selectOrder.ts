import type { Observations, ObservationsError } from "@effect-garch/garch-model/Observations"
import { InformationCriteria, informationCriteria } from "@effect-garch/inference/InformationCriteria"
import { firstFault, oneOf, wholeNumber } from "@effect-garch/support/options"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Schema from "effect/Schema"
import { estimateWith, type FitError } from "./estimate.js"
import { type FitConfig, InvalidConfig } from "./FitConfig.js"
import { estimatedNames } from "./internal/infer.js"
import { prepare } from "./internal/prepare.js"

const Criterion = oneOf("bic", "aic", "hqic")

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
  candidates: Schema.Array(
    Schema.Struct({
      p: Schema.Int,
      q: Schema.Int,
      logLikelihood: Schema.NullOr(Schema.Finite),
      informationCriteria: Schema.NullOr(InformationCriteria),
      /** Why these orders could not be fitted. */
      error: Schema.NullOr(Schema.Struct({ _tag: Schema.String, message: Schema.String }))
    })
  )
})
export type OrderSelection = typeof OrderSelection.Type

const findFault = firstFault(Options)

/**
 * Chooses p and q by an information criterion, to pass to `fit`. Log-likelihoods compare only under one likelihood, so
 * `auto` and `mixture` settle on theirs at the lowest orders and keep it.
 */
export const selectOrder = <Given extends Observations>(
  observations: Given,
  config: Omit<FitConfig, "p" | "q"> = {},
  options: OrderOptions = {}
): Effect.Effect<OrderSelection, FitError | ObservationsError<Given>> =>
  prepare(observations, config, ({ returns }, settings) =>
    Effect.gen(function* () {
      const fault = findFault(options)
      if (fault !== undefined) return yield* new InvalidConfig(fault)
      const { criterion = "bic", maxP = 2, maxQ = 2 } = options
      const order = ["p", "q"].find((key) => Reflect.get(config, key) !== undefined)
      if (order)
        return yield* new InvalidConfig({ option: order, reason: "does not apply when the orders are selected" })

      const withOrders = (p: number, q: number) => ({ ...settings, model: { ...settings.model, p, q } })
      const base = yield* estimateWith(returns, withOrders(1, Math.min(1, maxQ)))
      const likelihood =
        settings.likelihood === "auto" || settings.likelihood === "mixture" ? base.likelihood : settings.likelihood

      const candidates: Array<OrderSelection["candidates"][number]> = []
      for (let p = 1; p <= maxP; p++) {
        for (let q = 0; q <= maxQ; q++) {
          const outcome = yield* Effect.either(estimateWith(returns, { ...withOrders(p, q), likelihood }))
          if (Either.isLeft(outcome)) {
            const { _tag, message } = outcome.left
            candidates.push({ p, q, logLikelihood: null, informationCriteria: null, error: { _tag, message } })
          } else {
            const { logLikelihood } = outcome.right
            const criteria = informationCriteria(logLikelihood, estimatedNames(outcome.right).length, returns.length)
            candidates.push({ p, q, logLikelihood, informationCriteria: criteria, error: null })
          }
        }
      }
      const score = (candidate: (typeof candidates)[number]) =>
        candidate.informationCriteria?.[criterion] ?? Number.POSITIVE_INFINITY
      const { p, q } = candidates.reduce((best, candidate) => (score(candidate) < score(best) ? candidate : best))
      return { criterion, p, q, candidates }
    }).pipe(Effect.catchTag("InvalidParameters", Effect.die))
  ).pipe(Effect.withSpan("selectOrder"))
