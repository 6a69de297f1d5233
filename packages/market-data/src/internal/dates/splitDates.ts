/** Dates and times whose parts stand in columns of their own. */

import { isoText } from "../cells/calendar.js"
import { typeOf } from "../cells/cellType.js"
import { type Cell, cellsOf } from "../cells/Grid.js"
import { wordSet, wordsOf } from "../cells/words.js"
import type { Field, Layout } from "../layout/Layout.js"
import { share, spread } from "../samples.js"

/** Several columns that are read as one. */
export interface Joined {
  readonly parts: ReadonlyArray<Field>
  readonly cell: (row: number) => Cell
}

const names = {
  year: wordSet("year years yyyy yy yr y jahr année año anno ano jaar rok år год 年 年份 年度 년 연도 년도"),
  quarter: wordSet("quarter qtr q quartal trimestre"),
  month: wordSet("month mon mth mnth mm mo m monat mois mes mês mese maand miesiąc månad месяц 月 月份 월"),
  day: wordSet("day dd dy d dom mday dayofmonth tag jour día giorno dag dzień день 日 일"),
  dayOfYear: wordSet("doy yday dayofyear"),
  hour: wordSet("hour hours hh hr h stunde heure hora ora uur час 时 時 시"),
  minute: wordSet("minute minutes min mins mi mn minuto minuut 分 분"),
  second: wordSet("second seconds sec secs ss sekunde seconde 秒 초")
}

/** The column of a part. Y, M and D are tickers too, but prices have fractions. */
const partIn = ({ fields }: Layout, part: keyof typeof names): Field | undefined =>
  fields.find(
    ({ title, type, fractional }) => !fractional && type !== "missing" && names[part].has(wordsOf(title).join(""))
  )

/** Two digits at least, and without the `.0` that a data frame gives a whole number. */
const digitsAt = ({ grid }: Layout, row: number, field: Field | undefined, otherwise = "00"): string =>
  field ? String(grid.cell(row, field.position)).replace(/\.0+$/, "").padStart(2, "0") : otherwise

/** A year with a quarter, a month, a month and a day, or a day of the year, as their headers say. */
export const namedDate = (layout: Layout): Joined | undefined => {
  const [year, quarter, month, day] = (["year", "quarter", "month", "day"] as const).map((part) => partIn(layout, part))
  const dayOfYear = month ? undefined : partIn(layout, "dayOfYear")
  if (year && dayOfYear) {
    const numberAt = (row: number, field: Field) => Number(digitsAt(layout, row, field))
    return {
      parts: [year, dayOfYear],
      cell: (row) => isoText(Date.UTC(numberAt(row, year), 0, numberAt(row, dayOfYear) || Number.NaN))
    }
  }
  if (year === undefined || (month ?? quarter) === undefined) return undefined
  const at = (row: number, field: Field | undefined) => digitsAt(layout, row, field, "01")
  const cell = (row: number) =>
    month ? `${at(row, year)}-${at(row, month)}-${at(row, day)}` : `${at(row, year)}Q${at(row, quarter).slice(-1)}`
  const holdsDates = share(spread(layout.start, layout.end, 20), (row) => typeOf(cell(row)) === "date") > 0.5
  return holdsDates ? { parts: [year, quarter, month, day].filter((field) => field !== undefined), cell } : undefined
}

/** An hour, and perhaps minutes and seconds. */
export const namedClock = (layout: Layout): Joined | undefined => {
  const parts = (["hour", "minute", "second"] as const).map((part) => partIn(layout, part))
  const cell = (row: number) => parts.map((field) => digitsAt(layout, row, field)).join(":")
  const holdsTimes =
    parts[0] && share(spread(layout.start, layout.end, 20), (row) => typeOf(cell(row)) === "time") > 0.9
  return holdsTimes ? { parts: parts.filter((field) => field !== undefined), cell } : undefined
}

/** A date such as `31 Jan 2024` or `2024 1 31` in the first three columns, whatever their headers. */
export const cutDate = ({ grid, fields, start, end }: Layout): Joined | undefined => {
  const parts = fields.slice(0, 3)
  if (fields.length < 4 || parts.some(({ fractional }) => fractional)) return undefined
  const cell = (row: number) => cellsOf(grid, row, 3).join(" ")
  const isDate = (row: number) => /\b(19|20)\d\d\b/.test(cell(row)) && typeOf(cell(row)) === "date"
  return share(spread(start, end, 20), isDate) > 0.9 ? { parts, cell } : undefined
}
