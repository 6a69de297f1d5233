import { minimumLength } from "@effect-garch/estimators/Series"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import { checkObservations, type Observations, type Sample, slice } from "@effect-garch/garch-model/Observations"
import { toParameters } from "@effect-garch/inference/Coefficient"
import { calendarIn, withTimes } from "@effect-garch/pipeline/calendar"
import * as Factors from "@effect-garch/pipeline/Factors"
import type { InvalidConfig } from "@effect-garch/pipeline/FitConfig"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import type { Inputs } from "@effect-garch/pipeline/factors/inputs"
import { fittedRegressors, fittedReturns } from "@effect-garch/pipeline/fittedSample"
import { Warning } from "@effect-garch/pipeline/Warning"
import type { Named } from "@effect-garch/support/Named"
import { sumOf } from "@effect-garch/support/vectors"
import { rateOfTimes } from "@effect-garch/time/Calendar"
import { dateAt, sliceTimes } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import * as Struct from "effect/Struct"
import { CannotResume, UnitsMismatch } from "./errors.js"
import * as Filter from "./Filter.js"
import { ENOUGH_DATES, newRowWarnings, withRegressors } from "./internal/filter/newRows.js"
import { REMEMBERED, typicalSize } from "./internal/filter/overlap.js"
import { place } from "./internal/placement.js"
import { withInputs } from "./internal/withInputs.js"
import { atStart, runPriced } from "./lastBar.js"

/** What `resume` did with the returns that it was given. */
export const Update = Schema.Struct({
  /** Whether the recursion carried on from the model's state, or started afresh on these returns. */
  action: Schema.Literal("continued", "restarted"),
  /** How many were left out because the model had seen them. */
  skipped: Schema.Int,
  /** The rest, each with its variance as known just before it. */
  applied: Schema.Array(
    Schema.Struct({
      date: Schema.NullOr(Schema.String),
      realized: Schema.Finite,
      variance: Schema.Finite,
      /** Under an ARMA mean only. */
      mean: Schema.optional(Schema.Finite)
    })
  ),
  warnings: Schema.Array(Warning)
})
export type Update = Named<typeof Update.Type>

/** Percent and decimals are 100 apart, while calm and crisis are seldom 10 apart. */
const OTHER_UNITS = 20

const checkUnits = (
  filter: Filter.Filter,
  returns: Float64Array,
  typical: number
): Effect.Effect<Array<Warning>, UnitsMismatch> => {
  const { size, count } = typicalSize(returns)
  const isNear = (usual: number): boolean => size < OTHER_UNITS * usual && usual < OTHER_UNITS * size
  const lately = typicalSize(Float64Array.from(filter.recent)).size
  if (count === 0 || isNear(typical) || isNear(lately)) return Effect.succeed([])
  if (count >= 5) return new UnitsMismatch({ ratio: Math.min(size / typical, Number.MAX_VALUE) })
  const message = `The new returns are far ${size > typical ? "larger" : "smaller"} than usual. Check that they are in the model's units.`
  return Effect.succeed([{ _tag: "DoubtfulUnits", message, count }])
}

/** A regressor in other units would scale the variance by as much, and nothing else would show it. */
const checkRegressorUnits = (fit: FitResult, fresh: Sample): Array<Warning> =>
  Object.entries(fittedRegressors(fit)).flatMap(([name, fitted]) => {
    const { size, count } = typicalSize(Float64Array.from(fresh.regressors?.[name] ?? []))
    const isNear = (usual: number): boolean => Math.max(size / usual, usual / size) < 2 * OTHER_UNITS
    if (count === 0 || [fitted, fitted.subarray(-REMEMBERED)].some((values) => isNear(typicalSize(values).size)))
      return []
    const message = `The new values of ${JSON.stringify(name)} are far from those that the model was fitted to. Check that they are in the same units.`
    return [{ _tag: "DoubtfulUnits", message, count }]
  })

/** Where no overlap shows that the returns are the model's own series, the name of their column is the only evidence. */
const checkColumn = ({ data }: FitResult, observations: Observations): Array<Warning> => {
  const found = Predicate.hasProperty(observations, "column") ? observations.column : null
  if (typeof found !== "string" || typeof data.column !== "string") return []
  if (found.toLowerCase() === data.column.toLowerCase()) return []
  const message = `The model was fitted to "${data.column}", but these returns come from "${found}", and nothing shows that they are the same series.`
  return [{ _tag: "OtherColumn", message }]
}

/** The filter before any return, and what is left of that arbitrary start after `count` of them. */
const restarted = (filter: Filter.Filter, count: number) => {
  const parameters = toParameters(filter.fit.parameters)
  const memory = Math.max(Math.abs(sumOf(parameters.beta)), parameters.rho ?? 0) ** count
  const message = `After only ${count} returns, the starting value still has a weight of about ${Math.round(100 * memory)}% in the variance.`
  return {
    start: atStart(filter),
    warnings: memory > 0.01 ? [{ _tag: "ShortRestart", message, count, value: memory }] : []
  }
}

