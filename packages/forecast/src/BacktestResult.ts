import { Model } from "@effect-garch/garch-model/Model"
import { FitResult } from "@effect-garch/pipeline/FitResult"
import { Warning } from "@effect-garch/pipeline/Warning"
import type { Named } from "@effect-garch/support/Named"
import * as Schema from "effect/Schema"
import { Comparison, ConfidenceSet, Evaluation } from "./Evaluation.js"
import { Money, Position } from "./Position.js"

/**
 * A forecast of one day from the days before it, and what came. With a horizon, its figures are those of the sum that
 * starts on that day. Losses are positive, in the returns' units.
 */
const Day = Schema.Struct({
  /** The zero-based position of the return that is forecast. */
  index: Schema.Int,
  /** The day that is forecast. */
  date: Schema.NullOr(Schema.String),
  variance: Schema.Finite,
  valueAtRisk: Schema.Finite,
  expectedShortfall: Schema.Finite,
  realized: Schema.Finite,
  breach: Schema.Boolean,
  /** Present with `events`: whether one is expected to move this return. */
  event: Schema.optional(Schema.Boolean),
  /** Present with a position. `realized` is the money made. */
  money: Schema.optional(Schema.Struct({ ...Money.fields, realized: Schema.Finite })),
  /** Under an ARMA mean only: the expected return. */
  mean: Schema.optional(Schema.Finite),
  /** What each rival forecast for the day, at the first level. One that had no model yet is left out. */
  rivals: Schema.optional(
    Schema.Array(
      Schema.Struct({ name: Schema.String, variance: Schema.Finite, ...Money.fields, breach: Schema.Boolean })
    )
  ),
  otherLevels: Schema.optional(
    Schema.Array(
      Schema.Struct({
        level: Schema.Finite,
        valueAtRisk: Schema.Finite,
        expectedShortfall: Schema.Finite,
        breach: Schema.Boolean,
        money: Schema.optional(Money)
      })
    )
  )
})

/** One kind of error or warning, how many refits met it, and the first that did. */
const Problem = Schema.Struct({
  _tag: Schema.String,
  count: Schema.Int,
  /** The day that the first such refit was for. */
  index: Schema.Int,
  date: Schema.NullOr(Schema.String),
  /** Its message, in which returns are counted from the start of the series. */
  message: Schema.String
})

const Refits = Schema.Struct({
  total: Schema.Int,
  /** After a failed refit the last model carries on. Before the first success there are no forecasts. */
  failed: Schema.Int,
  /** Those that carried a warning. They are used like the rest. */
  doubtful: Schema.Int,
  failures: Schema.Array(Problem),
  doubts: Schema.Array(Problem)
})

const Breaches = Schema.Struct({ days: Schema.Int, breaches: Schema.Int })

/** Present with `events`: the forecasts that cover one, and the others. */
const byEvents = Schema.optional(Schema.Struct({ eventDays: Breaches, otherDays: Breaches }))

/** How the forecasts did at one level. */
const Scores = Schema.Struct({
  level: Schema.Finite,
  evaluation: Evaluation,
  byEvents,
  /** Present with rivals: how each did, and the tests of the main model against it. */
  comparisons: Schema.optional(
    Schema.Array(
      Schema.Struct({
        name: Schema.String,
        evaluation: Evaluation,
        byEvents,
        refits: Refits,
        dieboldMariano: Comparison
      })
    )
  ),
  /** Present with rivals. The main model comes first. */
  confidenceSet: Schema.optional(ConfidenceSet)
})

/** Out-of-sample forecasts and how they did. Its encoded form is the JSON of `garch backtest --json`. */
export const BacktestResult = Schema.Struct({
  method: FitResult.fields.method,
  model: Model,
  window: Schema.Int,
  scheme: Schema.Literal("rolling", "expanding"),
  refitEvery: Schema.Int,
  /** Present if it was given. */
  horizon: Schema.optional(Schema.Int),
  /** Present if one was given. If it is short, the returns and losses of the forecasts are the short seller's. */
  position: Schema.optional(Position),
  /** Present with a position: means over the forecasts, and the largest loss that came. */
  money: Schema.optional(
    Schema.Struct({ meanValueAtRisk: Schema.Finite, meanExpectedShortfall: Schema.Finite, worstLoss: Schema.Finite })
  ),
  ...Scores.fields,
  /** Present if `levels` had more than one. */
  otherLevels: Schema.optional(Schema.Array(Scores)),
  refits: Refits,
  warnings: Schema.Array(Warning),
  forecasts: Schema.Array(Day)
}).annotations({ identifier: "BacktestResult" })
export type BacktestResult = Named<typeof BacktestResult.Type>
