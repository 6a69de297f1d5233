/** The values of same-day regressors after a forecast's origin. They are given, or those of a step, and never invented. */
import { perModel } from "@effect-garch/garch-model/perModel"
import type { Regressors } from "@effect-garch/garch-model/regressors"
import {
  type Coming,
  comingFor,
  isMeasured,
  lastOfStep,
  namesUnder,
  type SameDayNames,
  sameDayNames
} from "@effect-garch/garch-model/sameDay"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { mention } from "@effect-garch/support/mention"
import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import * as Schema from "effect/Schema"
import { InvalidRiskOption } from "./errors.js"
import type { RiskWarning } from "./RiskWarning.js"

/** What is known at an origin of each same-day regressor. */
export const Known = Schema.Record({
  key: Schema.String,
  value: Schema.Struct({
    /** Its values in the next periods. */
    coming: Schema.Array(Schema.Finite),
    /** Its last value, if it is a step: if it has changed exactly once. */
    step: Schema.optional(Schema.Finite)
  })
})
export type Known = typeof Known.Type

/** A filter will do. */
interface Origin {
  readonly fit: FitResult
  readonly sameDay?: Known | undefined
}

const quote = JSON.stringify

/** What is known after a fit's last return. */
export const knownAfterFit = ({ sameDayRegressors, coming }: FitResult): Pick<Origin, "sameDay"> | undefined =>
  sameDayRegressors && {
    sameDay: Record.map(sameDayRegressors, (values, name) => {
      const step = lastOfStep(values)
      return { coming: coming?.[name] ?? [], ...(step !== undefined && { step }) }
    })
  }

/** What is known after new rows. Values that were known stay, if the rows bore them out and bring none of their own. */
export const knownAfterRows = (
  { fit, sameDay }: Origin,
  rows: { readonly regressors?: Regressors | undefined; readonly coming?: Regressors | undefined }
): Pick<Origin, "sameDay"> | undefined =>
  sameDay && {
    sameDay: Record.map(sameDay, ({ coming, step }, name) => {
      const values = Array.from(rows.regressors?.[name] ?? [])
      const left = values.every((value, t) => value === coming[t]) ? coming.slice(values.length) : []
      const isStep = step !== undefined && values.every((value) => value === step)
      return { coming: comingFor(fit.model, rows.coming)?.[name] ?? left, ...(isStep && { step }) }
    })
  }

/** A regressor's next values. A step goes on at its last value, unless the known ones end it. Any others are NaN. */
const valuesAhead = ({ coming = [], step }: Partial<Known[string]> = {}, horizon: number): Float64Array => {
  const later = step !== undefined && coming.every((value) => value === step) ? step : Number.NaN
  return Float64Array.from({ length: horizon }, (_, period) => coming[period] ?? later)
}

/** The columns that a `Cursor` takes. */
export const columnsAhead = ({ fit, sameDay }: Origin, horizon: number): Array<Float64Array> =>
  sameDayNames(fit.model).map((name) => valuesAhead(sameDay?.[name], horizon))

/** The origin with these values in place of those that it knew. A single number holds for the whole horizon. */
export const withComing = <Given extends Origin>(
  origin: Given,
  given: Readonly<Record<string, number | ArrayLike<number>>> | undefined,
  horizon: number
): Given => {
  if (!origin.sameDay || !given) return origin
  const listOf = (values: number | ArrayLike<number>): Coming[string] =>
    typeof values === "number" ? Array.from({ length: horizon }, () => values) : Array.from(values)
  const sameDay = Record.map(origin.sameDay, (known, name) =>
    Object.hasOwn(given, name) ? { ...known, coming: listOf(given[name]) } : known
  )
  return { ...origin, sameDay }
}

/** Fails if the option `coming` names a regressor that none of the models has. */
export const checkComingNames = (given: object | undefined, origins: ReadonlyArray<Origin>) => {
  const known = [...new Set(origins.flatMap(({ fit }) => sameDayNames(fit.model)))]
  const stranger = Object.keys(given ?? {}).find((name) => !known.includes(name))
  if (stranger === undefined) return Effect.void
  const has = known.length > 0 ? `are ${known.map((name) => quote(name)).join(", ")}` : "are none"
  return new InvalidRiskOption({
    option: "coming",
    reason: `names ${quote(stranger)}, but the model's same-day regressors ${has}`
  })
}

