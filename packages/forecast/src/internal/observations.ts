import { NonFiniteReturn } from "@effect-garch/estimators/Errors"
import * as Effect from "effect/Effect"
import { InvalidDates } from "../errors.js"

/** One date for each return: ISO strings such as `2024-01-02` or `2024-01-02 09:30`, or the dates of a file's `Series`. */
export type Dates = ReadonlyArray<string> | { readonly milliseconds: ArrayLike<number>; readonly intraday: boolean }

/** Returns, oldest first, alone or with their dates. A `Series` from `effect-garch/market-data` will do. */
export type Observations =
  ArrayLike<number> | { readonly returns: ArrayLike<number>; readonly dates?: Dates | null | undefined }

/** Dates that are known to be real and in order. */
export interface Times {
  readonly milliseconds: ArrayLike<number>
  readonly intraday: boolean
}

export interface Checked {
  readonly returns: Float64Array
  readonly times: Times | null
}

const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)Z?)?$/

/** The clock time as written, read as UTC. NaN for anything but a real ISO date. */
export const toMilliseconds = (date: string): number => {
  const [, day, time = "00:00"] = ISO.exec(date) ?? []
  const moment = new Date(`${day}T${time}Z`)
  // The parser takes 30 February for a day in March.
  return moment.toJSON()?.startsWith(day) ? moment.getTime() : Number.NaN
}

export const toDate = (milliseconds: number, withTime = false): string =>
  new Date(milliseconds)
    .toISOString()
    .slice(0, withTime ? 19 : 10)
    .replace("T", " ")

export const dateAt = (times: Times | null, index: number): string | null =>
  times && toDate(times.milliseconds[index], times.intraday)

export const checkDates = (
  dates: Dates | null | undefined,
  count: number
): Effect.Effect<Times | null, InvalidDates> => {
  if (dates === null || dates === undefined) return Effect.succeed(null)
  const times: Times =
    "milliseconds" in dates
      ? dates
      : { milliseconds: Float64Array.from(dates, toMilliseconds), intraday: dates.some((date) => date?.length > 10) }
  const { milliseconds } = times
  if (milliseconds.length !== count) {
    return new InvalidDates({ reason: `there are ${milliseconds.length} for ${count} returns` })
  }
  for (let t = 0; t < milliseconds.length; t++) {
    if (!(Math.abs(milliseconds[t]) < 8e15)) {
      return new InvalidDates({ reason: `the one at index ${t} is not a date such as 2024-01-02` })
    }
    if (milliseconds[t] <= milliseconds[t - 1]) {
      return new InvalidDates({ reason: `${dateAt(times, t)} does not come after ${dateAt(times, t - 1)}` })
    }
  }
  return Effect.succeed(times)
}

export const checkObservations = Effect.fnUntraced(function* (
  observations: Observations
): Effect.fn.Return<Checked, NonFiniteReturn | InvalidDates> {
  const { returns, dates } = "returns" in observations ? observations : { returns: observations, dates: null }
  for (let index = 0; index < returns.length; index++) {
    if (!Number.isFinite(returns[index])) return yield* new NonFiniteReturn({ index, value: String(returns[index]) })
  }
  return { returns: Float64Array.from(returns), times: yield* checkDates(dates, returns.length) }
})
