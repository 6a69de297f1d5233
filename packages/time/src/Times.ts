/** The times of a series: milliseconds since 1970 on the data's own clock, which read as UTC give the time as written. */
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"

export const MINUTE = 60_000
export const HOUR = 60 * MINUTE
export const DAY = 24 * HOUR
export const WEEK = 7 * DAY

/** One date for each return: ISO strings such as `2024-01-02` or `2024-01-02 09:30`, or the dates of a file's `Series`. */
export type Dates = ReadonlyArray<string> | Times

/** Dates that are known to be real and in order. */
export interface Times {
  readonly milliseconds: ArrayLike<number>
  readonly intraday: boolean
  /** The milliseconds by which the clock is ahead of UTC at each time, where its zone is known. */
  readonly offsets?: ArrayLike<number> | undefined
}

/**
 * The dates are malformed, out of order, or not one for each return, or a seasonal model lacks the dates that it needs.
 * Give one ISO date for each return, oldest first.
 */
export class InvalidDates extends Schema.TaggedError<InvalidDates>()("InvalidDates", { reason: Schema.String }) {
  override get message(): string {
    return `The dates are not valid: ${this.reason}.`
  }
}

const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)Z?)?$/

/** The whole number that some characters spell, or NaN if one is no digit. */
const digitsAt = (text: string, from: number, to: number): number => {
  let value = 0
  for (let at = from; at < to; at++) {
    const digit = text.charCodeAt(at) - 48
    value = digit >= 0 && digit <= 9 ? 10 * value + digit : Number.NaN
  }
  return value
}

/** The clock time as written, read as UTC. NaN for anything but a real ISO date. */
export const toMilliseconds = (date: string): number => {
  // A day without a time is read here, since a fit's dates would otherwise take longer than the fit.
  if (typeof date === "string" && date.length === 10 && date[4] === "-" && date[7] === "-") {
    const start = startOfDay(digitsAt(date, 0, 4), digitsAt(date, 5, 7), digitsAt(date, 8, 10))
    if (!Number.isNaN(start)) return start
  }
  const match = ISO.exec(date)
  if (match === null) return Number.NaN
  const { 1: day, 2: time } = match
  const moment = new Date(time === undefined ? day : `${day}T${time}Z`)
  // The parser takes 30 February for a day in March.
  return moment.getUTCDate() === Number(day.slice(8)) ? moment.getTime() : Number.NaN
}

export const toDate = (milliseconds: number, withTime = false): string =>
  new Date(milliseconds)
    .toISOString()
    .slice(0, withTime ? 19 : 10)
    .replace("T", " ")

export const dateAt = (times: Times | null, index: number): string | null =>
  times && toDate(times.milliseconds[index], times.intraday)

/** Milliseconds since 1970 at the start of a day, or NaN where the calendar has no such day. */
export const startOfDay = (year: number, month: number, dayOfMonth: number): number => {
  if (year < 1000 || year > 9998 || month < 1 || month > 12 || dayOfMonth < 1) return Number.NaN
  const start = Date.UTC(year, month - 1, dayOfMonth)
  return dayOfMonth <= 28 || start < Date.UTC(year, month, 1) ? start : Number.NaN
}

export const weekdayNames = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ")

/** 0 for Sunday to 6 for Saturday. */
export const weekdayOf = (milliseconds: number): number => (((Math.floor(milliseconds / DAY) + 4) % 7) + 7) % 7

const toFloats = (values: ArrayLike<number>): Float64Array =>
  values instanceof Float64Array ? values : new Float64Array(values)

const readDates = (dates: ReadonlyArray<string>): Times => {
  const milliseconds = new Float64Array(dates.length)
  let intraday = false
  for (let t = 0; t < dates.length; t++) {
    milliseconds[t] = toMilliseconds(dates[t])
    if (dates[t]?.length > 10) intraday = true
  }
  return { milliseconds, intraday }
}

export const checkDates = (
  dates: Dates | null | undefined,
  count: number
): Effect.Effect<Times | null, InvalidDates> => {
  if (dates === null || dates === undefined) return Effect.succeed(null)
  if (
    !Array.isArray(dates) &&
    !(Predicate.hasProperty(dates, "milliseconds") && Predicate.isObject(dates.milliseconds))
  ) {
    return new InvalidDates({ reason: "they must be a list of dates such as 2024-01-02" })
  }
  const times = "milliseconds" in dates ? { ...dates, milliseconds: toFloats(dates.milliseconds) } : readDates(dates)
  const { milliseconds } = times
  if (milliseconds.length !== count) {
    return new InvalidDates({ reason: `there are ${milliseconds.length} for ${count} returns` })
  }
  // A file's times are those of its own clock, which shows an hour twice when summer time ends.
  const setBack = "milliseconds" in dates && dates.intraday ? HOUR : 0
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

export const within = (period: number, moment: number): number => moment - period * Math.floor(moment / period)

/** The times of rows `from` to `to`. */
export const sliceTimes = ({ milliseconds, intraday }: Times, from: number, to?: number) => ({
  milliseconds: toFloats(milliseconds).subarray(from, to),
  intraday
})

/** The time from each return to the next, shortest first. */
export const sortedSteps = ({ milliseconds }: Times): Float64Array =>
  Float64Array.from({ length: milliseconds.length - 1 }, (_, t) => milliseconds[t + 1] - milliseconds[t]).sort()

export const countDays = ({ milliseconds }: Times): number => {
  let days = 0
  for (let t = 0; t < milliseconds.length; t++) {
    if (Math.floor(milliseconds[t] / DAY) !== Math.floor(milliseconds[t - 1] / DAY)) days++
  }
  return days
}

/** Whether there are several returns a day. Daily data may carry a time too. */
export const isIntraday = (times: Times | null | undefined): times is Times =>
  times?.intraday === true && times.milliseconds.length >= 1.5 * countDays(times)
