import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { AmbiguousColumn, type ReadError, type TableError } from "./errors.js"
import { load } from "./internal/load.js"
import { openTable } from "./internal/openTable.js"
import type { ReadOptions } from "./ReadOptions.js"
import type { Series } from "./Series.js"
import type { Table } from "./Table.js"
import { validateReadOptions } from "./validateReadOptions.js"

const detectedSeries = ({ columns, detected }: Table): Effect.Effect<Series, ReadError> =>
  detected?.series ?? new AmbiguousColumn({ columns: columns.map((column) => column.name) })

/** Finds the layout of a file's bytes or text, and offers each numeric column as a series. */
export const parseTable = (content: Uint8Array | string, options: ReadOptions = {}): Effect.Effect<Table, TableError> =>
  Effect.flatMap(validateReadOptions(options), (valid) => openTable(content, valid))

/** Like `parseTable`, for the file at `path`. The path `-` is standard input. */
export const readTable = (path: string, options: ReadOptions = {}): Effect.Effect<Table, TableError, FileSystem> =>
  Effect.flatMap(validateReadOptions(options), (valid) =>
    Effect.flatMap(load(path), (bytes) => openTable(bytes, valid))
  )

/**
 * Reads a file's bytes or text to one series of returns. It needs no file system, and runs in a browser.
 *
 * @example
 * ```ts
 * import * as Effect from "effect/Effect"
 * import { parseSeries } from "effect-garch/market-data"
 *
 * const series = await Effect.runPromise(parseSeries("Datum;Kurs\n30.01.2024;99,5\n31.01.2024;100,5"))
 * console.log(series.lastDate, series.returns, series.assumptions)
 * ```
 */
export const parseSeries = (content: Uint8Array | string, options?: ReadOptions): Effect.Effect<Series, ReadError> =>
  Effect.flatMap(parseTable(content, options), detectedSeries)

/** Like `parseSeries`, for the file at `path`. The path `-` is standard input. */
export const readSeries = (path: string, options?: ReadOptions): Effect.Effect<Series, ReadError, FileSystem> =>
  Effect.flatMap(readTable(path, options), detectedSeries)
