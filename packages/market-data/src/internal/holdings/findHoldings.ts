/**
 * Where a table of holdings has its names and amounts. The layout of a series is judged from many rows of dates and
 * numbers. This table may have two rows, and tickers that are numbers, so it is found from its header.
 */
import * as Either from "effect/Either"
import { isMissing, typeOf } from "../cells/cellType.js"
import { cellsOf, filledWidth, type Grid, place, transpose } from "../cells/Grid.js"
import { roleOf } from "../headers/roles.js"
import { best, range, share } from "../samples.js"
import { listColumns, quote } from "../wording.js"
import {
  isPlainWeight,
  type Measure,
  measureOf,
  measures,
  measuresIn,
  nameRank,
  saysCash,
  saysMoneyMarket,
  saysShort,
  saysTotal,
  saysTransaction
} from "./headers.js"

export interface HoldingsTable {
  /** The header of the amounts, and what it says that they are. */
  readonly title: string
  readonly measure: Measure | undefined
  /** Whether semicolons part the cells, as they do where 1.200 may be twelve hundred. */
  readonly hasSemicolons: boolean
  readonly lines: ReadonlyArray<{
    readonly name: string
    readonly written: string
    /** The cell of a column of market values, beside weights or shares. */
    readonly writtenValue: string | undefined
    readonly isShort: boolean
    readonly mayBeCash: boolean
    readonly place: string
  }>
}

interface Row {
  readonly cells: ReadonlyArray<string>
  readonly place: string
}

const isNumber = (cell = ""): boolean => typeOf(cell) === "number"
const filled = ({ cells }: Row): Array<string> => cells.filter((cell) => cell !== "")

