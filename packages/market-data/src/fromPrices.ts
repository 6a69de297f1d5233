/** Prices that a program holds, read as a table of records. From there on they take the same path as a file. */
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
import type { Bar } from "./Bar.js"
import { InvalidReadOptions, limits, NoSeries, type ReadError } from "./errors.js"
import { localDayOf } from "./internal/cells/calendar.js"
import { type Cell, checkSize, fromColumns, type NamedCells } from "./internal/cells/Grid.js"
import type { ReadOptions } from "./ReadOptions.js"
import type { Series } from "./Series.js"
import { detectedSeries, tableIn } from "./tableIn.js"
import { validateReadOptions } from "./validateReadOptions.js"

type Row = Readonly<Record<string, unknown>>

const toRow = (item: unknown): Row => {
  if (!Predicate.isRecord(item)) return { close: item }
  const { regressors, ...rest } = item
  return Predicate.isRecord(regressors) ? { ...rest, ...regressors } : rest
}

const toCell = (value: unknown): Cell => {
  if (value === null || value === undefined || Number.isNaN(value)) return ""
  if (value instanceof Date) return value.toJSON() ?? String(value)
  if (typeof value === "number" && Number.isFinite(value)) return value
  return typeof value === "object" ? "{…}" : String(value).trim()
}

const columnOf = (rows: ReadonlyArray<Row>, name: string): NamedCells => {
  const areLocalDays = rows.every((row) => localDayOf(row[name]) !== undefined)
  const cells = rows.map((row) => toCell(areLocalDays ? localDayOf(row[name]) : row[name]))
  return { name, cell: (row) => cells[row] }
}

const namesIn = (rows: ReadonlyArray<unknown>): Array<string> => {
  const names = new Set<string>()
  for (const row of rows) {
    if (Predicate.isRecord(row) && names.size <= limits.columns) for (const name in row) names.add(name)
  }
  return [...names]
}

/** The regressors of the bars that no option names, and that can be variances. */
const offeredRegressors = (items: ReadonlyArray<unknown>, options: ReadOptions): Array<string> => {
  const all = items.map((item) => (Predicate.isRecord(item) ? item.regressors : undefined))
  const named = Object.values(options).flat()
  const isNegative = (name: string) => all.some((values) => Predicate.isRecord(values) && Number(values[name]) < 0)
  return namesIn(all).filter((name) => !named.includes(name) && !isNegative(name))
}

const noList = (reason: string) =>
  new NoSeries({ reason, remedy: "Give a list of closes, or of bars such as { date, open, high, low, close }" })

/**
 * Takes closes or OHLC bars to a series of returns, with the checks and warnings that the same data get in a file.
 *
 * @example
 * ```ts
 * const series = fromPrices([{ date: "2024-03-07", close: 101.2 }, { date: "2024-03-08", close: 100.4 }])
 * ```
 */
export const fromPrices = Effect.fnUntraced(function* (
  prices: Iterable<number | Bar>,
  options: ReadOptions = {}
): Effect.fn.Return<Series, ReadError> {
  yield* validateReadOptions(options)
  const option = (["sheet", "delimiter", "encoding"] as const).find((name) => options[name] !== undefined)
  if (option) return yield* new InvalidReadOptions({ option, reason: "it applies only to a file" })
  if (typeof prices === "string" || !Predicate.isIterable(prices)) return yield* noList("The prices are not a list")
  const items = Array.from(prices)
  if (items.length === 0) return yield* noList("There are no prices")
  if (items.some(Array.isArray)) return yield* noList("The prices are lists, which do not say what each number is")
  const rows = items.map(toRow)
  const names = namesIn(rows)
  yield* checkSize(rows.length, names.length)
  const grid = fromColumns(
    names.map((name) => columnOf(rows, name)),
    rows.length
  )
  const offered = options.varianceRegressor ? [] : offeredRegressors(items, options)
  const asked = offered.length > 0 ? { ...options, varianceRegressor: ["auto", ...offered] } : options
  return yield* detectedSeries(yield* tableIn({ grid, notes: [] }, asked))
})
