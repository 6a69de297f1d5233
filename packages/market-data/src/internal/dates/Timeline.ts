/** The date and time of every row. */

import { mention } from "@effect-garch/support/mention"
import { DAY, startOfDay } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import { AmbiguousFormat } from "../../errors.js"
import type { DataWarning } from "../../Series.js"
import { parseClock, parseDate } from "../cells/dateText.js"
import { place } from "../cells/Grid.js"
import { parseLoosely } from "../cells/numberText.js"
import { offsetOnClock, type Zone, zoneOf } from "../cells/zones.js"
import { type Layout, nameOf } from "../layout/Layout.js"
import { forEachIndex, spread } from "../samples.js"
import { quote } from "../wording.js"
import type { DateSource } from "./DateSource.js"
import { type DateOrder, daysIn, eraOf, possibleOrders, undoSwaps } from "./dateOrder.js"
import { packedTime, serialDays } from "./numericDates.js"
import type { Joined } from "./splitDates.js"

export interface Timeline {
  readonly source: DateSource
  /** For each row of the grid, milliseconds since 1970 on the file's own clock; NaN where it has no readable date. */
  readonly times: Float64Array
  /** For each row, the milliseconds by which that clock is ahead of UTC; 0 where the file does not say. */
  readonly offsets: Int32Array
  /** How every row gives its zone: by an offset, or by a name, which leaves a repeated hour ambiguous. */
  readonly zoning: "offsets" | "names" | undefined
  readonly notes: ReadonlyArray<string>
  readonly warnings: ReadonlyArray<DataWarning>
}

const orderNames = { dmy: "day, month, year", mdy: "month, day, year", ymd: "year, month, day" }

/** The rows whose day waits for what only the whole column can tell. */
class Pending {
  length = 0
  readonly rows: Uint32Array
  private readonly fields: Int16Array

  constructor(capacity: number) {
    this.rows = new Uint32Array(capacity)
    this.fields = new Int16Array(3 * capacity)
  }

  add(row: number, fields: ReadonlyArray<number>): void {
    for (let i = 0; i < 3; i++) this.fields[3 * this.length + i] = fields[i]
    this.rows[this.length++] = row
  }

  get triples(): Int16Array {
    return this.fields.subarray(0, 3 * this.length)
  }

  addDaysTo(times: Float64Array, order: DateOrder): void {
    daysIn(this.triples, order).forEach((start, i) => {
      times[this.rows[i]] += start
    })
  }
}

/** Reads a column of times of day: `09:30`, 93000, 930, or a spreadsheet's fraction of a day. */
const clockReader = ({ start, end }: Layout, clock: Joined) => {
  const largest = Math.max(...spread(start, end, 200).map((row) => parseLoosely(clock.cell(row)) || 0))
  const toTime = (value: number) =>
    largest < 1
      ? Math.round(value * 86_400) * 1000
      : packedTime(value * (largest <= 24 ? 1e4 : largest <= 2400 ? 100 : 1))
  return (row: number) => {
    const cell = clock.cell(row)
    return parseClock(String(cell)) ?? { time: cell === "" ? 0 : toTime(parseLoosely(cell)), zone: "" }
  }
}

const chooseOrder = Effect.fnUntraced(function* (layout: Layout, source: DateSource, pending: Pending) {
  const choices = possibleOrders(pending.triples)
  if (choices.length === 1) return choices[0]
  const row = pending.rows[0]
  const reason = `The dates are ambiguous: nothing in the column tells the day from the month in ${quote(source.cell(row))} at ${place(layout.grid, row)}`
  return yield* new AmbiguousFormat({ reason, option: "dateOrder", choices: choices.toSorted() })
})

/** Years in which no market's history ends or starts: the calendar may be another, or the century. */
const doubtsOn = (times: Float64Array, twoDigitYears: boolean): Array<DataWarning> => {
  const ends = [times.find(Number.isFinite), times.findLast(Number.isFinite)]
    .flatMap((time) => time ?? [])
    .sort((a, b) => a - b)
  const [first, last] = ends.map((time) => new Date(time).getUTCFullYear())
  const doubt = (cause: string) => [
    { _tag: "DoubtfulDates", message: `The dates were read as running from ${first} to ${last}. ${cause}.` } as const
  ]
  if (twoDigitYears && last < 1950)
    return doubt("Their two-digit years would lie in the future in this century; write four digits if that is meant")
  return last < 1600 || first > 2200
    ? doubt("If they are in another calendar, convert them: weekdays and gaps will be wrong")
    : []
}