/** The rows but for comments. If spaces part the cells and the rows differ in width, the names have spaces in them. */
const rowsOf = (grid: Grid): Array<Row> => {
  const rows = range(0, grid.rows)
    .map((row) => ({
      cells: cellsOf(grid, row, filledWidth(grid, row)).map((cell, i) =>
        grid.showsPercent?.(row, i) ? `${100 * Number(cell)}%` : String(cell)
      ),
      place: place(grid, row)
    }))
    .filter(({ cells }) => cells.length > 0 && !/^(sep=|#.)/i.test(cells[0]))
  if (grid.delimiter !== "space" || new Set(rows.map(({ cells }) => cells.length)).size < 2) return rows
  return rows.map((row) => ({ ...row, cells: [row.cells.slice(0, -1).join(" "), ...row.cells.slice(-1)] }))
}

/** The row that names a measure above a number. */
const namedHeader = (rows: ReadonlyArray<Row>): number =>
  rows.findIndex(
    ({ cells }, at) =>
      cells.length > 1 &&
      !cells.some(isNumber) &&
      cells.some((title, i) => measureOf(title) && rows.slice(at + 1, at + 3).some((row) => isNumber(row.cells[i]))) &&
      !(rows[at + 1].cells.some(measureOf) && !rows[at + 1].cells.some(isNumber))
  )

/** Names in one row, and their amounts in the last. */
const runsAcross = (rows: ReadonlyArray<Row>): boolean => {
  const [names, amounts] = rows.slice(-2)
  return amounts?.cells.filter(isNumber).length > 1 && !names.cells.some(isNumber)
}

const unreadable = (row: Row): string => `Cannot read ${quote(row.cells.join(","))} at ${row.place}`

/** Without a known header, the body starts at the first number. pandas heads its only column with a 0. */
const splitAtNumbers = (rows: ReadonlyArray<Row>): Either.Either<number, string> => {
  const start = rows.findIndex((row) => filled(row).length > 1 && row.cells.some(isNumber))
  if (start < 0) return Either.left("It has no row with a name and a number")
  const above = rows[start - 1]
  if (above === undefined || filled(above).length < 2) return Either.right(start)
  // A first holding whose weight is mistyped must not pass for a header.
  const isHeader = above.cells.some((title) => nameRank(title) > 0 || roleOf(title) === "date")
  return isHeader ? Either.right(start) : Either.left(unreadable(above))
}

/** The one column of amounts, among the columns of numbers. */
const amountColumn = (titles: ReadonlyArray<string>, numeric: ReadonlyArray<number>): Either.Either<number, string> => {
  const measured = measuresIn(titles)
  const measure = measures.find((wanted) => numeric.some((i) => measured[i] === wanted))
  const holders = numeric.filter((i) => measured[i] === measure)
  const plain = holders.filter((i) => titles[i] !== "" && isPlainWeight(titles[i]))
  const found = plain.length > 0 ? plain : holders
  if (found.length === 0) return Either.left("It has no column of numbers beside the names")
  const isSided = found.some((i) => /short/i.test(titles[i]))
  if (found.length > 1 && ((measure ?? "weight") === "weight" || isSided)) {
    const meant = isSided ? "amounts held" : "weights"
    return Either.left(`Any of the columns ${listColumns(found.map((i) => titles[i] || i))} could be the ${meant}`)
  }
  const [title] = found.map((i) => titles[i])
  const isOther = measure === undefined && roleOf(title) !== "unknown"
  return isOther ? Either.left(`Its numbers are under ${quote(title)}, which is no weight`) : Either.right(found[0])
}

/** The rows from `start` on, less the notes or transactions under them, and less any lots that a summary adds up. */
const bodyFrom = (rows: ReadonlyArray<Row>, start: number): Array<Row> => {
  // Notes are sentences, or the label of a figure.
  const isNote = (row: Row) => filled(row).length === 1 && /\s|:$/.test(filled(row)[0]) && !isNumber(filled(row)[0])
  const transactions = rows.findIndex(({ cells }, at) => at > start && cells.some(saysTransaction))
  const above = transactions < 0 ? rows : rows.slice(0, transactions)
  const body = above.slice(start, above.findLastIndex((row) => !isNote(row)) + 1)
  const detailAt = body[0].cells.findIndex((cell) => /^summary$/i.test(cell))
  return body.filter(({ cells }) => !/^lot$/i.test(cells[detailAt] ?? ""))
}

const tableIn = (rows: ReadonlyArray<Row>, withWeights: boolean) =>
  Either.gen(function* () {
    const named = namedHeader(rows)
    const start = named >= 0 ? named + 1 : yield* splitAtNumbers(rows)
    const body = bodyFrom(rows, start)
    const header = named >= 0 || rows[start - 1]?.cells.length >= body[0].cells.length ? rows[start - 1].cells : []
    const columns = range(0, Math.max(header.length, body[0].cells.length))
    const titles = columns.map((i) => header[i] ?? "")
    const measured = measuresIn(titles)
    const isNumeric = (i: number) => share(body, ({ cells }) => isNumber(cells[i])) >= 0.5
    const isText = (i: number) => body.some(({ cells }) => typeOf(cells[i] ?? "") === "text")
    const mayName = columns.filter((i) => !(isNumeric(i) && measured[i]))
    const nameAt = best(mayName, (i) => 2 * nameRank(titles[i]) + Number(isText(i)) + Number(!isNumeric(i)) / 2) ?? 0
    const isRowLabel = (i: number) => i < nameAt && titles[i] === "" && header.length > 0
    const amountAt = yield* amountColumn(
      titles,
      columns.filter((i) => i !== nameAt && isNumeric(i) && !isRowLabel(i) && (withWeights || measured[i] !== "weight"))
    )
    // A decimal comma between commas, or a comma in a name, pushes a number into the wrong column.
    const isCrowded = ({ cells }: Row) => cells.slice(header.length || columns.length).some(isNumber)
    const values = columns.filter((i) => i !== amountAt && measured[i] === "value")
    // The column may be empty but for the cash.
    const valueAt = values.find(isNumeric) ?? values[0] ?? -1
    const nameIn = (cells: Row["cells"]): string => {
      const isUnnamed = isMissing(cells[nameAt] ?? "") && !/\p{L}/u.test(cells[nameAt] ?? "")
      return isUnnamed ? (cells.find((cell) => typeOf(cell) === "text") ?? "") : cells[nameAt]
    }
    const saysSum = ({ cells }: Row) => (cells[nameAt] ? saysTotal(cells[nameAt]) : cells.some(saysTotal))
    const isCash = ({ cells }: Row) => saysCash(nameIn(cells)) || cells.some(saysMoneyMarket)
    // "Total cash" is the cash itself, unless it adds up other lines. Other totals with an amount are known by their sum.
    const listsCash = body.some((row) => isCash(row) && !saysSum(row))
    const held = body.filter((row) => !saysSum(row) || (isCash(row) ? !listsCash : isNumber(row.cells[amountAt])))
    // Cash has a value, but often no number of shares and no weight.
    const isBareCash = (row: Row) => isCash(row) && isNumber(row.cells[valueAt])
    const faulty = held.find((row) => isCrowded(row) || !(isNumber(row.cells[amountAt]) || isBareCash(row)))
    if (faulty) return yield* Either.left(unreadable(faulty))
    const lines = held.map(({ cells, place }) => ({
      name: nameIn(cells),
      written: isNumber(cells[amountAt]) ? cells[amountAt] : "0",
      writtenValue: isNumber(cells[valueAt]) ? cells[valueAt] : undefined,
      isShort: cells.some((cell, i) => i !== nameAt && saysShort(titles[i] ?? "", cell)),
      mayBeCash: isCash({ cells, place }),
      place
    }))
    return { title: titles[amountAt], measure: measured[amountAt], lines }
  })

/** The table, or why there is none. Without weights, any column of them is passed over. */
export const findHoldings = (grid: Grid, withWeights: boolean): Either.Either<HoldingsTable, string> => {
  const rows = rowsOf(grid)
  const header = rows[namedHeader(rows)]
  // W is a ticker too.
  const isAcross = runsAcross(rows) && !header?.cells.some((title) => title.length > 2 && measureOf(title))
  const table = tableIn(isAcross ? rowsOf(transpose(grid, grid.rows - 2)) : rows, withWeights)
  return Either.map(table, (found) => ({ ...found, hasSemicolons: grid.delimiter === "semicolon" }))
}
