import { printable } from "@effect-garch/report/text/Text"

export type Cell = string | number | boolean | null | undefined

const rowsPerChunk = 4096

/** Text that a spreadsheet would run as a formula is given a leading apostrophe. */
const formatCell = (cell: Cell): string => {
  if (typeof cell !== "string") return String(cell ?? "")
  const text = printable(cell).replace(/^\s*[=+\-@]/, "'$&")
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

/** One line of CSV, with its line end. */
export const csvRow = (cells: ReadonlyArray<Cell>): string => `${cells.map(formatCell).join(",")}\n`

/** A table as pieces of CSV, so that a long one is never held whole. Each column gives its cell in a row. */
export function* csvChunks(rows: number, columns: Readonly<Record<string, (row: number) => Cell>>): Generator<string> {
  const cells = Object.values(columns)
  yield csvRow(Object.keys(columns))
  for (let from = 0; from < rows; from += rowsPerChunk) {
    let chunk = ""
    for (let row = from; row < Math.min(rows, from + rowsPerChunk); row++)
      chunk += csvRow(cells.map((cell) => cell(row)))
    yield chunk
  }
}

/** The fields of a list of records, as the columns that `csvChunks` takes. */
export const columnsOf = (
  rows: ReadonlyArray<Readonly<Record<string, Cell>>>,
  keys = Object.keys(rows[0] ?? {})
): Record<string, (row: number) => Cell> => Object.fromEntries(keys.map((key) => [key, (row) => rows[row][key]]))

/** Figures in money, as cells named like `moneyValueAtRisk`. */
export const moneyCells = (money: Readonly<Record<string, number>> = {}): Record<string, Cell> =>
  Object.fromEntries(
    Object.entries(money).map(([key, value]) => [`money${key[0].toUpperCase()}${key.slice(1)}`, value])
  )

interface AtLevel {
  readonly level: number
  readonly valueAtRisk: number
  readonly expectedShortfall: number
  readonly breach?: boolean
  readonly money?: Readonly<Record<string, number>> | undefined
}

/** The risk at a level, as cells that carry it in their names. */
export const atLevel = ({ level, valueAtRisk, expectedShortfall, breach, money }: AtLevel): Record<string, Cell> =>
  Object.fromEntries(
    Object.entries({
      valueAtRisk,
      expectedShortfall,
      ...(breach !== undefined && { breach }),
      ...moneyCells(money)
    }).map(([key, cell]) => [`${key} ${level}`, cell])
  )