/** The zone that a header such as `Gmt time` or `Date (UTC+8)` names. */
const headerZone = ({ field, clock }: DateSource): string => {
  const titles = [field, ...(clock?.parts ?? [])].map(({ title }) => title).join(" ")
  return /(?<![a-z])(?:UTC|GMT)(?![a-z])(?: ?[-+]\d\d?(?::?\d\d)?)?/i.exec(titles)?.[0] ?? ""
}

/** The offsets of the rows, given the zone that each names and the one for those that name none. */
const offsetsIn = (times: Float64Array, named: ReadonlyArray<string | undefined>, usual: string) => {
  const offsets = new Int32Array(times.length)
  const zones = new Map<string, Zone | undefined>()
  times.forEach((time, row) => {
    if (Number.isNaN(time)) return
    const name = named[row] ?? usual
    if (!zones.has(name)) zones.set(name, zoneOf(name))
    const zone = zones.get(name)
    if (zone) offsets[row] = offsetOnClock(zone, time)
  })
  const found = [...zones.values()]
  if (found.includes(undefined)) return { offsets, zoning: undefined }
  return { offsets, zoning: found.every((zone) => zone?.isFixed) ? "offsets" : "names" } as const
}

export const readTimeline = Effect.fnUntraced(function* (
  layout: Layout,
  source: DateSource,
  given: DateOrder | undefined
) {
  const { start, end } = layout
  const times = new Float64Array(end).fill(Number.NaN)
  const zones: Array<string> = []
  const unordered = new Pending(end)
  const shortYears = new Pending(end)
  const clockAt = source.clock && clockReader(layout, source.clock)
  const { form, field } = source
  const sample = form
    ? []
    : [start, start + 1, ...spread(start, end, 60), end - 2, end - 1].filter((row) => row >= start && row < end)
  const era = eraOf([...new Set(sample)].flatMap((row) => parseDate(String(source.cell(row))) ?? []))
  let twoDigitYears = false

  const readDate = (row: number): void => {
    const cell = source.cell(row)
    const number = form || typeof cell === "number" ? parseLoosely(cell) : Number.NaN
    const parts = typeof cell === "string" && Number.isNaN(number) ? parseDate(cell) : undefined
    if (parts === undefined) {
      times[row] = (form ?? serialDays).decode(number)
      return
    }
    const { fields, settled } = era ? era.toGregorian(parts) : parts
    twoDigitYears ||= fields[0] < 100 && (settled || fields[2] < 100)
    if (parts.zone) zones[row] = parts.zone
    times[row] = parts.time
    if (!settled) unordered.add(row, fields)
    else if (fields[0] < 100) shortYears.add(row, fields)
    else times[row] += startOfDay(fields[0], fields[1], fields[2])
  }
  yield* forEachIndex(end - start, (i) => readDate(start + i))

  const order =
    unordered.length === 0 ? undefined : (source.order ?? given ?? (yield* chooseOrder(layout, source, unordered)))
  if (order) unordered.addDaysTo(times, order)
  shortYears.addDaysTo(times, "ymd")
  if (clockAt) {
    yield* forEachIndex(end - start, (i) => {
      if (times[start + i] % DAY !== 0) return
      const clock = clockAt(start + i)
      times[start + i] += clock.time
      if (clock.zone) zones[start + i] = clock.zone
    })
  }

  const mended = given ? undefined : undoSwaps(times)
  const column = `column ${quote(nameOf(field))}`
  const rivals = layout.fields.some((other) => other !== field && other.type === "date")
  const notes = [
    ...(order ? [`Read the dates as ${orderNames[order]}.`] : []),
    ...(era ? [`Read the years as those of ${era.name}.`] : []),
    ...(mended
      ? ["Exchanged day and month in the dates where both are at most 12: only then are the rows in order."]
      : []),
    ...(form ? [`Read the dates in ${column} as ${form.description}.`] : []),
    ...(rivals && !form ? [`Took the dates from ${column} (see ${mention("dateColumn")}).`] : [])
  ]
  const timeline: Timeline = {
    source,
    times: mended ?? times,
    ...offsetsIn(mended ?? times, zones, form?.zone ?? headerZone(source)),
    notes,
    warnings: doubtsOn(times, twoDigitYears)
  }
  return timeline
})