/** Each new return, with what the model expected of it. */
export const appliedIn = (
  { model }: FitResult,
  returns: Float64Array,
  { means, variances }: { readonly means: Float64Array; readonly variances: Float64Array },
  dateOf: (index: number) => string | null
): Update["applied"] => {
  const meanMoves = !MeanModel.isConstant(MeanModel.of(model))
  return Array.from(returns, (realized, t) => ({
    date: dateOf(t),
    realized,
    variance: variances[t],
    ...(meanMoves && { mean: means[t] })
  }))
}

type Resumed = { readonly filter: Filter.Filter; readonly update: Update }
type ResumeError = Filter.FilterError | UnitsMismatch | CannotResume

/** What `resume` gives, and the standardised residual of each return that was applied. */
export const catchUp = Effect.fnUntraced(function* (
  model: FitResult | Filter.Filter,
  observations: Observations
): Effect.fn.Return<Resumed & { readonly residuals: Float64Array }, ResumeError> {
  const before = Filter.from(model)
  const given = yield* checkObservations(observations)
  const { returns, times } = given
  if (returns.length === 0)
    return {
      filter: before,
      residuals: returns,
      update: { action: "continued", skipped: 0, applied: [], warnings: [] }
    }
  const data = yield* withRegressors(before.fit, given)
  const typical = typicalSize(fittedReturns(before.fit)).size
  const placement = place(before, { returns, times }, typical)
  const skipped = "seen" in placement ? placement.seen : 0
  const fresh = slice(data, skipped)
  // An overlap that agrees proves the units.
  const warnings = skipped > 0 ? [] : yield* checkUnits(before, returns, typical)
  if (skipped === 0) warnings.push(...checkColumn(before.fit, observations))
  const newRows = {
    ...given,
    returns: fresh.returns,
    regressors: slice(given, skipped).regressors,
    times: times && sliceTimes(times, skipped)
  }
  warnings.push(...newRowWarnings(before, newRows))
  const periodsPerYear = (times && returns.length >= ENOUGH_DATES && rateOfTimes(times)) || before.periodsPerYear
  let start = before
  if ("restart" in placement) {
    if (returns.length < minimumLength) {
      return yield* new CannotResume({ reason: placement.restart.message, needed: minimumLength })
    }
    const afresh = restarted(before, returns.length)
    start = afresh.start
    warnings.push(placement.restart, ...afresh.warnings)
  } else if (placement.warning) warnings.push(placement.warning)

  // Only factors need the dates again.
  const dates = Factors.of(before.fit.model).length > 0 ? newRows.times : null
  const { lastPrice } = given
  const rows = { ...fresh, dates, coming: given.coming }
  const outcome = yield* lastPrice && fresh.returns.length > 0
    ? runPriced(start, { ...rows, lastPrice })
    : Filter.run(start, rows)
  const { residuals, filter } = outcome
  warnings.push(...checkRegressorUnits(before.fit, fresh))
  const applied = appliedIn(before.fit, fresh.returns, outcome, (t) => dateAt(times, skipped + t))
  return {
    filter: {
      ...Struct.omit(filter, "warnings"),
      ...withTimes(calendarIn(before), times, periodsPerYear),
      ...(lastPrice && { lastPrice }),
      periodsPerYear,
      lastDate: dateAt(times, returns.length - 1) ?? filter.lastDate
    },
    residuals,
    update: { action: "restart" in placement ? "restarted" : "continued", skipped, applied, warnings }
  }
})

/**
 * Brings a model up to date with returns that may continue, overlap or contain those it has seen. No return is counted
 * twice: the overlap is found by date, or by value where there are no dates. Returns that differ from the model's, or
 * end earlier, restart the recursion under the same parameters, with a warning.
 * `inputs` gives the model further events or closes of its index first, and may come with no returns.
 */
export function resume(
  model: FitResult | Filter.Filter,
  observations: Observations,
  inputs: Inputs
): Effect.Effect<Resumed, ResumeError | InvalidConfig>
export function resume(
  model: FitResult | Filter.Filter,
  observations: Observations
): Effect.Effect<Resumed, ResumeError>
export function resume(model: FitResult | Filter.Filter, observations: Observations, inputs?: Inputs) {
  return Effect.gen(function* () {
    // `Effect.forEach` and the like pass an index here.
    const start = Predicate.isObject(inputs)
      ? yield* withInputs(Filter.from(model), inputs, Factors.namesIn(observations))
      : model
    const { filter, update } = yield* catchUp(start, observations)
    return { filter, update }
  }).pipe(Effect.withSpan("resume"))
}
