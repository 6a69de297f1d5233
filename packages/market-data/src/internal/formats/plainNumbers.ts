/**
 * The plain numbers in delimited text. In a wide file each cell of a column lies far from the last, and fetching it takes
 * longer than parsing it. So the next few columns are parsed on the same way through the rows.
 */

import type { DecimalMark, Grid } from "../cells/Grid.js"
import { parseShort } from "../cells/numberText.js"

/** Text, with the start of each cell and then one past the row's end. Each row's first is at its `firstEntry`. */
export interface Cells {
  readonly text: string
  readonly rows: number
  readonly starts: Uint32Array
  readonly firstEntry: Uint32Array
}

const mostColumns = 32
const mostCells = 2 ** 18

const parseBand = ({ text, rows, starts, firstEntry }: Cells, first: number, count: number, mark: DecimalMark) => {
  const values = new Float64Array(count * rows).fill(Number.NaN)
  for (let row = 0; row < rows; row++) {
    const from = firstEntry[row] + first
    const to = Math.min(from + count, firstEntry[row + 1] - 1)
    for (let entry = from, at = row; entry < to; entry++, at += rows) {
      values[at] = parseShort(text, starts[entry], starts[entry + 1] - 1, mark)
    }
  }
  return values
}

export const plainNumbersOf = (cells: Cells): NonNullable<Grid["plainNumbers"]> => {
  const { rows } = cells
  let band = { first: 0, count: 0, mark: "point", values: new Float64Array() }
  return (column, mark) => {
    const next = band.first + band.count
    if (mark !== band.mark || column < band.first || column >= next) {
      // Bands widen only while columns are asked for in turn.
      const wanted = column === next ? Math.min(2 * band.count, mostColumns, Math.floor(mostCells / rows)) : 1
      const count = Math.max(1, wanted)
      band = { first: column, count, mark, values: parseBand(cells, column, count, mark) }
    }
    return band.values.subarray((column - band.first) * rows, (column - band.first + 1) * rows)
  }
}
