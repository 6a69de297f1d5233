/** Which columns hold the dates. */
import * as Either from "effect/Either"
import { ColumnNotFound, UnreadableRows } from "../../errors.js"
import { isMissing, typeOf } from "../cells/cellType.js"
import { parseLoosely } from "../cells/numberText.js"
import { wordSet, wordsOf } from "../cells/words.js"
import type { Cell } from "../formats/Grid.js"
import { runsOneWay } from "../layout/counters.js"
import { type Field, type Layout, nameOf } from "../layout/Layout.js"
import { best, share, spread } from "../samples.js"
import { quote } from "../wording.js"
import { type NumericForm, numericForm, packedTime, serialDays } from "./numericDates.js"

export interface DateSource {
  readonly field: Field
  readonly cell: (row: number) => Cell
  /** How to read the cells that are numbers. */
  readonly form: NumericForm | undefined
  /** A column of times of day. */
  readonly clock: Field | undefined
}

const partNames = [
  wordSet("year yyyy yr jahr année año anno ano jaar rok"),
  wordSet("month mm mo monat mois mes mese maand miesiąc"),
  wordSet("day dd tag jour día giorno dag dzień")
]
const clockNames = wordSet("time hour stunde hhmmss hhmm zeit uhrzeit heure hora ora tijd czas время")

const isNamed = (field: Field, names: ReadonlySet<string>) => names.has(wordsOf(field.title).join(" "))

const sampleOf = ({ grid, start, end }: Layout, field: Field): Array<Cell> =>
  spread(start, end, 60)
    .map((row) => grid.cell(row, field.position))
    .filter((cell) => !isMissing(cell))

const numbersOf = (layout: Layout, field: Field) => sampleOf(layout, field).map(parseLoosely).filter(Number.isFinite)

/** Puts the separators back into 311219 or 31122019, so that the order of their parts is decided like any other. */
const separated = (cell: Cell): string =>
  String(cell)
    .replace(/^\d{7}$/, "0$&")
    .replace(/^(\d\d)(\d\d)(\d\d|\d{4})$/, "$1-$2-$3")

const sourceAt = (layout: Layout, field: Field): DateSource => {
  const cell = (row: number) => layout.grid.cell(row, field.position)
  const form = numericForm(numbersOf(layout, field))
  const runTogether =
    field.role === "date" &&
    (form === undefined || form === serialDays) &&
    share(sampleOf(layout, field), (value) => /^\d{6,8}$/.test(String(value))) >= 0.9
  return runTogether
    ? { field, cell: (row) => separated(cell(row)), form: undefined, clock: undefined }
    : { field, cell, form, clock: undefined }
}

const isClock = (layout: Layout, field: Field): boolean =>
  field.type === "time" ||
  (field.type === "number" &&
    isNamed(field, clockNames) &&
    share(numbersOf(layout, field), (value) => Number.isFinite(packedTime(value))) >= 0.9)

/** Year, month and perhaps day in columns of their own. */
const sourceFromParts = (layout: Layout): DateSource | undefined => {
  const [year, month, day] = partNames.map((names) => layout.fields.find((field) => isNamed(field, names)))
  if (year === undefined || month === undefined) return undefined
  const part = (row: number, field: Field | undefined) => (field ? layout.grid.cell(row, field.position) : 1)
  const cell = (row: number) => `${part(row, year)}-${part(row, month)}-${part(row, day)}`
  return { field: year, cell, form: undefined, clock: undefined }
}

/** Without a header to say so, numbers are dates only if they run one way and leave something to be the series. */
const holdsNumericDates = (layout: Layout, { field, form, cell }: DateSource): boolean => {
  if (form === undefined)
    return (
      share(spread(layout.start, layout.end, 20), (row) => typeOf(cell(row)) === "date") > 0.5 &&
      !isClock(layout, field)
    )
  if (field.role === "date") return form.distinctive || !isClock(layout, field) || runsOneWay(layout, field)
  const leavesSeries = layout.fields.some((other) => other !== field && other.type === "number")
  // A few rising prices under a header of their own are not dates.
  const opensRows = field.position === 0 && (field.title === "" || layout.end - layout.start >= 20)
  return leavesSeries && (form.distinctive || opensRows) && runsOneWay(layout, field)
}

