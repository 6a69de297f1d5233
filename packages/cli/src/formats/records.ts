import type { Cell } from "./csv.js"

/** The fields of a list of records, as the columns that `csvChunks` takes. */
export const columnsOf = (
  rows: ReadonlyArray<Readonly<Record<string, Cell>>>,
  keys = Object.keys(rows[0] ?? {})
): Record<string, (row: number) => Cell> => Object.fromEntries(keys.map((key) => [key, (row) => rows[row][key]]))
