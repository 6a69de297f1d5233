import { FitResult } from "@effect-garch/pipeline/FitResult"
import { stepFields } from "@effect-garch/pipeline/factors/registry"
import { Warning } from "@effect-garch/pipeline/Warning"
import type { Named } from "@effect-garch/support/Named"
import * as Schema from "effect/Schema"
import { Money, Position } from "./Position.js"

/** The date on which a period is expected to end. Holidays other than 1 January and 25 December are not known. */
const ExpectedDate = Schema.NullOr(Schema.String)

const Step = Schema.Struct({
  /** 1 for the first period after the origin. */
  horizon: Schema.Int,
  expectedDate: ExpectedDate,
  /** Of this period's return alone. */
  variance: Schema.Finite,
  volatility: Schema.Finite,
  annualizedVolatility: Schema.Finite,
  /** Of the sum of the returns from the origin to this period. */
  cumulativeVariance: Schema.Finite,
  cumulativeVolatility: Schema.Finite,
  /** Under an ARMA mean only: the expected return of this period, and of the sum up to it. */
  mean: Schema.optional(Schema.Finite),
  cumulativeMean: Schema.optional(Schema.Finite),
  /** Under an ARMA mean only: E σ² of this period's shock. `variance` adds what earlier shocks pass on to its return. */
  shockVariance: Schema.optional(Schema.Finite),
  /** The value for this period of each factor that the model has, which the other figures include. */
  ...stepFields,
  /** Under `varianceFactor`: what the regressors multiply this period's volatility by. */
  regressorFactor: Schema.optional(Schema.Finite),
  /** The volatility that this period turns out to have lies between these on 90% of paths. Absent if there are no levels. */
  volatilityLow: Schema.optional(Schema.Finite),
  volatilityHigh: Schema.optional(Schema.Finite)
})

/** Of the sum of the returns over `horizon` periods. Losses are positive, in the returns' units. */
const Risk = Schema.Struct({
  level: Schema.Finite,
  horizon: Schema.Int,
  expectedDate: ExpectedDate,
  /** The loss that is passed with probability `level`. */
  valueAtRisk: Schema.Finite,
  /** The mean loss when it is passed. */
  expectedShortfall: Schema.Finite,
  /** Present with a position. */
  money: Schema.optional(Money)
})

/**
 * The forecast volatility of each coming period, with the VaR and CVaR (expected shortfall). Its encoded form is the
 * JSON of `garch forecast --json`.
 */
export const ForecastResult = Schema.Struct({
  fit: FitResult,
  /** The date of the last return that the forecast knows. */
  origin: Schema.NullOr(Schema.String),
  periodsPerYear: Schema.Finite,
  periodsPerYearSource: Schema.Literal("given", "dates", "assumed"),
  steps: Schema.Array(Step),
  /** Present if one was given. If it is short, every loss is the short seller's. */
  position: Schema.optional(Position),
  /** At each level for one period, then at each level for the whole horizon. */
  risk: Schema.Array(Risk),
  /** How the risk over several periods was simulated. */
  simulation: Schema.NullOr(Schema.Struct({ paths: Schema.Int, seed: Schema.Int })),
  /** About the forecast. Those about the model are in `fit`. */
  warnings: Schema.Array(Warning)
}).annotations({ identifier: "ForecastResult" })
export type ForecastResult = Named<Omit<typeof ForecastResult.Type, "fit"> & { readonly fit: FitResult }>
