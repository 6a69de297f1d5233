import { FileSystem } from "@effect/platform/FileSystem"
import type { InvalidReadOptions } from "@effect-garch/market-data/errors"
import { stem } from "@effect-garch/market-data/fileNames"
import type { ReadOptions } from "@effect-garch/market-data/ReadOptions"
import { readTable } from "@effect-garch/market-data/read"
import type { Column, Table } from "@effect-garch/market-data/Series"
import { validateReadOptions } from "@effect-garch/market-data/validateReadOptions"
import { mention } from "@effect-garch/support/mention"
import { withoutPasswords } from "@effect-garch/support/withoutPasswords"
import * as Arr from "effect/Array"
import * as Chunk from "effect/Chunk"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Stream from "effect/Stream"
import type { Failure } from "./BatchLine.js"
import type { Source } from "./Source.js"

/** How to read each file, and which of its columns. */
export interface SourceOptions extends ReadOptions {
  /** Takes every numeric column, even of a file in which one stands out as the price. */
  readonly allColumns?: boolean | undefined
}

/** Reading some columns and then fitting them is faster than taking turns, since each part's code stays in the cache. */
const COLUMNS_AT_ONCE = 16

/** Waiting for a file takes as long as fitting its series, so small ones are opened together. */
const FILES_AT_ONCE = 16
const SMALL_FILE_BYTES = 2 ** 20

const areSmall = (paths: ReadonlyArray<string>): Effect.Effect<boolean, never, FileSystem> =>
  Effect.flatMap(FileSystem, (fs) => Effect.forEach(paths, (path) => fs.stat(path), { concurrency: "unbounded" })).pipe(
    Effect.map((files) => files.every(({ type, size }) => type === "File" && size <= SMALL_FILE_BYTES)),
    // Reading the file will say what is wrong with it.
    Effect.orElseSucceed(() => false)
  )

/** Each file's name without its folder and extension, or all their paths if two would be named alike. */
const fileNames = (paths: ReadonlyArray<string>): ReadonlyArray<string> => {
  const stems = paths.map(stem)
  return new Set(stems).size === new Set(paths).size ? stems : paths
}

/** A file's one series, with a warning that names the columns that might have been others. */
const warnOfOthers = (column: Column, others: Table["passedOver"]): Column => {
  if (others.length === 0) return column
  const names = others.map((name) => JSON.stringify(name)).join(", ")
  const message = `Only column ${JSON.stringify(column.name)} was taken, and not ${names}. If those are series too, pass ${mention("allColumns", true)}.`
  const warning = { _tag: "UnreadColumns", message } as const
  return {
    ...column,
    series: Effect.map(column.series, (series) => ({ ...series, warnings: [...series.warnings, warning] }))
  }
}

/** A defect in a reader is one file's error like any other. */
const contain = <A, E, R>(reading: () => Effect.Effect<A, E, R>): Effect.Effect<A, E | Failure, R> =>
  Effect.catchAllDefect(Effect.suspend(reading), (defect) =>
    Effect.fail({
      _tag: "ReaderCrashed",
      message: `Reading it ended in a fault of effect-garch: ${defect}. Saving the data as CSV may avoid it.`
    })
  )

const readColumn = (column: Column, name: string, total: number): Effect.Effect<Source> =>
  Effect.match(
    contain(() => column.series),
    {
      onSuccess: (series) => ({ name, total, series }),
      onFailure: (error) => ({ name, total, error })
    }
  )

/**
 * The series of some files, read as they are needed: every asset of a panel, and the price column of any other file.
 * A file or a column that cannot be read becomes a source with its error.
 *
 * A panel's series are named by their columns, as `FILE:COLUMN` if there are several files. Others take the file's name.
 */
export const readSources = (
  files: ReadonlyArray<string>,
  options: SourceOptions = {}
): Stream.Stream<Source, InvalidReadOptions, FileSystem> => readNamedBy("name", files, options)

/** Like `readSources`. A portfolio names a panel's assets by their tickers. */
export const readNamedBy = (
  key: "name" | "ticker",
  files: ReadonlyArray<string>,
  { allColumns = false, ...options }: SourceOptions
): Stream.Stream<Source, InvalidReadOptions, FileSystem> =>
  Stream.suspend(() => {
    // A database's URL among the files would reach the results, as a name and in its error.
    const paths = files.map(withoutPasswords)
    const names = fileNames(paths)
    const alone = paths.length === 1
    // A file counts as one series until it is opened.
    let total = paths.length

    const open = (index: number) => Effect.either(contain(() => readTable(paths[index], options)))

    const sourcesIn = (table: Either.Either<Table, Failure>, index: number): Stream.Stream<Source> => {
      if (Either.isLeft(table)) return Stream.succeed<Source>({ name: names[index], total, error: table.left })
      const { assets, detected, isPanel, passedOver } = table.right
      if (detected !== null && !allColumns && !isPanel) {
        const byColumn = alone && (options.column !== undefined || paths[index] === "-")
        const source = readColumn(
          warnOfOthers(detected, passedOver),
          byColumn ? String(detected.name) : names[index],
          total
        )
        return Stream.fromEffect(Effect.map(source, (read): Source => ({ ...read, ticker: assets[0].ticker })))
      }
      const columns = allColumns ? table.right.columns : assets.map((asset) => ({ ...asset, name: asset[key] }))
      total += columns.length - 1
      const prefix = alone ? "" : `${names[index]}:`
      return Stream.mapChunksEffect(Stream.rechunk(Stream.fromIterable(columns), COLUMNS_AT_ONCE), (some) =>
        Effect.map(
          Effect.forEach(some, (column) => readColumn(column, prefix + column.name, total)),
          Chunk.unsafeFromArray
        )
      )
    }

    const readOne = (index: number) => Stream.unwrap(Effect.map(open(index), (table) => sourcesIn(table, index)))

    const readSome = Effect.fnUntraced(function* (indices: ReadonlyArray<number>) {
      const together = indices.length > 1 && (yield* areSmall(indices.map((index) => paths[index])))
      if (!together) return Stream.flatMap(Stream.fromIterable(indices), readOne)
      const tables = yield* Effect.forEach(indices, open, { concurrency: "unbounded" })
      const sources = Stream.flatMap(Stream.fromIterable([...tables.keys()]), (i) => sourcesIn(tables[i], indices[i]))
      return Stream.rechunk(sources, COLUMNS_AT_ONCE)
    })

    return Stream.fromEffect(validateReadOptions(options)).pipe(
      Stream.flatMap(() => Stream.fromIterable(Arr.chunksOf(paths.keys(), FILES_AT_ONCE))),
      Stream.flatMap((indices) => Stream.unwrap(readSome(indices)))
    )
  })
