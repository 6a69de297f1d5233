import type { Cell } from "./csv.js"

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
