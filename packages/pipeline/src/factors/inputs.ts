/** The options that give outside data to a model: when it is fitted, and again with new days. */
import { option } from "@effect-garch/support/declarations"
import { timingInWords } from "@effect-garch/time/Events"
import { DAY, type Dates, startOfDay, toDate } from "@effect-garch/time/Times"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"

/** A text such as `2024-02-01`, which may have a time, or a `Date`, which stands for its day in UTC. */
type Day = string | Date

/** Days, or records that may say whose event it is, and whether it comes `before` or `after` that day's close. */
export type Events = ReadonlyArray<
  Day | { readonly date: Day; readonly symbol?: string | null | undefined; readonly timing?: string | null | undefined }
>

/** Days, or records that have one, such as `readEvents` gives. */
export type Holidays = ReadonlyArray<Day | { readonly date: Day }>

/** An index's closes, in any units: as two lists, as records, or as the `Series` that was read from its file. */
export type ImpliedVolatility =
  | { readonly dates: Dates; readonly values: ArrayLike<number> }
  | ReadonlyArray<{ readonly date: Day; readonly value: number }>
  | {
      readonly dates: Dates | null
      readonly returns: ArrayLike<number>
      readonly kind: "prices" | "returns"
      readonly firstPriceTime?: number | undefined
      readonly lastPrice?: { readonly close: number } | undefined
    }

/** Days since 1970, or NaN for anything but a real date. */
export const dayOf = (date: unknown): number => {
  if (date instanceof Date) return Math.floor(date.getTime() / DAY)
  if (typeof date !== "string" || !/^\d{4}-\d\d-\d\d($|[T ]\d)/.test(date)) return Number.NaN
  return startOfDay(Number(date.slice(0, 4)), Number(date.slice(5, 7)), Number(date.slice(8, 10))) / DAY
}

const show = (value: unknown): string =>
  (typeof value === "number" ? String(value) : (JSON.stringify(value) ?? "nothing")).slice(0, 60)

const faultOfEvent = (event: unknown): string | undefined => {
  const { date, symbol, timing, ...others } =
    Predicate.isRecord(event) && !(event instanceof Date) ? event : { date: event }
  const [stray] = Object.keys(others)
  if (stray !== undefined) return `has the key ${show(stray)}, where an event has only a date, a symbol and a timing`
  if (Number.isNaN(dayOf(date))) return `has ${show(date)}, which is not a date such as 2024-02-01`
  if (symbol != null && typeof symbol !== "string") return `has the symbol ${show(symbol)}, which is not text`
  return timing && !timingInWords(String(timing)) ? `has the timing ${show(timing)}, not before or after` : undefined
}

const faultOfEvents = (given: unknown): string | undefined => {
  if (!Array.isArray(given))
    return "must be a list of dates, or of { date, symbol, timing }. To read a file, use readEvents"
  const index = given.findIndex((event) => faultOfEvent(event) !== undefined)
  return index < 0 ? undefined : `at index ${index} ${faultOfEvent(given[index])}`
}

export const daysIn = (holidays: ReadonlyArray<unknown>): Array<number> =>
  holidays.map((holiday) => dayOf(Predicate.hasProperty(holiday, "date") ? holiday.date : holiday))

const faultOfHolidays = (given: unknown): string | undefined => {
  if (!Array.isArray(given)) return "must be a list of dates. To read a file, use readEvents"
  const index = daysIn(given).findIndex(Number.isNaN)
  return index < 0 ? undefined : `at index ${index} has ${show(given[index])}, which is not a date such as 2024-02-01`
}

const daysOf = (dates: Dates): Array<number> =>
  "milliseconds" in dates ? Array.from(dates.milliseconds, (time) => Math.floor(time / DAY)) : dates.map(dayOf)

/** The days and closes of an index. Those of a series of prices follow from its last price and its changes. */
const closesOf = (given: ImpliedVolatility): { readonly days: Array<number>; readonly values: Array<number> } => {
  if ("length" in given) return { days: given.map((row) => dayOf(row?.date)), values: given.map((row) => row?.value) }
  const days = daysOf(given.dates ?? [])
  if ("values" in given) return { days, values: Array.from(given.values) }
  if (given.kind !== "prices") return { days, values: Array.from(given.returns) }
  const values = [given.lastPrice?.close ?? Number.NaN]
  for (let t = given.returns.length - 1; t >= 0; t--)
    values.push(values[values.length - 1] / Math.exp(given.returns[t] / 100))
  const { firstPriceTime } = given
  return firstPriceTime === undefined
    ? { days, values: values.reverse().slice(1) }
    : { days: [Math.floor(firstPriceTime / DAY), ...days], values: values.reverse() }
}

