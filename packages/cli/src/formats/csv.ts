import { printable } from "@effect-garch/report/Text"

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
