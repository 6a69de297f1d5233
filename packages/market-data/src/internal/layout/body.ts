/** The usual row of data, and where such rows start and end, between titles and headers above and notes below. */
import { type CellType, isMissing, typeOf } from "../cells/cellType.js"
import { type Cell, cellsOf, filledWidth, type Grid } from "../cells/Grid.js"
import { roleOf } from "../headers/roles.js"
import { mode, range, share, spread } from "../samples.js"

/** The usual row of data: what each column mostly holds, judged from rows spread over the whole file. */
export interface UsualRow {
  readonly types: ReadonlyArray<CellType>
  /** The commonest number of cells in a row of data. */
  readonly width: number
}

const sampledCells = 100_000

/** A column of numbers stays one however many of its cells are spoilt, so that they are reported. */
export const prevailingType = (types: ReadonlyArray<CellType>): CellType => {
  const present = types.filter((type) => type !== "missing")
  const shareOf = (wanted: CellType) => present.filter((type) => type === wanted).length / present.length
  if (present.length === 0) return "missing"
  if (shareOf("date") >= 0.3) return "date"
  if (shareOf("time") >= 0.3) return "time"
  return shareOf("number") >= 0.3 ? "number" : "text"
}

/** Undefined when no sampled row holds a number. */
export const usualRowOf = (grid: Grid, end = grid.rows): UsualRow | undefined => {
  const widest = Math.max(1, ...spread(0, end, 9).map(grid.width))
  const sample = (size: number) => spread(0, end, size).map((row) => cellsOf(grid, row).map(typeOf))
  const withNumbers = (rows: Array<Array<CellType>>) => rows.filter((types) => types.includes("number"))
  let rows = withNumbers(sample(Math.max(12, Math.min(48, Math.floor(sampledCells / widest)))))
  // A short series may sit among many rows without a value.
  if (rows.length < 5) rows = withNumbers(sample(Math.ceil((10 * sampledCells) / widest)))
  if (rows.length === 0) return undefined
  const columns = rows.reduce((top, types) => Math.max(top, types.length), 0)
  return {
    types: range(0, columns).map((column) => prevailingType(rows.map((types) => types[column] ?? "missing"))),
    width: mode(rows.map((types) => types.length))
  }
}

/** The positions of the columns of one type. */
export const columnsOfType = ({ types }: UsualRow, wanted: CellType): Array<number> =>
  types.flatMap((type, column) => (type === wanted ? [column] : []))

/** The rows from `start` up to, and without, `end`. */
export interface Body {
  readonly start: number
  readonly end: number
}

const judgedColumns = 200
const longestPreamble = 30

/** A decimal with a stray letter or sign in it, such as -O.53. A tenor such as 1.5Y, or a ticker, is a header. */
const isSpoiltNumber = (cell: Cell): boolean =>
  /^[-+]?\S?\d*\S?\d*[.,]\S?\d+(\S\d+)?[?*]?$/.test(String(cell).slice(0, 40)) &&
  /^[-+]|\d\D*\d/.test(String(cell)) &&
  !/\p{L}.*\p{L}/u.test(String(cell))

const rowTests = (grid: Grid, usual: UsualRow) => {
  const dates = columnsOfType(usual, "date").slice(0, judgedColumns)
  const numbers = columnsOfType(usual, "number").slice(0, judgedColumns)
  const typesIn = (row: number, columns: Array<number>) => columns.map((column) => typeOf(grid.cell(row, column)))
  const hasNumber = (row: number) => typesIn(row, numbers).includes("number")
  const hasDate = (row: number) => typesIn(row, dates).includes("date")

  /** Columns named by numbers: 0, 1, 2 from a data frame, or stock codes beside an unnamed index. */
  const namesByNumber = (row: number): boolean => {
    const cells = cellsOf(grid, row, judgedColumns).map(String)
    if (cells.length < 2 || row + 1 >= grid.rows) return false
    if (cells.every((cell, column) => cell === String(column))) return /[.,]/.test(cellsOf(grid, row + 1).join(" "))
    return cells[0] === "" && grid.cell(row + 1, 0) !== "" && cells.slice(1).every((cell) => /^\d+$/.test(cell))
  }

  /** Generous, so that a spoilt first or last row is reported and not taken for a header or a footer. */
  const isData = (row: number): boolean => {
    const types = typesIn(row, numbers)
    if (dates.length > 0) {
      if (hasDate(row)) return true
      const date = String(grid.cell(row, dates[0])).slice(0, 40)
      const spoiltDate = /^(\d\D*){3}/.test(date) || (/^(\D*\d){5}/.test(date) && types.includes("number"))
      return spoiltDate && (grid.width(row) < usual.width ? row === grid.rows - 1 : !types.includes("text"))
    }
    if (types.every((type) => type === "missing")) return cellsOf(grid, row, judgedColumns).every(isMissing)
    const first = types.findIndex((type) => type !== "missing")
    return (
      (types[first] === "number" || isSpoiltNumber(grid.cell(row, numbers[first]))) &&
      !(row === 0 && namesByNumber(row))
    )
  }

  const isHeader = (row: number): boolean =>
    !isData(row) &&
    !hasNumber(row) &&
    share(typesIn(row, numbers), (type) => type === "text") >= 0.5 &&
    (usual.width > 1 || roleOf(String(grid.cell(row, 0))) !== "unknown")

  return { isData, isHeader, hasNumber }
}

/** The row of the title of a second table, which a line of its own and then a header announce. */
export const secondTable = (grid: Grid, usual: UsualRow): number | undefined => {
  const { isData, isHeader } = rowTests(grid, usual)
  const { start } = findBody(grid, usual, grid.rows)
  if (usual.width < 2) return undefined
  for (let row = start + 1; row < grid.rows - 2; row++) {
    const followsGap = grid.line(row) > grid.line(row - 1) + 1
    if (!followsGap && grid.width(row) >= usual.width) continue
    const isTitle = filledWidth(grid, row) === 1 && !isData(row)
    if (isTitle && isHeader(row + 1) && isData(row + 2)) return row
  }
  return undefined
}

/** The body among the rows before `limit`. */
export const findBody = (grid: Grid, usual: UsualRow, limit: number): Body => {
  const { isData, isHeader, hasNumber } = rowTests(grid, usual)
  const firstData = (from: number): number => {
    let row = from
    while (row < limit && !isData(row)) row++
    return row
  }
  let start = firstData(0)
  // A preamble may hold a date or a figure, but then the header is still to come.
  for (const row of range(start + 1, Math.min(limit - 1, start + longestPreamble))) {
    const above = range(start, row).filter((earlier) => isData(earlier) && hasNumber(earlier))
    if (above.length > 2) break
    const namesOnlyColumn = usual.width === 1 && above.length === 0 && !isData(row) && grid.cell(row - 1, 0) === ""
    if (row < start || !(isHeader(row) || namesOnlyColumn)) continue
    const headed = start > 0 && isHeader(start - 1) && above.length > 0
    if (!headed && firstData(row) < limit) start = firstData(row)
  }
  let end = limit
  while (grid.ending !== "data" && end > start && !isData(end - 1)) end--
  return { start, end }
}
