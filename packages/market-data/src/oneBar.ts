/** The reader's rules for a bar that comes alone. They are not public. */
import { startOfDay } from "@effect-garch/time/Times"
import { localDayOf } from "./internal/cells/calendar.js"
import { parseDate } from "./internal/cells/dateText.js"
import { type Moment, offsetOnClock, zoneOf } from "./internal/cells/zones.js"
import { daysIn } from "./internal/dates/dateOrder.js"
import { numericForm } from "./internal/dates/numericDates.js"

export { type Moment, textOf, zoneOf } from "./internal/cells/zones.js"
export { judgeJump } from "./internal/series/jumps.js"
export { measureBar } from "./internal/series/range.js"

const fromNumber = (date: number): Moment | undefined => {
  // Milliseconds since 1985 can be nothing else, and a feed sends many.
  if (date >= 5e11 && date < 5e12) return { time: date, offset: 0 }
  const form = numericForm([date])
  return form?.distinctive ? { time: form.decode(date), offset: form.zone ? 0 : undefined } : undefined
}

const fromText = (date: string): Moment | undefined => {
  const parts = parseDate(date)
  if (parts === undefined) return /^\d+$/.test(date) ? fromNumber(Number(date)) : undefined
  const { fields, settled } = parts
  // One date cannot tell 03/04/2024 from 04/03/2024, nor 10/11/12 from anything.
  const days = settled
    ? [startOfDay(...fields)]
    : [...new Set((["dmy", "mdy"] as const).map((order) => daysIn(Int16Array.from(fields), order)[0]))]
  const possible = days.filter(Number.isFinite)
  if (possible.length !== 1 || (!settled && fields[2] < 100)) return undefined
  const time = possible[0] + parts.time
  const zone = zoneOf(parts.zone)
  return { time, offset: zone && offsetOnClock(zone, time) }
}

/** Undefined if it is no date, or could be several. Among `days`, a `Date` at the machine's midnight is that day. */
export const momentOf = (date: unknown, days = false): Moment | undefined => {
  const given = (days && localDayOf(date)) || date
  if (typeof given === "string") return fromText(given.trim())
  const moment =
    given instanceof Date ? { time: given.getTime(), offset: 0 } : typeof given === "number" && fromNumber(given)
  return moment && moment.time < Date.UTC(10_000, 0) ? moment : undefined
}
