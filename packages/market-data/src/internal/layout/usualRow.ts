/** The usual row of data: what each column mostly holds, judged from rows spread over the whole file. */
import { type CellType, typeOf } from "../cells/cellType.js"
import { cellsOf, type Grid } from "../formats/Grid.js"
import { mode, range, spread } from "../samples.js"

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
