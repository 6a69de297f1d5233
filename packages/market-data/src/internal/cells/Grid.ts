/** Rows of cells: what every file format is reduced to before anything is inferred. */

import * as Effect from "effect/Effect"
import { InputTooLarge, limits } from "../../errors.js"
import { quote } from "../wording.js"

/** Trimmed text, or a number where the format has numbers of its own. */
export type Cell = string | number

export type DecimalMark = "point" | "comma"

export interface Grid {
  /** How many rows there are. Empty rows are left out. */
  readonly rows: number
  readonly width: (row: number) => number
  /** A cell; the empty string beyond the row's end. */
  readonly cell: (row: number, column: number) => Cell
  /** A short cut to a column's numbers, one for each row. Where it has NaN, the cell has to be read. */
  readonly plainNumbers?: ((column: number, mark: DecimalMark) => Float64Array) | undefined
  /** Set if no cell has a percent sign, which spares looking for one in each column. */
  readonly lacksPercent?: boolean | undefined
  /** Whether a workbook shows a number as a percentage. The cell is the stored value: 0.038 for 3.8%. */
  readonly showsPercent?: ((row: number, column: number) => boolean) | undefined
  /** Where the user finds a row, counted from 1 in `unit`s. */
  readonly line: (row: number) => number
  readonly unit: "line" | "row" | "column" | "record"
  /** What separated the cells of a text file; null in formats whose cells cannot slip into another column. */
  readonly delimiter: Delimiter | null
  /** How the grid ends: perhaps with notes, perhaps in a row cut short (no line end follows it), or only ever with data. */
  readonly ending: "notes" | "cut" | "data"
  /** Whether it is a sheet whose day numbers count from 1904, as on old Macs. */
  readonly from1904?: boolean | undefined
}

/** The grid in a file, with notes on what was assumed to reach it. */
export interface Opened {
  readonly grid: Grid
  readonly notes: ReadonlyArray<string>
  /** How many formulas a workbook holds without their values. Their cells are empty. */
  readonly uncalculated?: number
}

/** `aligned` is two spaces or more, so that single spaces stay inside cells. */
export type Delimiter = "comma" | "semicolon" | "tab" | "pipe" | "space" | "aligned" | "none"

/** Holds a table whose cells are all parsed to the limits. */
export const checkSize = (rows: number, columns: number): Effect.Effect<void, InputTooLarge> => {
  if (columns > limits.columns) return new InputTooLarge({ measure: "columns", limit: limits.columns })
  if (rows > limits.rows) return new InputTooLarge({ measure: "rows", limit: limits.rows })
  if (rows * columns > limits.parsedCells) return new InputTooLarge({ measure: "cells", limit: limits.parsedCells })
  return Effect.void
}

export interface NamedCells {
  readonly name: string
  readonly cell: (row: number) => Cell
}

/** A grid over columns of records, under a header if any has a name. Records that are lines of a file give their `lines`. */
export const fromColumns = (
  columns: ReadonlyArray<NamedCells>,
  length: number,
  lines?: ReadonlyArray<number>
): Grid => {
  const headerRows = columns.some(({ name }) => name !== "") ? 1 : 0
  return {
    rows: columns.length === 0 ? 0 : length + headerRows,
    width: () => columns.length,
    cell: (row, column) => (row < headerRows ? columns[column]?.name : columns[column]?.cell(row - headerRows)) ?? "",
    line: (row) => lines?.[row - headerRows] ?? row - headerRows + 1,
    unit: lines ? "line" : "record",
    delimiter: null,
    ending: "data"
  }
}

/** The grid from `firstRow` on, with rows and columns exchanged. */
export const transpose = (grid: Grid, firstRow: number): Grid => ({
  rows: grid.width(firstRow),
  width: () => grid.rows - firstRow,
  cell: (row, column) => (firstRow + column < grid.rows ? grid.cell(firstRow + column, row) : ""),
  showsPercent: (row, column) => grid.showsPercent?.(firstRow + column, row) === true,
  line: (row) => row + 1,
  from1904: grid.from1904,
  unit: "column",
  delimiter: null,
  ending: "notes"
})

/** A row's cells, or its first `limit`. */
export const cellsOf = (grid: Grid, row: number, limit = Number.POSITIVE_INFINITY): Array<Cell> =>
  Array.from({ length: Math.min(grid.width(row), limit) }, (_, column) => grid.cell(row, column))

/** A row's width without the empty cells at its end. */
export const filledWidth = (grid: Grid, row: number): number => {
  let width = grid.width(row)
  while (width > 0 && grid.cell(row, width - 1) === "") width--
  return width
}

/** `line 7`, or `lines 7 to 9` for a run of rows. */
export const place = (grid: Grid, row: number, lastRow = row): string =>
  row === lastRow ? `${grid.unit} ${grid.line(row)}` : `${grid.unit}s ${grid.line(row)} to ${grid.line(lastRow)}`

/** The start of a row, for a message. */
export const quoteRow = (grid: Grid, row: number): string =>
  quote(
    cellsOf(grid, row, 10)
      .filter((cell) => cell !== "")
      .join(" "),
    40
  )

/** Whether spaces separate the cells, so that an empty cell leaves no trace. */
export const isSpaced = ({ delimiter }: Grid): boolean => delimiter === "space" || delimiter === "aligned"
