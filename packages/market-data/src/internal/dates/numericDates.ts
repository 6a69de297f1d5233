/** Dates that are written as one number. */
import { best, share } from "../samples.js"
import { day, startOfDay } from "./calendar.js"

export interface NumericForm {
  readonly description: string
  /** Milliseconds since 1970, or NaN where the number is no date of this form. */
  readonly decode: (value: number) => number
  /** Whether ordinary quantities seldom look like this, so that it may be assumed in any column. */
  readonly distinctive: boolean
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

const packed = (description: string, distinctive: boolean, decode: NumericForm["decode"]): NumericForm => ({
  description,
  decode,
  distinctive
})

const packedForms = [
  packed("YYYYMMDD", true, packedDay),
  packed("YYYYMMDDhhmmss", true, packedDayAndTime),
  packed("YYYYMMDDhhmm", true, (value) => packedDayAndTime(value * 100)),
  packed("YYYYMMDDhh", true, (value) => packedDayAndTime(value * 1e4)),
  packed("YYYYMM", false, (value) => packedDay(Number.isInteger(value) ? value * 100 + 1 : 0)),
  packed("YYYY.MM", false, (value) =>
    /^\d{4}\.\d\d?$/.test(String(value)) ? packedDay(Math.round(value * 100) * 100 + 1) : Number.NaN
  ),
  packed("years", false, (value) => packedDay(Number.isInteger(value) ? value * 1e4 + 101 : 0))
]

/** Day 25,569 of a spreadsheet is 1 January 1970. */
export const serialDays: NumericForm = {
  description: "spreadsheet day numbers",
  decode: (value) => (value > 366 && value < 110_000 ? Math.round((value - 25_569) * (day / 1000)) * 1000 : Number.NaN),
  distinctive: false
}

const epochForms = ["seconds", "milliseconds", "microseconds", "nanoseconds"].map((unit, power) => ({
  description: `${unit} since 1970, in UTC`,
  decode: (value: number) => (Math.abs(value) < 5e9 * 1000 ** power ? (value * 1000) / 1000 ** power : Number.NaN),
  distinctive: true
}))

/** The unit, as an index into `epochForms`, under which a number is a moment after 1985. */
const recentUnit = (value: number): number =>
  [0, 1, 2, 3].findIndex((power) => value >= 5e8 * 1000 ** power && value < 5e9 * 1000 ** power)

/** Exchanges have changed their unit in the middle of a history. */
const mixedEpochs: NumericForm = {
  description: "times since 1970 in more than one unit, in UTC",
  decode: (value) => epochForms[recentUnit(value)]?.decode(value) ?? Number.NaN,
  distinctive: true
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
  if (large > 9_000 && fit(serialDays) >= 0.9 && share(values, (value) => value > 3000) >= 0.9) return serialDays
  return epochForms.find((_, power) => large >= 1e8 * 1000 ** power && large < 5e9 * 1000 ** power)
}
