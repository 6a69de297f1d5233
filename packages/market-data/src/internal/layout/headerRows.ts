/** The rows above the data, lined up with its columns, and which of them is the header. */
import { isMissing, typeOf } from "../cells/cellType.js"
import { cellsOf, type Grid, isSpaced } from "../formats/Grid.js"
import { best, range, share, spread } from "../samples.js"
import type { Body } from "./body.js"
import { isGeneric, roleOf } from "./roles.js"
import { columnsOfType, type UsualRow } from "./usualRow.js"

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

export const rowsAbove = (grid: Grid, usual: UsualRow, body: Body): Array<HeaderRow> => {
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
export const mainRow = (grid: Grid, usual: UsualRow, rows: ReadonlyArray<HeaderRow>): HeaderRow | undefined => {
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
