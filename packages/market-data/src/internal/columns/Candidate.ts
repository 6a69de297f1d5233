/** The series that a table offers: one for each numeric column and, in a long-format file, for each symbol. */
import { isTenor } from "../cells/cellType.js"
import { wordSet, wordsOf } from "../cells/words.js"
import { type DateSource, sampleOf } from "../dates/DateSource.js"
import { isGeneric, type Role } from "../headers/roles.js"
import { type Field, isCounter, type Layout, nameOf } from "../layout/Layout.js"
import type { TickerField } from "./tickers.js"

/** The rows of one symbol in a long-format file. */
export interface Group {
  readonly symbol: string
  readonly rows: ReadonlyArray<number>
}

export interface Candidate {
  readonly field: TickerField
  readonly group: Group | undefined
}

export const candidateName = ({ field, group }: Candidate): string | number =>
  group ? `${group.symbol} ${nameOf(field)}` : nameOf(field)

const freeFields = (layout: Layout, sources: ReadonlyArray<DateSource>, symbols?: Field): Array<Field> => {
  const taken = new Set([
    symbols,
    ...sources.flatMap(({ field, clock, parts = [] }) => [field, ...(clock?.parts ?? []), ...parts])
  ])
  return layout.fields.filter((field) => !taken.has(field))
}

/** The columns that could hold a series. A named column without values counts, so that it is reported. */
export const valueFields = (layout: Layout, sources: ReadonlyArray<DateSource>, symbols?: Field): Array<Field> => {
  const isSpoiltClose = ({ type, role, title }: Field) =>
    (type === "text" || type === "date") && (role === "close" || role === "adjusted") && isGeneric(title)
  const numeric = freeFields(layout, sources, symbols).filter(
    (field) => field.type === "number" || (field.type === "missing" && field.title !== "") || isSpoiltClose(field)
  )
  const values = numeric.filter((field) => !isCounter(layout, field))
  return values.some(({ type }) => type !== "missing") ? values : numeric
}

const labelRoles: ReadonlyArray<Role> = ["date", "symbol", "counter", "ancillary"]
const labelWords = wordSet(
  "name description note notes remark remarks comment comments source currency unit exchange weekday"
)

/** Columns of text whose header does not announce text. In a panel, each is a series that was spoilt. */
export const spoiltFields = (layout: Layout, sources: ReadonlyArray<DateSource>): Array<Field> =>
  freeFields(layout, sources).filter(
    (field) =>
      field.type === "text" &&
      !labelRoles.includes(field.role) &&
      !wordsOf(field.title).every((word) => labelWords.has(word)) &&
      !sampleOf(layout, field).every(isTenor)
  )
