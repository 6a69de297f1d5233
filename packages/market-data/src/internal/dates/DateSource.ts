/** The columns that could hold the dates, and how to read each. */
import { isMissing, typeOf } from "../cells/cellType.js"
import { parseLoosely } from "../cells/numberText.js"
import { wordSet, wordsOf } from "../cells/words.js"
import { type Cell, cellsOf } from "../formats/Grid.js"
import { runsOneWay } from "../layout/counters.js"
import type { Field, Layout } from "../layout/Layout.js"
import { best, share, spread } from "../samples.js"
import { type NumericForm, numericForm, packedTime, serialDays } from "./numericDates.js"

export interface DateSource {
  readonly field: Field
  readonly cell: (row: number) => Cell
  /** How to read the cells that are numbers. */
  readonly form?: NumericForm
  /** A column of times of day. */
  readonly clock?: Field
  /** The columns that make up the date, where no header sets them apart from the series. */
  readonly parts?: ReadonlyArray<Field>
}

const partNames = [
  wordSet("year yyyy yr jahr année año anno ano jaar rok"),
  wordSet("month mm mo monat mois mes mese maand miesiąc"),
  wordSet("day dd tag jour día giorno dag dzień")
]
const clockNames = wordSet("time hour stunde hhmmss hhmm zeit uhrzeit heure hora ora tijd czas время")

const isNamed = (field: Field, names: ReadonlySet<string>) => names.has(wordsOf(field.title).join(" "))

export const sampleOf = ({ grid, start, end }: Layout, field: Field): Array<Cell> =>
  spread(start, end, 60)
    .map((row) => grid.cell(row, field.position))
    .filter((cell) => !isMissing(cell))

const numbersOf = (layout: Layout, field: Field) => sampleOf(layout, field).map(parseLoosely).filter(Number.isFinite)

/** Puts the separators back into 311219 or 31122019, so that the order of their parts is decided like any other. */
const separated = (cell: Cell): string =>
  String(cell)
    .replace(/^\d{7}$/, "0$&")
    .replace(/^(\d\d)(\d\d)(\d\d|\d{4})$/, "$1-$2-$3")

export const sourceAt = (layout: Layout, field: Field): DateSource => {
  const cell = (row: number) => layout.grid.cell(row, field.position)
  const form = numericForm(numbersOf(layout, field))
  const runTogether =
    field.role === "date" &&
    (form === undefined || form === serialDays) &&
    share(sampleOf(layout, field), (value) => /^\d{6,8}$/.test(String(value))) >= 0.9
  return runTogether ? { field, cell: (row) => separated(cell(row)) } : { field, cell, form }
}

const isClock = (layout: Layout, field: Field): boolean =>
  field.type === "time" ||
  (field.type === "number" &&
    isNamed(field, clockNames) &&
    share(numbersOf(layout, field), (value) => (value < 1 || Number.isInteger(value)) && packedTime(value) >= 0) >= 0.9)

/** Year, month and perhaps day in columns of their own, as their headers say. */
const namedParts = ({ grid, fields }: Layout): DateSource | undefined => {
  const [year, month, day] = partNames.map((names) => fields.find((field) => isNamed(field, names)))
  if (year === undefined || month === undefined) return undefined
  const part = (row: number, field: Field | undefined) => (field ? grid.cell(row, field.position) : 1)
  return { field: year, cell: (row) => `${part(row, year)}-${part(row, month)}-${part(row, day)}` }
}

/** A date such as `31 Jan 2024` that the separator has cut into the first three columns. */
const cutDate = ({ grid, fields, start, end }: Layout): DateSource | undefined => {
  const parts = fields.slice(0, 3)
  if (fields.length < 4 || parts.some(({ title }) => title !== "")) return undefined
  const cell = (row: number) => cellsOf(grid, row, 3).join(" ")
  const isDate = (row: number) => /\b(19|20)\d\d\b/.test(cell(row)) && typeOf(cell(row)) === "date"
  return share(spread(start, end, 20), isDate) > 0.9 ? { field: parts[0], parts, cell } : undefined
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
  return { ...source, clock: best(clocks, (field) => -Math.abs(field.position - source.field.position - 0.5)) }
}

export const candidatesIn = (layout: Layout): Array<DateSource> => {
  const written = layout.fields.filter((field) => field.type === "date")
  const mayHoldDates = ({ type, role, position }: Field) =>
    type === "number" &&
    (role === "date" || (written.length === 0 && position < 20 && ["unknown", "counter"].includes(role)))
  const numeric = layout.fields.filter(mayHoldDates).map((field) => sourceAt(layout, field))
  const parts = namedParts(layout) ?? (written.length === 0 ? cutDate(layout) : undefined)
  return [
    ...written.map((field) => sourceAt(layout, field)),
    ...(parts ? [parts] : []),
    ...numeric.filter((source) => holdsNumericDates(layout, source))
  ].sort((a, b) => a.field.position - b.field.position)
}
