/** What only a whole column can tell: whether 01/02/03 starts with the day, the month or the year, and the years' era. */

import { DAY, startOfDay } from "@effect-garch/time/Times"
import type { DateParts } from "../cells/dateText.js"
import { median, range, share, spread } from "../samples.js"

export type DateOrder = "dmy" | "mdy" | "ymd"

/** Where the year, the month and the day stand. */
const places = { dmy: [2, 1, 0], mdy: [2, 0, 1], ymd: [0, 1, 2] }

/** Dates as written, three numbers each. */
export type Triples = Int16Array

/**
 * The last two-digit year that belongs to this century. The years present form a run, perhaps across 99 to 00, that
 * ends before their widest gap. A run that would end after next year lies in the last century.
 */
const centuryPivot = (triples: Triples, place: number): number => {
  const present = new Set<number>()
  for (let at = place; at < triples.length; at += 3) if (triples[at] < 100) present.add(triples[at])
  const years = [...present].sort((a, b) => a - b)
  const gaps = years.map((year, i) => (years[i + 1] ?? years[0] + 100) - year)
  const widest = Math.max(...gaps)
  // A whole century has no gap, and ends with whichever end of the column has the smaller year.
  const latest =
    widest > 1 ? years[gaps.lastIndexOf(widest)] : Math.min(triples[place], triples[triples.length - 3 + place])
  return 2000 + latest > new Date().getUTCFullYear() + 1 && latest === years.at(-1) ? -1 : latest
}

/** The start of each day, under one order; NaN where there is no such day. */
export const daysIn = (triples: Triples, order: DateOrder): Float64Array => {
  const [yearAt, monthAt, dayAt] = places[order]
  const pivot = centuryPivot(triples, yearAt)
  return new Float64Array(triples.length / 3).map((_, i) => {
    const year = triples[3 * i + yearAt]
    const century = year >= 100 ? 0 : year <= pivot ? 2000 : 1900
    return startOfDay(century + year, triples[3 * i + monthAt], triples[3 * i + dayAt])
  })
}

/** Whether a sample is enough to rule an order out. */
const isHopeless = (triples: Triples, order: DateOrder): boolean => {
  const [, monthAt, dayAt] = places[order]
  return (
    share(spread(0, triples.length / 3, 100), (i) => triples[3 * i + monthAt] > 12 || triples[3 * i + dayAt] > 31) >
    0.45
  )
}

/** The share of steps from day to day that go the wrong way or are far longer than usual. */
const irregularity = (days: Float64Array): number => {
  const steps = range(1, Math.min(days.length, 200_000))
    .map((i) => days[i] - days[i - 1])
    .filter((step) => step !== 0 && !Number.isNaN(step))
  const usual = median(steps)
  return share(steps, (step) => step * usual < 0 || Math.abs(step) > 2 * Math.abs(usual) + 5 * DAY)
}

/**
 * The orders that the column allows: those under which the most dates exist, and of these the one that gives an even
 * calendar, if the others do not. More than one means that the column is ambiguous.
 */
export const possibleOrders = (triples: Triples): Array<DateOrder> => {
  const orders = (["dmy", "mdy", "ymd"] as const).filter((order) => !isHopeless(triples, order))
  if (orders.length < 2) return [orders[0] ?? "dmy"]
  const readings = orders.map((order) => {
    const days = daysIn(triples, order)
    return { order, days, impossible: days.reduce((sum, start) => sum + Number(Number.isNaN(start)), 0) }
  })
  const fewest = Math.min(...readings.map(({ impossible }) => impossible))
  // One mistyped date must not turn a column round, so near misses stay in the running.
  const close = readings.filter(({ impossible, days }) => impossible <= fewest + 0.02 * days.length)
  if (close.length === 1) return [close[0].order]
  const ranked = close
    .map((reading) => ({ ...reading, uneven: irregularity(reading.days) }))
    .sort((a, b) => a.uneven - b.uneven)
  const [first, second] = ranked
  if (first.uneven <= 0.05 && second.uneven > 2 * first.uneven) return [first.order]
  const valid = ranked.filter(({ impossible }) => impossible === fewest)
  const differs = ({ days }: (typeof valid)[number]) => days.some((start, i) => !Object.is(start, valid[0].days[i]))
  return valid.filter((reading, i) => i === 0 || differs(reading)).map(({ order }) => order)
}

const fewestTurns = 4

const exchanged = (time: number): number => {
  const date = new Date(time)
  if (!(date.getUTCDate() <= 12)) return time
  return Date.UTC(date.getUTCFullYear(), date.getUTCDate() - 1, date.getUTCMonth() + 1) + (((time % DAY) + DAY) % DAY)
}

/** How often the dates change direction by a day or more. */
const turns = (times: Float64Array): number => {
  let [count, direction, previous] = [0, 0, Number.NaN]
  for (let i = 0; i < times.length; i++) {
    if (Number.isNaN(times[i])) continue
    const step = Math.sign(Math.trunc((times[i] - previous) / DAY))
    if (step * direction < 0) count++
    direction = step || direction
    previous = times[i]
  }
  return count
}

/**
 * A spreadsheet in another locale exchanges day and month wherever both are at most 12, and leaves the other dates as
 * they were, so that the column jumps back and forth. These are the times with that undone, if it happened.
 */
export const undoSwaps = (times: Float64Array): Float64Array | undefined => {
  if (turns(times) < fewestTurns) return undefined
  const mended = times.map(exchanged)
  return turns(mended) === 0 ? mended : undefined
}

/** Years that are counted from another start than ours. Only a whole column can tell, and the months are the same. */
export interface Era {
  readonly name: string
  readonly toGregorian: (parts: DateParts) => DateParts
}

const isBuddhistYear = (field: number): boolean => field >= 2440 && field <= 2640

const buddhist: Era = {
  name: "the Buddhist era, in which 2567 is 2024",
  toGregorian: (parts) => {
    const [first, second, third] = parts.fields.map((field) => (isBuddhistYear(field) ? field - 543 : field))
    return { ...parts, fields: [first, second, third] }
  }
}

const republicOfChina: Era = {
  name: "the Republic of China, in which 113 is 2024",
  toGregorian: (parts) => {
    const [year, month, day] = parts.fields
    return year < 200 ? { ...parts, fields: [year + 1911, month, day], settled: true } : parts
  }
}

/** A spreadsheet takes the Republic's two-digit years for ours, and writes 99 as 1999. It leaves 100 and later alone. */
const republicInSpreadsheet: Era = {
  name: `${republicOfChina.name}, and 1999 as its year 99`,
  toGregorian: (parts) => {
    const [year, month, day] = parts.fields
    return republicOfChina.toGregorian({ ...parts, fields: [year % 1900, month, day] })
  }
}

export const eraOf = (sample: ReadonlyArray<DateParts>): Era | undefined => {
  if (share(sample, ({ fields }) => fields.some(isBuddhistYear)) > 0.9) return buddhist
  const years = sample.map(({ fields: [year] }) => year)
  if (years.filter((year) => year >= 100 && year < 200).length < 2) return undefined
  if (years.includes(1999) && years.includes(100) && years.every((year) => year < 2000)) return republicInSpreadsheet
  return share(years, (year) => year < 200) > 0.9 ? republicOfChina : undefined
}
