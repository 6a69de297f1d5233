/** The assets of a file, ready for a portfolio. */

import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import type { SeriesError, TableError } from "./errors.js"
import { listColumns } from "./internal/wording.js"
import type { ReadOptions } from "./ReadOptions.js"
import { parseTable, readTable } from "./read.js"
import type { Series, Table } from "./Series.js"

/** A series under its ticker. */
export type NamedSeries = Series & { readonly name: string }

/** The assets, the first of which warns that the `empty` ones were left out. */
export const withoutEmpty = (assets: ReadonlyArray<NamedSeries>, empty: ReadonlyArray<string>): Array<NamedSeries> => {
  const message = `Left out ${listColumns(empty)}, for which the file gives no returns in the period read.`
  return assets.map((asset, i) =>
    i === 0 && empty.length > 0
      ? { ...asset, warnings: [...asset.warnings, { _tag: "UnreadColumns", message }] }
      : asset
  )
}

const assetsIn = Effect.fnUntraced(function* (table: Table) {
  const assets: Array<NamedSeries> = []
  const empty: Array<string> = []
  for (const { ticker, series } of table.assets) {
    const outcome = yield* Effect.either(series)
    if (Either.isRight(outcome)) assets.push({ ...outcome.right, name: ticker })
    else if (outcome.left._tag === "NoSeries" && empty.length + 1 < table.assets.length) empty.push(ticker)
    else return yield* outcome.left
  }
  return withoutEmpty(assets, empty)
})

/**
 * Reads a file's bytes or text to one series for each ticker, whether the tickers stand in its headers or in a column.
 * One without values is left out, with a warning on the first asset.
 *
 * @example
 * ```ts
 * const model = Effect.flatMap(parseAssets("Date,IBM,KO\n…"), (assets) => Portfolio.fit(assets, { weights: "equal" }))
 * ```
 */
export const parseAssets = (
  content: Uint8Array | string,
  options?: ReadOptions
): Effect.Effect<Array<NamedSeries>, SeriesError | TableError> => Effect.flatMap(parseTable(content, options), assetsIn)

/** Like `parseAssets`, for the file at `path`. The path `-` is standard input. */
export const readAssets = (
  path: string,
  options?: ReadOptions
): Effect.Effect<Array<NamedSeries>, SeriesError | TableError, FileSystem> =>
  Effect.flatMap(readTable(path, options), assetsIn)
