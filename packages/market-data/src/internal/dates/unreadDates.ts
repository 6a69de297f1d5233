/** Columns that look like dates but were not read as such. They could hide that the rows run backwards. */
import { mention } from "@effect-garch/support/mention"
import type { DataWarning } from "../../Series.js"
import { parseLoosely } from "../cells/numberText.js"
import { type Field, type Layout, nameOf } from "../layout/Layout.js"
import { share, spread } from "../samples.js"
import { quote } from "../wording.js"
import { sampleOf } from "./DateSource.js"

/** Whether a column's cells mostly differ from one another, and mostly show a sign of dates. */
export const resemblesDates = (layout: Layout, field: Field, sign: RegExp): boolean => {
  const cells = sampleOf(layout, field).map(String)
  return new Set(cells).size > cells.length / 2 && share(cells, (cell) => sign.test(cell)) > 0.8
}

/** In any calendar, most steps from one row to the next change one number, and the way it goes is the way time goes. */
export const seemsNewestFirst = ({ grid, start, end }: Layout, { position }: Field): boolean => {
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
