/**
 * A fitted model that keeps up with new returns without being fitted again. A filter is an immutable value.
 *
 * @example
 * ```ts
 * const filter = yield* Filter.update(Filter.from(result), -1.2)
 * console.log(Filter.nextVariance(filter))
 * ```
 */

import { LastPrice } from "@effect-garch/garch-model/LastPrice"
import { checkObservations, type NonFiniteReturn, type Observations } from "@effect-garch/garch-model/Observations"
import * as Recursion from "@effect-garch/garch-model/Recursion"
import { toParameters } from "@effect-garch/inference/Coefficient"
import { calendarIn, withTimes } from "@effect-garch/pipeline/calendar"
import * as FactorStates from "@effect-garch/pipeline/FactorStates"
import * as Factors from "@effect-garch/pipeline/Factors"
import { FitResult } from "@effect-garch/pipeline/FitResult"
import { stateFields } from "@effect-garch/pipeline/factors/registry"
import { fittedReturns } from "@effect-garch/pipeline/fittedSample"
import { Warning } from "@effect-garch/pipeline/Warning"
import { mention } from "@effect-garch/support/mention"
import type { Named } from "@effect-garch/support/Named"
import { rateBetween } from "@effect-garch/time/Calendar"
import { dateAt, InvalidDates, toMilliseconds } from "@effect-garch/time/Times"
import { TradingDays } from "@effect-garch/time/TradingDays"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import * as Stream from "effect/Stream"
import * as Struct from "effect/Struct"
import { columnsAhead, Known, knownAfterFit, knownAfterRows } from "./coming.js"
import { type InvalidRegressor, VarianceOverflow } from "./errors.js"
import { carryOn } from "./internal/filter/carryOn.js"
import { canLackDates, newRowWarnings, withDates, withRegressors } from "./internal/filter/newRows.js"
import { REMEMBERED } from "./internal/filter/overlap.js"

/**
 * A fitted model with the state of its variance recursion after the latest return. The encoded form is JSON that loses
 * nothing.
 */
export const Filter = Schema.Struct({
  formatVersion: FitResult.fields.formatVersion,
  fit: FitResult,
  state: Recursion.State,
  /** The states of the factors that have learnt from new returns. Any other stands as in the fit. */
  factorStates: Schema.optional(Schema.Struct(stateFields)),
  /** What is known of the coming values of the model's same-day regressors, if it has any. */
  sameDay: Schema.optional(Known),
  /** The calendar, once new dates or holidays have changed that of the fit. */
  calendar: Schema.optional(TradingDays),
  /** The date of the last return seen, if it is known. */
  lastDate: Schema.NullOr(Schema.String),
  /** As the dates tell it, if there were any. */
  periodsPerYear: Schema.NullOr(Schema.Finite.pipe(Schema.positive())),
  /** The last few returns seen, oldest first, by which `resume` recognises them. */
  recent: Schema.Array(Schema.Finite),
  /** The prices that the last return ends with, if it came with them. */
  lastPrice: Schema.optional(LastPrice),
  /** What a correction of that return needs: its regressors, and the states before it unless it is the fit's last. */
  beforeLast: Schema.optional(
    Schema.Struct({
      state: Schema.optional(Recursion.State),
      factorStates: Schema.optional(Schema.Struct(stateFields)),
      regressors: Schema.Record({ key: Schema.String, value: Schema.Finite })
    })
  ),
  /** Doubts about the returns that `run`, `update` or `stream` took in last, if there are any. */
  warnings: Schema.optional(Schema.Array(Warning))
})
export type Filter = Named<Omit<typeof Filter.Type, "fit"> & { readonly fit: FitResult }>

/** Why new returns cannot be taken in. */
export type FilterError = NonFiniteReturn | InvalidDates | InvalidRegressor | VarianceOverflow

/** The filter that stands just after a fit's last return. A filter is returned as it is. */
export const from = (model: FitResult | Filter): Filter =>
  "fit" in model
    ? model
    : {
        formatVersion: model.formatVersion,
        fit: model,
        state: model.state,
        ...knownAfterFit(model),
        lastDate: Factors.lastTime(model) ?? model.data.lastDate,
        periodsPerYear: model.periodsPerYear ?? rateBetween(model.data.firstDate, model.data.lastDate, model.data.n),
        recent: Array.from(fittedReturns(model, REMEMBERED)),
        ...(model.lastPrice && { lastPrice: model.lastPrice })
      }

/** The variance of the next return. It is NaN if that depends on a same-day regressor whose next value is not known. */
export const nextVariance = (filter: Filter): number =>
  Recursion.nextVariance(toParameters(filter.fit.parameters), filter.state, columnsAhead(filter, 1)) *
  (Factors.of(filter.fit.model).length === 0 ? 1 : Factors.productIn(FactorStates.upcoming(filter, 1).factorsAt(0))) **
    2

