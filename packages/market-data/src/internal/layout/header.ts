/** The rows above the data, lined up with its columns, and the names that they give those columns. */

import { isMissing, typeOf } from "../cells/cellType.js"
import { cellsOf, type Grid, isSpaced } from "../cells/Grid.js"
import { isGeneric, type Role, roleOf } from "../headers/roles.js"
import { best, range, share, spread } from "../samples.js"
import { type Body, columnsOfType, type UsualRow } from "./body.js"

/** The rows above the data, lined up with its columns, and which of them is the header. */
export interface HeaderRow {
  readonly row: number
  readonly cells: ReadonlyArray<string>
}

const deepestHeader = 30
const judgedColumns = 50

/** Spaces also part "Adj Close", a comment sign from the first name, and a time from its date under one name. */
const rejoin = (cells: ReadonlyArray<string>, usual: UsualRow): Array<string> => {
  const names = cells
    .join("\n")
    .replace(/^#\n/, "")
    .replace(/\b(adj\.?)\n/gi, "$1 ")
    .split("\n")
  const timeUnnamed = usual.types[1] === "time" && names.length < usual.width
  return timeUnnamed ? names.toSpliced(roleOf(names[0]) === "date" ? 1 : 0, 0, "") : names
}

const namesIn = (grid: Grid, usual: UsualRow, row: number): Array<string> => {
  const cells = cellsOf(grid, row).map((cell) => String(cell).replace(/\s+/g, " "))
  const uncommented = cells.with(0, cells[0].replace(/^# ?(?=.)/, ""))
  return isSpaced(grid) ? rejoin(uncommented, usual) : uncommented
}

/** R and pandas leave out the header of the row names, so that every name stands one cell too far left. */
const lacksFirstName = (grid: Grid, usual: UsualRow, body: Body, cells: ReadonlyArray<string>): boolean => {
  if (grid.delimiter === null || cells.length !== usual.width - 1) return false
  if (usual.types[1] === "date") return true
  const rows = spread(body.start, body.end, 20)
  const isWhole = (column: number) => rows.every((row) => /^-?\d+$/.test(String(grid.cell(row, column))))
  // Unquoted commas in numbers also make rows longer than the header.
  const splitsNumber = grid.delimiter === "comma" && range(1, usual.width - 1).some(isWhole)
  return !splitsNumber && (usual.types[0] !== "date" || roleOf(cells[0]) !== "date")
}

/** A header may have been typed with spaces above rows that have another delimiter. */
const respaced = (cells: Array<string>, usual: UsualRow): Array<string> => {
  const wordsIn = (some: ReadonlyArray<string>) => some.flatMap((cell) => cell.split(/(?<!\badj\.?) /i))
  const names = [wordsIn(cells), [cells[0], ...wordsIn(cells.slice(1))]].find(({ length }) => length === usual.width)
  if (names === undefined) return cells
  // With one name too few, it is more likely that the row names have none.
  const isHeader = namesDates(names[0]) || (cells.length < usual.width - 1 && names.every(isGeneric))
  return isHeader ? names : cells
}

const rowsAbove = (grid: Grid, usual: UsualRow, body: Body): Array<HeaderRow> => {
  const first = Math.max(0, body.start - deepestHeader)
  const rows = range(first, body.start).map((row) => namesIn(grid, usual, row))
  const last = rows.at(-1)
  if (last && grid.delimiter !== null && rows.every((cells) => cells.length < usual.width)) {
    rows[rows.length - 1] = respaced(last, usual)
  }
  // Above a row of full width, a short one is a title.
  const lastFull = rows.findLastIndex((cells) => cells.length >= usual.width && !cells.every(isMissing))
  return rows.map((cells, i) => ({
    row: first + i,
    cells: i > lastFull && lacksFirstName(grid, usual, body, cells) ? ["", ...cells] : cells
  }))
}

const namesDates = (cell: string): boolean => roleOf(cell) === "date" && isGeneric(cell) && !cell.endsWith(":")

/** The row that is most like a header, rather than a title, units or metadata; of equals, the nearest to the data. */
const mainRow = (grid: Grid, usual: UsualRow, rows: ReadonlyArray<HeaderRow>): HeaderRow | undefined => {
  const numbers = columnsOfType(usual, "number").slice(0, judgedColumns)
  const overNumbers = ({ cells }: HeaderRow, test: (cell: string) => boolean) =>
    share(numbers, (column) => test(cells[column] ?? ""))
  const isProse = ({ cells }: HeaderRow) =>
    /^sep=|^```/i.test(cells[0]) || (grid.delimiter === "space" && cells.length > usual.width)
  // A header may leave most columns unnamed, where numbers have been split over several.
  const isPadded = ({ cells }: HeaderRow) =>
    cells.length >= usual.width && namesDates(cells[0]) && roleOf(cells[1] ?? "") !== "unknown"
  const candidates = rows.filter(
    (row) => (overNumbers(row, (cell) => !isMissing(cell)) >= 0.5 || isPadded(row)) && !isProse(row)
  )
  return best(
    candidates.toReversed(),
    (row) =>
      2.5 * Number(row.cells.slice(0, judgedColumns).some(namesDates)) +
      2 * Number(row.cells.length >= usual.width) +
      2 * overNumbers(row, (cell) => roleOf(cell) !== "unknown") +
      overNumbers(row, (cell) => typeOf(cell) === "text") +
      0.5 * Number(row === candidates[0] && row.cells[0] === "")
  )
}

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