/** Fails if some value within the horizon is not known. */
export const checkKnown = ({ fit, sameDay }: Origin, horizon: number): Effect.Effect<void, InvalidRiskOption> => {
  for (const name of sameDayNames(fit.model)) {
    const known = valuesAhead(sameDay?.[name], horizon).findIndex(Number.isNaN)
    if (known < 0) continue
    const has = known === 0 ? "none is known" : `only ${known} of ${horizon} ${known === 1 ? "is" : "are"} known`
    const shorter = known === 0 ? "" : `, or pass ${mention("horizon", known)}`
    const reason =
      `is needed: the model takes the value of ${quote(name)} in each period of the forecast, and ${has}. Give one ` +
      `value for each period or one for all, or put them in the file's rows after the last price${shorter}`
    return new InvalidRiskOption({ option: "coming", reason })
  }
  return Effect.void
}

const rangesOf = perModel(({ sameDayRegressors = {} }: FitResult) =>
  Object.entries(sameDayRegressors).map(([name, values]) => ({
    name,
    low: values.reduce((least, value) => Math.min(least, value)),
    high: values.reduce((most, value) => Math.max(most, value))
  }))
)

/** A value is far out when it passes the fitted range by this share of that range. */
const farOut = 0.5

/** About new or coming values that are far from any in the fit, as in other units. */
export function* rangeWarnings(
  fit: FitResult,
  valuesOf: (name: string) => ArrayLike<number> | undefined
): Generator<RiskWarning> {
  for (const { name, low, high } of rangesOf(fit)) {
    const margin = farOut * (high - low)
    const value = Array.from(valuesOf(name) ?? []).find((each) => each < low - margin || each > high + margin)
    if (value === undefined) continue
    const [shown, from, to] = [value, low, high].map((end) => Number(end.toPrecision(4)))
    const message = `The regressor ${quote(name)} is ${shown}, but was only from ${from} to ${to} in the fit, so its effect is an extrapolation. Check its units.`
    yield { _tag: "RegressorOutOfRange", message, value }
  }
}

/** What a forecast says of the values that it took. */
export function* comingWarnings({ fit, sameDay = {} }: Origin, horizon: number): Generator<RiskWarning> {
  for (const [name, { coming, step }] of Object.entries(sameDay)) {
    if (coming.length >= horizon) continue
    const message = `The regressor ${quote(name)} is a step, so the forecast keeps it at its last value, ${step}. For other values, pass ${mention("coming")}.`
    yield { _tag: "StepHeld", message, value: step, horizon: coming.length + 1 }
  }
  yield* rangeWarnings(fit, (name) => valuesAhead(sameDay[name], horizon))
}

/**
 * A backtest reads each period's values from the data, which for a later period may be more than was known. So it is
 * even for the next period, if a regressor of the mean is something measured, as the market's return is.
 */
export const lookAheadWarnings = (
  models: ReadonlyArray<SameDayNames>,
  horizon = 1,
  data?: Regressors
): Array<RiskWarning> => {
  const measured = (model: SameDayNames) =>
    namesUnder(model, "meanRegressor").filter((name) => !data || isMeasured(data[name]))
  const names = [...new Set(models.flatMap(horizon > 1 ? sameDayNames : measured))]
    .map((name) => quote(name))
    .join(", ")
  const message =
    horizon > 1
      ? `Each forecast takes ${names} as known for all its ${horizon} periods. That holds for a calendar. For anything else, such as the market's return, the backtest looks ahead.`
      : `Each forecast reads ${names} from the period that it forecasts. Unless that was known the period before, the backtest looks ahead, and its scores are better than any real forecast's. To use the last period's value, move the column down one row.`
  return names ? [{ _tag: "RegressorKnownAhead", message, horizon }] : []
}
