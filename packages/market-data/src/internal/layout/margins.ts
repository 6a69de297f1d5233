/** An account of the rows that are neither data nor the main header, so that none is passed over in silence. */
import type { DataWarning } from "../../Series.js"
import { type Grid, place, quoteRow } from "../formats/Grid.js"
import { count } from "../wording.js"
import type { Body } from "./body.js"

const ignored = (grid: Grid, start: number, end: number, where: string): Array<string> =>
  end <= start
    ? []
    : [
        `Ignored ${place(grid, start, end - 1)} ${where} the data: ${quoteRow(grid, start)}${end > start + 1 ? " …" : "."}`
      ]

/** Notes on the rows before `limit` that lie around the body. */
export const marginNotes = (grid: Grid, body: Body, headerRow: number | undefined, limit: number): Array<string> => [
  ...ignored(grid, 0, headerRow ?? body.start, "above"),
  ...ignored(grid, (headerRow ?? body.start) + 1, body.start, "above"),
  ...ignored(grid, body.end, limit, "below")
]

/** In a file of one column an empty line may be a missing value. Where every line has one, they are just line ends. */
export const emptyLineNotes = (grid: Grid, { start, end }: Body): Array<string> => {
  const empty = grid.line(end - 1) - grid.line(start) + 1 - (end - start)
  return empty > 0 && empty < end - start - 1 ? [`Skipped ${count(empty, `empty ${grid.unit}`)}.`] : []
}

export const furtherTables = (grid: Grid, titleRow: number): DataWarning => ({
  _tag: "FurtherTables",
  message: `Only the first table was read: another starts at ${place(grid, titleRow)}, ${quoteRow(grid, titleRow)}. To read that one, save it in a file of its own.`
})
