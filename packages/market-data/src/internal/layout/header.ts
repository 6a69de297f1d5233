/** The names of the columns, from however many header rows there are. */
import type { Grid } from "../formats/Grid.js"
import { range } from "../samples.js"
import type { Body } from "./body.js"
import { mainRow, rowsAbove } from "./headerRows.js"
import { type Role, roleOf } from "./roles.js"
import { columnsOfType, type UsualRow } from "./usualRow.js"

export interface Heading {
  /** The cell of the main header row; empty where there is none. */
  readonly title: string
  readonly role: Role
  /** The title, joined with other header rows where it alone does not tell the column from the rest. */
  readonly name: string
  /** The column's cell in each header row. */
  readonly labels: ReadonlyArray<string>
}

export interface Header {
  /** The main header row. */
  readonly row: number | undefined
  /** How many cells that row has. */
  readonly width: number
  readonly headings: ReadonlyArray<Heading>
}

type Names = ReadonlyArray<string>

/** A merged cell names the columns to its right too. */
const fillRight = (cells: Names, width: number): Names => {
  let last = ""
  return range(0, width).map((column) => {
    last = cells[column] || last
    return last
  })
}

/** Adds its position to each name that occurs twice. */
const numbered = (names: Names): Names => {
  const times = new Map<string, number>()
  for (const name of names) times.set(name, (times.get(name) ?? 0) + 1)
  return names.map((name, column) => (name !== "" && times.get(name) !== 1 ? `${name} (${column})` : name))
}

/** Names that tell the `columns` apart: the titles, joined with as few of the other rows as will do. */
const distinctNames = (titles: Names, others: ReadonlyArray<Names>, columns: ReadonlyArray<number>): Names => {
  const variety = (names: Names) => new Set(columns.map((column) => names[column] || column)).size
  const names = others.reduce((current, cells) => {
    if (variety(current) === columns.length) return current
    // A title that every column shares says nothing.
    const joined = variety(current) === 1 ? cells : cells.map((cell, i) => `${current[i] ?? ""} ${cell}`.trim())
    return variety(joined) > variety(current) ? joined : current
  }, titles)
  return variety(names) === columns.length ? names : numbered(names)
}

export const readHeader = (grid: Grid, usual: UsualRow, body: Body): Header => {
  const rows = rowsAbove(grid, usual, body)
  const main = mainRow(grid, usual, rows)
  const titles = main?.cells ?? []
  const width = Math.max(usual.types.length, titles.length)
  const others = rows
    .filter((row) => main !== undefined && row !== main && row.cells.filter(Boolean).length > 1)
    .map(({ cells }) => fillRight(cells, width))
  const names = distinctNames(titles, others, columnsOfType(usual, "number"))
  const headings = range(0, width).map((column) => ({
    title: titles[column] ?? "",
    role: roleOf(titles[column] ?? ""),
    name: names[column] ?? "",
    labels: [titles, ...others].flatMap((cells) => cells[column] || [])
  }))
  return { row: main?.row, width: titles.length, headings }
}
