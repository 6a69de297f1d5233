import { type CellType, typeOf } from "../cells/cellType.js"
import { type Grid, transpose } from "../formats/Grid.js"
import { range, share, spread } from "../samples.js"

const deepestDateRow = 10

/** The grid with its series running down. One whose dates, or whose only series, run across is turned. */
export const upright = (grid: Grid): Grid => {
  const isFullOf = (type: CellType, row: number) =>
    grid.width(row) > 3 && share(spread(1, grid.width(row), 20), (i) => typeOf(grid.cell(row, i)) === type) > 0.7
  const startsWithDate = (row: number) => typeOf(grid.cell(row, 0)) === "date"
  if (grid.rows === 0 || startsWithDate(grid.rows - 1)) return grid
  if (grid.rows === 1) return isFullOf("number", 0) ? transpose(grid, 0) : grid
  const dateRow = range(0, Math.min(grid.rows - 1, deepestDateRow)).find(
    (row) => isFullOf("date", row) && !isFullOf("date", row + 1) && !startsWithDate(row + 1)
  )
  return dateRow === undefined ? grid : transpose(grid, dateRow)
}
