/** What a filter keeps of its last period, so that the next price can follow it and a correction can replace it. */
import { isSameReturn, type LastPrice } from "@effect-garch/garch-model/LastPrice"
import { type Checked, type Sample, slice } from "@effect-garch/garch-model/Observations"
import * as Recursion from "@effect-garch/garch-model/Recursion"
import { pickRegressors, typicalRegressors } from "@effect-garch/garch-model/regressors"
import { allRegressorNames } from "@effect-garch/garch-model/sameDay"
import { toParameters } from "@effect-garch/inference/Coefficient"
import * as Factors from "@effect-garch/pipeline/Factors"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { fittedRegressors, fittedReturns, withoutFactor } from "@effect-garch/pipeline/fittedSample"
import { sliceTimes, type Times, toDate } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import * as Struct from "effect/Struct"
import { knownAfterRows } from "./coming.js"
import * as Filter from "./Filter.js"
import { newRowWarnings, withRegressors } from "./internal/filter/newRows.js"
import { REMEMBERED } from "./internal/filter/overlap.js"

/** Returns, and the price that they end with. */
export interface PricedRows extends Sample, Pick<Checked, "coming"> {
  readonly dates: Times | null
  readonly lastPrice: LastPrice
}

type Run = ReturnType<typeof Filter.run>

/** The filter before any return. */
export const atStart = (filter: Filter.Filter): Filter.Filter => {
  const { parameters, presample, regressors = [] } = filter.fit
  const state = Recursion.initial(toParameters(parameters), presample, typicalRegressors(regressors, presample))
  return { ...filter, state, recent: [], lastDate: null }
}

/** The returns of a fit, with all its regressors. */
export const fittedSample = (fit: FitResult) => ({
  returns: fittedReturns(fit),
  regressors: { ...fit.sameDayRegressors, ...fittedRegressors(fit) }
})

const lastValues = ({ model }: FitResult, { returns, regressors }: Sample): Record<string, number> => {
  const values: Record<string, number> = {}
  for (const name of allRegressorNames(model)) values[name] = regressors?.[name]?.[returns.length - 1] ?? Number.NaN
  return values
}

/** The regressors of the last period that a filter has seen. They are known if it can be corrected. */
export const lastRegressors = (filter: Filter.Filter): Readonly<Record<string, number>> =>
  filter.beforeLast?.regressors ?? (isAtEndOfFit(filter) ? lastValues(filter.fit, fittedSample(filter.fit)) : {})

/** When summer time ends, the clock shows an hour twice. The price before is then put on the new clock. */
const onClockOf = (filter: Filter.Filter, { time = 0, offset = 0, previous }: LastPrice): Filter.Filter =>
  previous.time !== undefined && time <= previous.time
    ? { ...filter, lastDate: toDate(previous.time + offset - (previous.offset ?? 0), true) }
    : filter

/** `Filter.run` on one or more returns. The filter that it gives remembers their last price, and where it stood before. */
export const runPriced = Effect.fnUntraced(function* (filter: Filter.Filter, { lastPrice, ...rows }: PricedRows) {
  const { dates, returns } = rows
  const outcome = yield* Filter.run(returns.length === 1 ? onClockOf(filter, lastPrice) : filter, rows)
  const { state, factorStates } =
    returns.length === 1
      ? filter
      : (yield* Filter.run(filter, { ...slice(rows, 0, -1), dates: dates && sliceTimes(dates, 0, -1) })).filter
  const complete = yield* withRegressors(filter.fit, { ...rows, times: dates })
  const beforeLast = { state, ...(factorStates && { factorStates }), regressors: lastValues(filter.fit, complete) }
  return { ...outcome, filter: { ...outcome.filter, lastPrice, beforeLast } }
})

/** Whether the last return that a filter has seen is the last of its fit, corrected or not. */
export const isAtEndOfFit = ({ fit, recent, lastDate }: Filter.Filter): boolean => {
  const fitted = fittedReturns(fit, REMEMBERED)
  return (
    (lastDate === null || fit.data.lastDate === null || lastDate.startsWith(fit.data.lastDate)) &&
    recent.slice(0, -1).every((value, t) => Math.abs(value - fitted[t]) <= 1e-9 * Math.abs(value))
  )
}

/** Whether a row tells nothing but what the filter's last one did. */
export const repeatsLast = (filter: Filter.Filter, { returns, regressors, lastPrice }: PricedRows): boolean =>
  isSameReturn(returns[0], filter.recent[filter.recent.length - 1], lastPrice) &&
  Object.entries(lastRegressors(filter)).every(
    ([name, value]) => Math.abs((regressors?.[name]?.[0] ?? value) - value) <= 1e-9 * Math.abs(value)
  )

/** A fit keeps no state from before its last return, so its recursion runs again. Its factors stay as they were learnt. */
const replaceFitted = Effect.fnUntraced(function* (filter: Filter.Filter, row: PricedRows) {
  const { fit } = filter
  const given = { returns: row.returns, regressors: row.regressors, times: null }
  const complete = yield* withRegressors(fit, given)
  const factor = Factors.product(fit)?.subarray(-1)
  const variances = pickRegressors(fit.model.regressors ?? [], complete.regressors)
  const last = Factors.divide({ returns: row.returns, regressors: variances }, factor)
  const values = { ...complete.regressors, ...last.regressors }

  const bare = withoutFactor(fit)
  const { returns, regressors } = fittedSample(bare)
  const rerun = yield* Filter.run(atStart(Filter.from(bare)), {
    returns: returns.with(-1, last.returns[0]),
    regressors: Object.fromEntries(Object.entries(regressors).map(([name, x]) => [name, x.with(-1, values[name][0])]))
  })
  const warnings = [...newRowWarnings(filter, given)]
  return {
    means: Factors.scale(rerun.means.subarray(-1), factor),
    variances: Factors.scale(rerun.variances.subarray(-1), factor, 2),
    residuals: rerun.residuals.subarray(-1),
    filter: {
      ...Struct.omit(filter, "warnings"),
      state: rerun.filter.state,
      recent: filter.recent.with(-1, row.returns[0]),
      lastPrice: row.lastPrice,
      beforeLast: { regressors: lastValues(fit, complete) },
      ...(warnings.length > 0 && { warnings })
    }
  }
})

const rewound = (filter: Filter.Filter, state: Recursion.State, { lastPrice, dates }: PricedRows): Filter.Filter => {
  const { time } = lastPrice.previous
  const { factorStates } = filter.beforeLast ?? {}
  return {
    ...Struct.omit(filter, "factorStates"),
    ...(factorStates && { factorStates }),
    state,
    recent: filter.recent.slice(0, -1),
    lastDate: time === undefined ? null : toDate(time, dates?.intraday)
  }
}

/** `runPriced` on a row that takes the place of the last. Undefined if the filter cannot go back. */
export const replaceLast = (filter: Filter.Filter, row: PricedRows): Run | undefined => {
  const state = filter.beforeLast?.state
  if (state === undefined && !isAtEndOfFit(filter)) return undefined
  const run: Run = state ? runPriced(rewound(filter, state, row), row) : replaceFitted(filter, row)
  // The origin stays where it is, and so do the values that are known of the periods after it.
  const known = knownAfterRows(filter, { coming: row.coming })
  return Effect.map(run, (outcome) => ({ ...outcome, filter: { ...outcome.filter, ...known } }))
}
