/** Which of the columns that could hold the dates do. */
import { mention } from "@effect-garch/support/mention"
import * as Either from "effect/Either"
import { ColumnNotFound, UnreadableRows } from "../../errors.js"
import { type Layout, nameOf } from "../layout/Layout.js"
import { spread } from "../samples.js"
import { quote } from "../wording.js"
import { candidatesIn, type DateSource, sourceAt, splitSource, withClock } from "./DateSource.js"
import { resemblesDates, seemsNewestFirst } from "./unreadDates.js"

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
