/** What every operation takes as its data, and the one check of it. */
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import type { Regressors } from "./regressors.js"

/** One date for each return: ISO strings such as `2024-01-02` or `2024-01-02 09:30`, or the dates of a file's `Series`. */
export type Dates = ReadonlyArray<string> | { readonly milliseconds: ArrayLike<number>; readonly intraday: boolean }

/** Returns, oldest first, alone or with their dates and regressors. A `Series` from `effect-garch/market-data` will do. */
export type Observations =
  | ArrayLike<number>
  | {
      readonly returns: ArrayLike<number>
      readonly dates?: Dates | null | undefined
      readonly regressors?: Regressors | undefined
    }

/** Dates that are known to be real and in order. */
export interface Times {
  readonly milliseconds: ArrayLike<number>
  readonly intraday: boolean
}

/** What the reader of a file says of the returns that it found there. */
export interface FileSource {
  readonly column: string | number
  readonly kind: "prices" | "returns"
  readonly differenced?: true | undefined
  readonly assumptions: ReadonlyArray<string>
  readonly warnings: ReadonlyArray<{ readonly _tag: string; readonly message: string }>
}

/** Returns, with any regressors. A model checks those that it names. */
export interface Sample {
  readonly returns: Float64Array
  readonly regressors?: Regressors | undefined
}

/** Rows `from` to `to` of a sample. */
export const slice = ({ returns, regressors }: Sample, from: number, to?: number) => ({
  returns: returns.subarray(from, to),
  ...(regressors && {
    regressors: Object.fromEntries(
      Object.entries(regressors).map(([name, values]) => [name, toFloats(values).subarray(from, to)])
    )
  })
})

const toFloats = (values: ArrayLike<number>): Float64Array =>
  values instanceof Float64Array ? values : Float64Array.from(values)

/** Observations whose returns are finite, and whose dates are real and in order. */
export interface Checked extends Sample {
  readonly times: Times | null
  /** Set if they were a file's `Series`. */
  readonly file?: FileSource | undefined
}

/** A return is NaN, infinite or not a number at all. */
export class NonFiniteReturn extends Schema.TaggedError<NonFiniteReturn>()("NonFiniteReturn", {
  index: Schema.Int,
  value: Schema.String
}) {
  override get message(): string {
    return `The value at index ${this.index} is ${this.value}, not a finite number. Remove or correct it.`
  }
}

/** Dates that are malformed, out of order, or not one for each return. */
export class InvalidDates extends Schema.TaggedError<InvalidDates>()("InvalidDates", { reason: Schema.String }) {
  override get message(): string {
    return `The dates are not valid: ${this.reason}.`
  }
}

/** How the check of what comes with the returns can fail. Bare returns add nothing to an operation's errors. */
export type ObservationsError<Given> = Given extends ArrayLike<number> ? never : InvalidDates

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
  if (!Array.isArray(dates) && !Predicate.hasProperty(dates, "milliseconds")) {
    return new InvalidDates({ reason: "they must be a list of dates such as 2024-01-02" })
  }
  const times: Times =
    "milliseconds" in dates
      ? dates
      : { milliseconds: Float64Array.from(dates, toMilliseconds), intraday: dates.some((date) => date?.length > 10) }
  const { milliseconds } = times
  if (milliseconds.length !== count) {
    return new InvalidDates({ reason: `there are ${milliseconds.length} for ${count} returns` })
  }
  // A file's times are those of its own clock, which shows an hour twice when summer time ends.
  const setBack = "milliseconds" in dates && dates.intraday ? 3_600_000 : 0
  for (let t = 0; t < milliseconds.length; t++) {
    if (!(Math.abs(milliseconds[t]) < 8e15)) {
      return new InvalidDates({ reason: `the one at index ${t} is not a date such as 2024-01-02` })
    }
    if (milliseconds[t] <= milliseconds[t - 1] - setBack) {
      return new InvalidDates({ reason: `${dateAt(times, t)} does not come after ${dateAt(times, t - 1)}` })
    }
  }
  return Effect.succeed(times)
}

const areFinite = (values: Float64Array): boolean => {
  for (let t = 0; t < values.length; t++) if (!Number.isFinite(values[t])) return false
  return true
}

/** The returns as a new array, or the first that is not a finite number. */
export const copyReturns = (returns: ArrayLike<number>): Float64Array | NonFiniteReturn => {
  if (returns instanceof Float64Array && areFinite(returns)) return returns.slice()
  const values = new Float64Array(returns?.length >>> 0)
  for (let index = 0; index < values.length; index++) {
    const value = returns[index]
    if (!Number.isFinite(value)) {
      const shown = typeof value === "number" || value == null ? String(value) : `of type ${typeof value}`
      return new NonFiniteReturn({ index, value: shown })
    }
    values[index] = value
  }
  return values
}

const isFromFile = (observations: unknown): observations is FileSource =>
  ["column", "kind", "assumptions", "warnings"].every((key) => Predicate.hasProperty(observations, key))

const check = (observations: Observations): Effect.Effect<Checked, NonFiniteReturn | InvalidDates> => {
  const given = Predicate.isObject(observations) && "returns" in observations ? observations : { returns: observations }
  const returns = copyReturns(given.returns)
  if (returns instanceof NonFiniteReturn) return returns
  const file = isFromFile(observations) ? observations : undefined
  return Effect.map(checkDates(given.dates, returns.length), (times) => ({
    returns,
    times,
    file,
    regressors: given.regressors
  }))
}

/** Checks and copies what an operation was given. */
export const checkObservations = <Given extends Observations>(observations: Given) =>
  Effect.suspend(() => check(observations)) as Effect.Effect<Checked, NonFiniteReturn | ObservationsError<Given>>
