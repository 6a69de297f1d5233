/** Dates that are written as one number. */

import { DAY, startOfDay, weekdayOf } from "@effect-garch/time/Times"
import { spreadsheetEpochs } from "../cells/calendar.js"
import { best, share } from "../samples.js"

export interface NumericForm {
  readonly description: string
  /** Milliseconds since 1970, or NaN where the number is no date of this form. */
  readonly decode: (value: number) => number
  /** Whether ordinary quantities seldom look like this, so that it may be assumed in any column. */
  readonly distinctive?: boolean
  /** Set if the form itself says which zone it is in. */
  readonly zone?: string
}

const digitsAt = (value: number, place: number): number => Math.floor(value / place) % 100

/** Milliseconds since midnight of a time written HHMMSS, or NaN. */
export const packedTime = (value: number): number => {
  const [hours, minutes, seconds] = [Math.floor(value / 1e4), digitsAt(value, 100), value % 100]
  return value >= 0 && hours <= 24 && minutes < 60 && seconds < 60
    ? ((hours * 60 + minutes) * 60 + seconds) * 1000
    : Number.NaN
}

const packedDay = (value: number): number =>
  Number.isInteger(value) && value > 1600e4 && value < 2200e4
    ? startOfDay(Math.floor(value / 1e4), digitsAt(value, 100), value % 100)
    : Number.NaN

const packedDayAndTime = (value: number): number => packedDay(Math.floor(value / 1e6)) + packedTime(value % 1e6)

const packedForms: ReadonlyArray<NumericForm> = [
  { description: "YYYYMMDD", distinctive: true, decode: packedDay },
  { description: "YYYYMMDDhhmmss", distinctive: true, decode: packedDayAndTime },
  { description: "YYYYMMDDhhmm", distinctive: true, decode: (value) => packedDayAndTime(value * 100) },
  { description: "YYYYMMDDhh", distinctive: true, decode: (value) => packedDayAndTime(value * 1e4) },
  { description: "YYYYMM", decode: (value) => packedDay(Number.isInteger(value) ? value * 100 + 1 : 0) },
  {
    description: "YYYY.MM",
    decode: (value) => packedDay(/^\d{4}\.\d\d?$/.test(String(value)) ? Math.round(value * 100) * 100 + 1 : 0)
  },
  { description: "years", decode: (value) => packedDay(Number.isInteger(value) ? value * 1e4 + 101 : 0) }
]

/** Days counted so that 1 January 1970 is day `epoch`. */
const dayNumbers = (description: string, epoch: number): NumericForm => ({
  description,
  decode: (value) =>
    value - epoch > -62_000 && value > 366 && value - epoch < 84_000
      ? Math.round((value - epoch) * (DAY / 1000)) * 1000
      : Number.NaN
})

export const serialDays = dayNumbers("spreadsheet day numbers", spreadsheetEpochs[1900])
export const serialDays1904 = dayNumbers("spreadsheet day numbers, from 1904", spreadsheetEpochs[1904])

export const dayCounts = [
  serialDays,
  dayNumbers("days since 1970", 0),
  dayNumbers("days since 1960, as in SAS and Stata", 3653),
  dayNumbers("MATLAB day numbers", 719_529),
  dayNumbers("days since the year 1, as in Python", 719_163),
  dayNumbers("Julian days", 2_440_587.5)
]
/** Beyond this, a count of days is more likely to have another start. */
const latestLikely = Date.UTC(2050, 0)

/** The first count that fits, unless it puts trading on weekends and another does not. */
const dayCountOf = (values: ReadonlyArray<number>): NumericForm | undefined => {
  const shareOf = (test: (time: number) => boolean) => (form: NumericForm) =>
    share(values, (value) => test(form.decode(value)))
  const onWeekends = shareOf((time) => weekdayOf(time) % 6 === 0)
  const [usual, ...others] = dayCounts.filter((form) => shareOf(Number.isFinite)(form) >= 0.9)
  const isTradingCalendar = (form: NumericForm) =>
    onWeekends(form) === 0 && shareOf((time) => time < latestLikely)(form) === 1
  const mayBeShifted = usual && values.length >= 30 && onWeekends(usual) > 0.1 && onWeekends(usual) < 0.6
  return (mayBeShifted && others.find(isTradingCalendar)) || usual
}

const epochForms = ["seconds", "milliseconds", "microseconds", "nanoseconds"].map((unit, power) => ({
  description: `${unit} since 1970, in UTC`,
  decode: (value: number) => (Math.abs(value) < 5e9 * 1000 ** power ? (value * 1000) / 1000 ** power : Number.NaN),
  distinctive: true,
  zone: "UTC"
}))

/** The unit, as an index into `epochForms`, under which a number is a moment after 1985. */
const recentUnit = (value: number): number =>
  [0, 1, 2, 3].findIndex((power) => value >= 5e8 * 1000 ** power && value < 5e9 * 1000 ** power)

/** Exchanges have changed their unit in the middle of a history. */
const mixedEpochs: NumericForm = {
  description: "times since 1970 in more than one unit, in UTC",
  decode: (value) => epochForms[recentUnit(value)]?.decode(value) ?? Number.NaN,
  distinctive: true,
  zone: "UTC"
}

/** The form that a sample of a column has, if any. */
export const numericForm = (values: ReadonlyArray<number>): NumericForm | undefined => {
  const fit = (form: NumericForm) => share(values, (value) => !Number.isNaN(form.decode(value)))
  const packedForm = best(packedForms, fit)
  if (packedForm && fit(packedForm) >= 0.85) return packedForm
  const units = new Set(values.map(recentUnit))
  if (units.size > 1 && !units.has(-1)) return mixedEpochs
  const sizes = values.map(Math.abs).sort((a, b) => a - b)
  const large = sizes[Math.floor(0.9 * (sizes.length - 1))]
  const days = large > 9_000 && share(values, (value) => value > 3000) >= 0.9 ? dayCountOf(values) : undefined
  if (days) return days
  return epochForms.find((_, power) => large >= 1e8 * 1000 ** power && large < 5e9 * 1000 ** power)
}