const withClock = (layout: Layout, source: DateSource): DateSource => {
  const clocks = layout.fields.filter((field) => field !== source.field && isClock(layout, field))
  return { ...source, clock: best(clocks, (field) => -Math.abs(field.position - source.field.position - 0.5)) }
}

const candidatesIn = (layout: Layout): Array<DateSource> => {
  const written = layout.fields.filter((field) => field.type === "date")
  const mayHoldDates = ({ type, role, position }: Field) =>
    type === "number" &&
    (role === "date" || (written.length === 0 && position < 20 && ["unknown", "counter"].includes(role)))
  const numeric = layout.fields.filter(mayHoldDates).map((field) => sourceAt(layout, field))
  const parts = sourceFromParts(layout)
  return [
    ...written.map((field) => sourceAt(layout, field)),
    ...(parts ? [parts] : []),
    ...numeric.filter((source) => holdsNumericDates(layout, source))
  ].sort((a, b) => a.field.position - b.field.position)
}

/** Tables side by side each start with dates under the same header; other date columns, such as an expiry, do not. */
const startsBlock = (layout: Layout, main: DateSource, { field }: DateSource): boolean => {
  const stem = (title: string) => title.replace(/[\W\d_]+$/, "")
  const typeAt = (position: number) => layout.fields[position]?.type
  if (field.position <= main.field.position + 1 || typeAt(field.position + 1) !== "number") return false
  return stem(field.title) === stem(main.field.title) || typeAt(field.position - 1) === "missing"
}

const resemblesDates = (layout: Layout, field: Field): boolean => {
  const cells = sampleOf(layout, field).map(String)
  const sign = field.role === "date" ? /\d/ : /\b(19|20)\d\d\b/
  return new Set(cells).size > cells.length / 2 && share(cells, (cell) => sign.test(cell)) > 0.8
}

const detect = (layout: Layout): Either.Either<Array<DateSource>, UnreadableRows> => {
  const candidates = candidatesIn(layout)
  // Neighbouring rows tell a column of moments from one of days.
  const pairs = candidates.length > 1 ? spread(layout.start, layout.end - 1, 30).flatMap((row) => [row, row + 1]) : []
  const variety = ({ cell }: DateSource) => new Set(pairs.map(cell)).size
  const most = candidates.reduce((top, source) => Math.max(top, variety(source)), 0)
  const first = candidates.slice(0, 3).find((source) => candidates.some((other) => startsBlock(layout, source, other)))
  const main = first ?? candidates.find((source) => variety(source) >= 0.9 * most)
  if (main)
    return Either.right([withClock(layout, main), ...candidates.filter((other) => startsBlock(layout, main, other))])

  // Dates that are there but not understood could hide that the rows run backwards.
  const unread = layout.fields.find((field) => field.type === "text" && resemblesDates(layout, field))
  if (unread === undefined) return Either.right([])
  return Either.left(
    new UnreadableRows({
      rows: layout.end - layout.start,
      unit: layout.grid.unit,
      line: layout.grid.line(layout.start),
      reason: `${quote(layout.grid.cell(layout.start, unread.position))} in column ${quote(nameOf(unread))} is not a date`,
      remedy: "Write dates like 2020-01-31, or pass --date-column none if the rows run from oldest to newest"
    })
  )
}

/** The source of the dates, or one for each table where several stand side by side. None in an undated file. */
export const findDateSources = (
  layout: Layout,
  wanted: string | number | undefined
): Either.Either<Array<DateSource>, ColumnNotFound | UnreadableRows> => {
  if (wanted === undefined) return detect(layout)
  if (wanted === "none") return Either.right([])
  const text = String(wanted).trim().toLowerCase()
  const field =
    layout.fields.find(
      ({ name, title }) => typeof wanted === "string" && [name, title].some((label) => label.toLowerCase() === text)
    ) ?? layout.fields.find(({ position }) => String(position) === text)
  if (field) return Either.right([withClock(layout, sourceAt(layout, field))])
  return Either.left(new ColumnNotFound({ option: "dateColumn", column: wanted, columns: layout.fields.map(nameOf) }))
}
