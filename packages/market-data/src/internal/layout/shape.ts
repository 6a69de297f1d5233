/** Rows with too many or too few cells, in which a number may have slipped into another column. */
import { typeOf } from "../cells/cellType.js"
import { cellsOf, filledWidth, type Grid, isSpaced } from "../formats/Grid.js"
import { share, spread } from "../samples.js"
import { count } from "../wording.js"
import type { Body } from "./body.js"
import type { Header } from "./header.js"
import type { Profile } from "./profile.js"

/** Why a row's cells may not be in their columns, if they may not. */
export type ShapeCheck = (row: number) => string | undefined

/** Where a row may hold the two halves of a number such as 1,028.65; −1 if nowhere. */
const thousandsAt = (grid: Grid, row: number): number =>
  grid.delimiter === "comma"
    ? cellsOf(grid, row, 100).findIndex(
        (cell, i) => /^-?[1-9]\d{0,2}$/.test(String(cell)) && /^\d{3}(\.\d+)?$/.test(String(grid.cell(row, i + 1)))
      )
    : -1

/** The cells that the header names, if a spreadsheet has padded it to rows whose prices were split at their thousands. */
export const unpaddedWidth = (grid: Grid, body: Body, { headings, row: headerRow }: Header): number | undefined => {
  const named = headings.findLastIndex(({ title }) => title !== "") + 1
  if (headerRow === undefined || named === headings.length) return undefined
  const splitsPrice = (row: number) => {
    const heading = filledWidth(grid, row) > named ? headings[thousandsAt(grid, row)] : undefined
    return heading !== undefined && heading.title !== "" && heading.role !== "ancillary"
  }
  return share(spread(body.start, body.end, 200), splitsPrice) > 0.01 ? named : undefined
}

const mostCells = (grid: Grid, { types, width }: Profile, header: Header): number => {
  const used = header.headings.findLastIndex(({ title }, i) => title !== "" || (types[i] ?? "missing") !== "missing")
  // Commas and spaces occur inside numbers, so with them a cell that has no header may be the half of one.
  const headerBinds = header.row !== undefined && (isSpaced(grid) || grid.delimiter === "comma")
  return Math.min(used + 1, headerBinds ? header.width : Math.max(header.width, width))
}

export const shapeCheck = (grid: Grid, profile: Profile, body: Body, header: Header): ShapeCheck => {
  if (grid.delimiter === null) return () => undefined
  const most = mostCells(grid, profile, header)
  const fewest = profile.types.slice(0, profile.width).lastIndexOf("number") + 1
  const shortRows = share(spread(body.start, body.end - 1, 200), (row) => grid.width(row) < profile.width)
  const omitsEmptyEnds = !isSpaced(grid) && shortRows > 0.05

  const endsInRemark = (row: number): boolean => {
    const extra = cellsOf(grid, row).slice(most)
    return typeOf(grid.cell(row, most - 1)) === "number" && !extra.some((cell) => /^\d/.test(String(cell)))
  }
  const mayBeCut = (row: number) => grid.ending === "cut" && row === grid.rows - 1
  const mismatch = (row: number, expected: number) =>
    `it has ${count(grid.width(row), "cell")} where ${expected} are expected`
  return (row) => {
    const width = grid.width(row)
    if (width > most && filledWidth(grid, row) > most && !endsInRemark(row)) {
      return mismatch(row, most) + (thousandsAt(grid, row) >= 0 ? ", as if commas also marked thousands" : "")
    }
    return width < fewest && (!omitsEmptyEnds || mayBeCut(row)) ? mismatch(row, profile.width) : undefined
  }
}