/** The closes in order of their days. Of several on one day, the last given is the close. */
export const sortedCloses = (given: ImpliedVolatility) => {
  const { days, values } = closesOf(given)
  const order = Array.from(days.keys())
    .sort((a, b) => days[a] - days[b])
    .filter((row, i, rows) => days[row] !== days[rows[i + 1]])
  return { days: order.map((row) => days[row]), values: order.map((row) => values[row]) }
}

/** The VIX has at most doubled from one close to the next, and percent and decimals are 100 apart. */
export const LARGEST_STEP = 8

const faultOfIndex = (given: unknown): string | undefined => {
  const hasList = (key: string) => Predicate.hasProperty(given, key) && Predicate.isObject(given[key])
  const hasDates =
    Predicate.hasProperty(given, "dates") &&
    (Array.isArray(given.dates) || Predicate.hasProperty(given.dates, "milliseconds"))
  if (!Array.isArray(given) && !(hasDates && (hasList("values") || hasList("returns")))) {
    return "must be { dates, values }, a list of { date, value }, or a series as it was read from a file"
  }
  const { days, values } = closesOf(given as ImpliedVolatility)
  if (days.length !== values.length || days.length === 0) return `has ${days.length} dates and ${values.length} values`
  const undated = days.findIndex(Number.isNaN)
  if (undated >= 0) return `has no date such as 2024-02-01 at index ${undated}`
  const wrong = values.findIndex((value) => !(Number.isFinite(value) && value > 0))
  if (wrong >= 0) {
    return `is ${show(values[wrong])} on ${toDate(days[wrong] * DAY)}, but must be the level of an index, above 0. Leave out the days without one`
  }
  const sorted = sortedCloses(given as ImpliedVolatility)
  const step = sorted.values.findIndex(
    (value, i, all) => Math.max(value / all[i - 1], all[i - 1] / value) > LARGEST_STEP
  )
  if (step < 0) return undefined
  const [from, to] = sorted.values.slice(step - 1, step + 1).map((value) => Number(value.toPrecision(4)))
  return `jumps from ${from} to ${to} on ${toDate(sorted.days[step] * DAY)}. Give every value in the same units`
}

/** Data that `findFault` checks in one pass, or "none", by which a backtest's rival leaves them out. */
const dataOrNone = <Data>(findFault: (given: unknown) => string | undefined, jsonSchema: object) =>
  Schema.declare((given): given is Data | "none" => given === "none" || findFault(given) === undefined, {
    message: ({ actual }) => ({ message: findFault(actual) ?? "", override: true }),
    jsonSchema: { anyOf: [jsonSchema, { const: "none" }] }
  })

const date = { type: "string", format: "date" }
const listOf = (items: object) => ({ type: "array", items })
const recordOf = (properties: object, required: ReadonlyArray<string>) => ({ type: "object", properties, required })

export const inputFields = {
  events: option(
    dataOrNone<Events>(
      faultOfEvents,
      listOf({ anyOf: [date, recordOf({ date, symbol: { type: "string" }, timing: { type: "string" } }, ["date"])] })
    ),
    { help: "Dates of scheduled announcements, such as earnings, with or without symbols and timings", file: true }
  ),
  impliedVolatility: option(
    dataOrNone<ImpliedVolatility>(
      faultOfIndex,
      recordOf({ dates: listOf(date), values: listOf({ type: "number" }) }, ["dates", "values"])
    ),
    { help: "An index such as the VIX, joined by date", file: true }
  ),
  holidays: option(dataOrNone<Holidays>(faultOfHolidays, listOf(date)), {
    help: "Days on which the market is closed, besides those learnt from the dates",
    file: true
  })
}

/** Outside data for a model that was fitted with them, such as the next quarter's dates or the latest VIX. */
export type Inputs = Schema.Struct.Type<typeof inputFields>