/**
 * Takes in returns that follow the last one seen, and gives the mean and variance of each as known just before it, and
 * its standardised residual. If they are dated, one that was seen already is an error. `resume` skips such returns instead.
 */
export const run = Effect.fnUntraced(function* (
  filter: Filter,
  observations: Observations
): Effect.fn.Return<
  {
    readonly means: Float64Array
    readonly variances: Float64Array
    readonly residuals: Float64Array
    readonly filter: Filter
  },
  FilterError
> {
  const rows = withDates(filter, yield* checkObservations(observations))
  const { returns, times } = rows
  const known = knownAfterRows(filter, rows)
  if (returns.length === 0) {
    return { means: returns, variances: returns, residuals: returns, filter: known ? { ...filter, ...known } : filter }
  }
  if (times !== null && filter.lastDate !== null && times.milliseconds[0] <= toMilliseconds(filter.lastDate)) {
    return yield* new InvalidDates({
      reason: `${dateAt(times, 0)} does not come after ${filter.lastDate}, which the model has seen already`
    })
  }
  const { regressors } = yield* withRegressors(filter.fit, rows)
  const { model, parameters } = filter.fit
  const undated = Factors.of(model).find(({ intraday }) => times === null || (intraday && !times.intraday))
  if (undated && !canLackDates(filter.fit)) {
    const reason = `the model has ${undated.value === true ? mention(undated.option) : `a ${undated.value} factor`}, so each new return needs its date${undated.intraday ? " and time" : ""}`
    return yield* new InvalidDates({ reason })
  }
  const from = { ...FactorStates.statesAt(filter), model, parameters: toParameters(parameters), state: filter.state }
  const before = toMilliseconds(filter.lastDate ?? "")
  const { means, variances, state, changed } = carryOn(from, { returns, regressors, times }, before)
  const learnt = Object.keys(changed).length > 0 && { factorStates: { ...filter.factorStates, ...changed } }
  const recent = [...filter.recent, ...returns.subarray(-REMEMBERED)].slice(-REMEMBERED)
  const warnings = [...newRowWarnings(filter, rows)]
  const next = {
    ...Struct.omit(filter, "warnings", "lastPrice", "beforeLast"),
    ...learnt,
    ...withTimes(calendarIn(filter), times, filter.periodsPerYear),
    ...known,
    state,
    recent,
    lastDate: dateAt(times, returns.length - 1),
    ...(warnings.length > 0 && { warnings })
  }
  if (!Number.isFinite(Recursion.nextVariance(from.parameters, state)) || !variances.every(Number.isFinite)) {
    return yield* new VarianceOverflow({ during: "filter" })
  }
  const residuals = returns.map((value, t) => (value - means[t]) / Math.sqrt(variances[t]))
  return { means, variances, residuals, filter: next }
})

/** Each regressor's value on one day. */
type Today = Readonly<Record<string, number>>

type Row = { readonly value: number; readonly date?: string | undefined; readonly regressors?: Today | undefined }

const asColumns = (row: object) => Object.fromEntries(Object.entries(row).map(([name, x]) => [name, [x]]))

/** Whatever else a row holds is passed on, so that it is reported as unused. */
const runOne = (filter: Filter, { value, date, regressors = {}, ...others }: Row) =>
  run(filter, {
    ...asColumns(typeof regressors === "object" ? others : { regressor: regressors }),
    returns: [value],
    dates: date === undefined ? null : [date],
    regressors: asColumns(Object(regressors))
  })

/** Takes in one return, in a time that does not depend on how many came before. */
export const update = (
  filter: Filter,
  value: number,
  date?: string,
  regressors?: Today
): Effect.Effect<Filter, FilterError> =>
  Effect.map(runOne(filter, { value, date, regressors }), (result) => result.filter)

/** One return of a stream, with what the model made of it. */
export interface Step {
  readonly realized: number
  /** The variance of this return, as known just before it. */
  readonly variance: number
  readonly nextVariance: number
  /** The filter after this return, to save or to forecast from. */
  readonly filter: Filter
}

/** Follows a stream of returns, which may have dates and regressors, and emits a step for each. */
export const stream = <E, R>(
  filter: Filter,
  returns: Stream.Stream<number | { readonly value: number; readonly date?: string; readonly regressors?: Today }, E, R>
): Stream.Stream<Step, E | FilterError, R> =>
  Stream.mapAccumEffect(returns, filter, (before, item) => {
    const day: Row = typeof item === "object" && item !== null ? item : { value: item }
    return Effect.map(runOne(before, day), ({ variances, filter: after }) => [
      after,
      { realized: day.value, variance: variances[0], nextVariance: nextVariance(after), filter: after }
    ])
  })
