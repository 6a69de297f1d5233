/** Which columns hold the dates, and those that only look like dates, which could hide that the rows run backwards. */

import { mention } from "@effect-garch/support/mention"
import * as Either from "effect/Either"
import { ColumnNotFound, UnreadableRows } from "../../errors.js"
import type { DataWarning } from "../../Series.js"
import { parseLoosely } from "../cells/numberText.js"
import { type Field, type Layout, nameOf } from "../layout/Layout.js"
import { share, spread } from "../samples.js"
import { quote } from "../wording.js"
import { candidatesIn, type DateSource, sampleOf, sourceAt, splitSource, withClock } from "./DateSource.js"

/** Whether a column's cells mostly differ from one another, and mostly show a sign of dates. */
const resemblesDates = (layout: Layout, field: Field, sign: RegExp): boolean => {
  const cells = sampleOf(layout, field).map(String)
  return new Set(cells).size > cells.length / 2 && share(cells, (cell) => sign.test(cell)) > 0.8
}

/** In any calendar, most steps from one row to the next change one number, and the way it goes is the way time goes. */
const seemsNewestFirst = ({ grid, start, end }: Layout, { position }: Field): boolean => {
  const numbersAt = (row: number) => (String(grid.cell(row, position)).match(/\d+/g) ?? []).map(Number)
  const steps = spread(start, end - 1, 200).flatMap((row) => {
    const next = numbersAt(row + 1)
    const changes = numbersAt(row).flatMap((number, i) => next[i] - number || [])
    return changes.length === 1 ? changes : []
  })
  return share(steps, (step) => step < 0) > 0.5
}

/** Whether a first column of numbers only ever falls, as times in an unknown form do in a newest-first file. */
const countsDown = (layout: Layout, field: Field): boolean => {
  if (field.position > 0 || field.type !== "number" || layout.fields.length < 2) return false
  const values = sampleOf(layout, field).map(parseLoosely)
  return (
    values.length >= 20 && values[0] > values[values.length - 1] && !values.some((value, i) => value > values[i - 1])
  )
}

/** What to say of a table that is read without dates, by the user's choice or for want of any. */
export const undatedWarnings = (layout: Layout, chosen: boolean): Array<DataWarning> => {
  const isText = (field: Field) => field.type === "text" || field.type === "time"
  const suspects = layout.fields.filter(
    (field) =>
      field.type === "date" ||
      field.role === "date" ||
      (isText(field) && resemblesDates(layout, field, /\d[-/.: ]?[^\d.,%KMB]|\D[-/ ]\d/))
  )
  const backwards =
    suspects.find((field) => seemsNewestFirst(layout, field)) ??
    layout.fields.find((field) => countsDown(layout, field))
  const field = backwards ?? (chosen ? undefined : suspects.find(isText))
  if (field === undefined) return []
  const column = `Column ${quote(nameOf(field))} (${quote(layout.grid.cell(layout.start, field.position))})`
  const risk = backwards
    ? "It seems to run from newest to oldest; if so, time runs backwards in the result and every figure is wrong"
    : "Check that the rows run from oldest to newest"
  const remedy = chosen
    ? `Leave out ${mention("dateColumn", "none")}, or reverse the rows`
    : "To have dates read, write them like 2020-01-31"
  return [
    {
      _tag: "UnreadDates",
      message: `${column} was not read as dates, so the rows were taken in file order. ${risk}. ${remedy}.`
    }
  ]
}

/** Tables side by side each start with dates under the same header; other date columns, such as an expiry, do not. */
const startsBlock = (layout: Layout, main: DateSource, { field }: DateSource): boolean => {
  const stem = (title: string) => title.replace(/[\W\d_]+$/, "")
  const typeAt = (position: number) => layout.fields[position]?.type
  if (field.position <= main.field.position + 1 || typeAt(field.position + 1) !== "number") return false
  return stem(field.title) === stem(main.field.title) || typeAt(field.position - 1) === "missing"
}

const detect = (layout: Layout): Either.Either<Array<DateSource>, UnreadableRows> => {
  const candidates = candidatesIn(layout)
  // Neighbouring rows tell a column of moments from one of days.
  const pairs = candidates.length > 1 ? spread(layout.start, layout.end - 1, 30).flatMap((row) => [row, row + 1]) : []
  const variety = ({ cell }: DateSource) => new Set(pairs.map(cell)).size
  const most = candidates.reduce((top, source) => Math.max(top, variety(source)), 0)
  const first = candidates.slice(0, 3).find((source) => candidates.some((other) => startsBlock(layout, source, other)))
  const main = first ?? candidates.find((source) => variety(source) >= 0.9 * most)
  if (main) {
    return Either.right([withClock(layout, main), ...candidates.filter((other) => startsBlock(layout, main, other))])
  }

  const unread = layout.fields.find(
    (field) => field.type === "text" && resemblesDates(layout, field, field.role === "date" ? /\d/ : /\b(19|20)\d\d\b/)
  )
  if (unread === undefined) return Either.right([])
  return Either.left(
    new UnreadableRows({
      rows: layout.end - layout.start,
      unit: layout.grid.unit,
      line: layout.grid.line(layout.start),
      reason: `${quote(layout.grid.cell(layout.start, unread.position))} in column ${quote(nameOf(unread))} is not a date`,
      remedy: `Write dates like 2020-01-31${seemsNewestFirst(layout, unread) ? ", for the rows seem to run from newest to oldest" : `, or pass ${mention("dateColumn", "none")} if the rows run from oldest to newest`}`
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
  const split = splitSource(layout)
  if (field) return Either.right([withClock(layout, split?.parts?.includes(field) ? split : sourceAt(layout, field))])
  return Either.left(new ColumnNotFound({ option: "dateColumn", column: wanted, columns: layout.fields.map(nameOf) }))
}
