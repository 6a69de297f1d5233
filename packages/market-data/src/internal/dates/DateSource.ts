/** The columns that could hold the dates, and how to read each. */
import { isMissing, typeOf } from "../cells/cellType.js"
import type { Cell } from "../cells/Grid.js"
import { parseLoosely } from "../cells/numberText.js"
import { wordSet, wordsOf } from "../cells/words.js"
import { type Field, type Layout, runsOneWay } from "../layout/Layout.js"
import { best, share, spread } from "../samples.js"
import { dayCounts, type NumericForm, numericForm, packedTime, serialDays1904 } from "./numericDates.js"
import { cutDate, type Joined, namedClock, namedDate } from "./splitDates.js"

export interface DateSource {
  readonly field: Field
  readonly cell: (row: number) => Cell
  /** How to read the cells that are numbers. */
  readonly form?: NumericForm
  /** The times of day, where other columns hold them. */
  readonly clock?: Joined
  /** The order of the parts, where headers give it. */
  readonly order?: "ymd"
  /** The columns that make up the date, where there are several. */
  readonly parts?: ReadonlyArray<Field>
}

const clockNames = wordSet(
  "time hour stunde hhmmss hhmm zeit uhrzeit heure hora ora tijd czas время 时间 時間 時刻 시간"
)

export const sampleOf = ({ grid, start, end }: Layout, field: Field): Array<Cell> =>
  spread(start, end, 60)
    .map((row) => grid.cell(row, field.position))
    .filter((cell) => !isMissing(cell))

const numbersOf = (layout: Layout, field: Field) => sampleOf(layout, field).map(parseLoosely).filter(Number.isFinite)

/** Puts the separators back into 311219, 31122019, or 1130102 and 25670102 of other eras, to be read like any date. */
const separated = (cell: Cell): string =>
  String(cell)
    .replace(/^(1\d\d|25\d\d)(0\d|1[0-2])(\d\d)$/, "$1-$2-$3")
    .replace(/^\d{7}$/, "0$&")
    .replace(/^(\d\d)(\d\d)(\d\d|\d{4})$/, "$1-$2-$3")

/** Whether digits that are run together hold a month and a day, in any usual order. */
const isRunTogether = (cell: Cell): boolean => {
  if (!/^\d{6,8}$/.test(String(cell))) return false
  const [first, second, third] = separated(cell).split("-").map(Number)
  const isDay = (month: number, day: number) => month >= 1 && month <= 12 && day >= 1 && day <= 31
  return isDay(second, third) || isDay(second, first) || isDay(first, second)
}

/** `75-Jan` and `18-Jan-02` may start with a day or with a year. The year is what seldom changes from row to row. */
const namedMonth = /^(\d\d?)[-/ ](\p{L}{3,9})(?:[-/ ](\d\d?))?$/u

const withYearLast = (cell: Cell): string =>
  String(cell).replace(
    namedMonth,
    (_, year: string, month: string, day?: string) => `${day ? `${day}-` : ""}${month}-${year.padStart(2, "0")}`
  )

/** If a column's dates start with a two-digit year and a month's name, a function that moves the year to the end. */
const yearMover = ({ grid, start, end }: Layout, { position }: Field): typeof withYearLast | undefined => {
  const partsAt = (row: number) => namedMonth.exec(String(grid.cell(row, position)))
  const rows = spread(start, end - 1, 200)
  const steps = rows.flatMap((row) => {
    const [a, b] = [partsAt(row), partsAt(row + 1)]
    return a && b && typeOf(`${a[2]}-00`) === "date" ? [{ a, b }] : []
  })
  if (steps.length < 0.6 * rows.length || new Set(steps.map(({ a }) => a[2])).size < 2) return undefined
  // With a day, only it should move. Without one, the month does; and the number must move some time, unlike the 1 of 1-Jan, 1-Feb.
  const staysInYear =
    share(steps, ({ a, b }) => a[1] === b[1] && (a[3] ? a[2] === b[2] && a[3] !== b[3] : a[2] !== b[2])) > 0.6
  return staysInYear && steps.some(({ a }) => a[3] || a[1] !== steps[0].a[1]) ? withYearLast : undefined
}

