/** Rows with too many or too few cells, in which a number may have slipped into another column. */
import { typeOf } from "../cells/cellType.js"
import { cellsOf, filledWidth, type Grid, isSpaced } from "../cells/Grid.js"
import { parseLoosely } from "../cells/numberText.js"
import { median, range, share, spread } from "../samples.js"
import { count } from "../wording.js"
import type { Body, UsualRow } from "./body.js"
import type { Header } from "./header.js"

/** Why a row's cells may not be in their columns, if they may not. */
export type ShapeCheck = (row: number) => string | undefined

/** Where a row may hold the two halves of a number such as 1,028.65; −1 if nowhere. */
const thousandsAt = (grid: Grid, row: number): number =>
  grid.delimiter === "comma"
    ? cellsOf(grid, row, 100).findIndex(
        (cell, i) => /^-?[1-9]\d{0,2}$/.test(String(cell)) && /^\d{3}(\.\d+)?$/.test(String(grid.cell(row, i + 1)))
      )
    : -1

const splitsPrice = (grid: Grid, row: number, { headings }: Header): boolean => {
  const heading = headings[thousandsAt(grid, row)]
  return heading !== undefined && heading.title !== "" && heading.role !== "ancillary"
}

/** The cells that the header names, if a spreadsheet has padded it to rows whose prices were split at their thousands. */
export const unpaddedWidth = (grid: Grid, body: Body, header: Header): number | undefined => {
  const { headings, row: headerRow } = header
  const named = headings.findLastIndex(({ title }) => title !== "") + 1
  if (headerRow === undefined || named === headings.length) return undefined
  const isSplit = (row: number) => filledWidth(grid, row) > named && splitsPrice(grid, row, header)
  return share(spread(body.start, body.end, 200), isSplit) > 0.01 ? named : undefined
}

const mostCells = (grid: Grid, { types, width }: UsualRow, header: Header): number => {
  const used = header.headings.findLastIndex(({ title }, i) => title !== "" || (types[i] ?? "missing") !== "missing")
  // Commas and spaces occur inside numbers, so with them a cell that has no header may be the half of one.
  const headerBinds = header.row !== undefined && (isSpaced(grid) || grid.delimiter === "comma")
  return Math.min(used + 1, headerBinds ? header.width : Math.max(header.width, width))
}

/** Fewer rows than this with more cells are faults, not a change of format. */
const fewestLonger = 5

/**
 * The rows at one end of the file to which the vendor has added cells that the header does not name. The named columns
 * must go on as before, as they do not if a cell was inserted among them or a number was split at a comma.
 */
export const longerRows = (grid: Grid, { start, end }: Body, header: Header): Body | undefined => {
  if (grid.delimiter === null || header.row === undefined) return undefined
  const isLonger = (row: number) => grid.width(row) > header.width
  if (isLonger(start) === isLonger(end - 1)) return undefined
  let change = start
  while (isLonger(change) === isLonger(start)) change++
  const [before, after] = [
    { start, end: change },
    { start: change, end }
  ]
  const longer = isLonger(start) ? before : after
  if (longer.end - longer.start < fewestLonger) return undefined
  for (let row = change; row < end; row++) if (isLonger(row) === isLonger(start)) return undefined

  const sides = [range(Math.max(start, change - 10), change), range(change, Math.min(end, change + 10))]
  const goesOn = (column: number) => {
    const [a, b] = sides.map((rows) =>
      rows.map((row) => Math.abs(parseLoosely(grid.cell(row, column)))).filter((size) => size > 0)
    )
    if (a.length === 0 || header.headings[column].role === "ancillary") return true
    const isAlike = Math.abs(Math.log(median(a) / median(b))) < Math.log(4)
    return isAlike && a.every(Number.isInteger) === b.every(Number.isInteger)
  }
  const isSplit = spread(longer.start, longer.end, 200).some((row) => splitsPrice(grid, row, header))
  return !isSplit && range(0, header.width).every(goesOn) ? longer : undefined
}

export const shapeCheck = (
  grid: Grid,
  usual: UsualRow,
  body: Body,
  header: Header,
  longer: Body | undefined
): ShapeCheck => {
  if (grid.delimiter === null) return () => undefined
  const most = mostCells(grid, usual, header)
  const fewest = usual.types.slice(0, longer ? header.width : usual.width).lastIndexOf("number") + 1
  const shortRows = share(spread(body.start, body.end - 1, 200), (row) => grid.width(row) < usual.width)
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
    if (!longer && width > most && filledWidth(grid, row) > most && !endsInRemark(row)) {
      return mismatch(row, most) + (thousandsAt(grid, row) >= 0 ? ", as if commas also marked thousands" : "")
    }
    return width < fewest && (!omitsEmptyEnds || mayBeCut(row)) ? mismatch(row, usual.width) : undefined
  }
}