export const sourceAt = (layout: Layout, field: Field): DateSource => {
  const cell = (row: number) => layout.grid.cell(row, field.position)
  const yearLast = field.type === "number" ? undefined : yearMover(layout, field)
  if (yearLast) return { field, cell: (row) => yearLast(cell(row)) }
  const form = numericForm(numbersOf(layout, field))
  const runTogether =
    (field.role === "date" || (field.position === 0 && layout.end - layout.start >= 20 && runsOneWay(layout, field))) &&
    (form === undefined || dayCounts.includes(form)) &&
    share(sampleOf(layout, field), isRunTogether) >= 0.9
  if (runTogether) return { field, cell: (row) => separated(cell(row)) }
  return { field, cell, form: layout.grid.from1904 && form && dayCounts.includes(form) ? serialDays1904 : form }
}

const isClock = (layout: Layout, field: Field): boolean =>
  field.type === "time" ||
  (field.type === "number" &&
    clockNames.has(wordsOf(field.title).join(" ")) &&
    share(numbersOf(layout, field), (value) => (value < 1 || Number.isInteger(value)) && packedTime(value) >= 0) >= 0.9)

/** A date in several columns. */
export const splitSource = (layout: Layout): DateSource | undefined => {
  const named = namedDate(layout)
  if (named) return { ...named, field: named.parts[0], order: "ymd" }
  const cut = layout.fields.some(({ type }) => type === "date") ? undefined : cutDate(layout)
  return cut && { ...cut, field: cut.parts[0] }
}

/** Without a header to say so, numbers are dates only if they run one way and leave something to be the series. */
const holdsNumericDates = (layout: Layout, { field, form, cell }: DateSource): boolean => {
  if (form === undefined) {
    const separable = share(spread(layout.start, layout.end, 20), (row) => typeOf(cell(row)) === "date") > 0.5
    return separable && !isClock(layout, field)
  }
  if (field.role === "date") return form.distinctive || !isClock(layout, field) || runsOneWay(layout, field)
  const leavesSeries = layout.fields.some((other) => other !== field && other.type === "number")
  // A few rising prices under a header of their own are not dates.
  const opensRows = field.position === 0 && (field.title === "" || layout.end - layout.start >= 20)
  return leavesSeries && (form.distinctive || opensRows) && runsOneWay(layout, field)
}

export const withClock = (layout: Layout, source: DateSource): DateSource => {
  const clocks = layout.fields.filter((field) => field !== source.field && isClock(layout, field))
  const nearest = best(clocks, (field) => -Math.abs(field.position - source.field.position - 0.5))
  const whole = nearest && { parts: [nearest], cell: (row: number) => layout.grid.cell(row, nearest.position) }
  return { ...source, clock: nearest?.type === "time" ? whole : (namedClock(layout) ?? whole) }
}

export const candidatesIn = (layout: Layout): Array<DateSource> => {
  const written = layout.fields.filter(
    (field) => field.type === "date" || (field.type === "text" && yearMover(layout, field))
  )
  const mayHoldDates = ({ type, role, position }: Field) =>
    type === "number" &&
    (role === "date" || (written.length === 0 && position < 20 && ["unknown", "counter"].includes(role)))
  const numeric = layout.fields.filter(mayHoldDates).map((field) => sourceAt(layout, field))
  const parts = splitSource(layout)
  return [
    ...written.map((field) => sourceAt(layout, field)),
    ...(parts ? [parts] : []),
    ...numeric.filter((source) => !parts?.parts?.includes(source.field) && holdsNumericDates(layout, source))
  ].sort((a, b) => a.field.position - b.field.position)
}
