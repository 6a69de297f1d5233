import type { PlatformError } from "@effect/platform/Error"
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { InputTooLarge, limits, type ReadError, type TableError, UnreadableFile } from "./errors.js"
import { gather } from "./internal/formats/bytes.js"
import { openGrid } from "./internal/formats/openGrid.js"
import { quote } from "./internal/wording.js"
import type { ReadOptions } from "./ReadOptions.js"
import type { Series, Table } from "./Series.js"
import { detectedSeries, tableIn } from "./tableIn.js"
import { validateReadOptions } from "./validateReadOptions.js"

const tooLarge = () => new InputTooLarge({ measure: "bytes", limit: limits.fileBytes })

// The platform has no service for standard input as bytes, and /dev/stdin cannot be opened when it is a socket.
const standardInput = Stream.suspend(() => {
  const failure = () => new UnreadableFile({ reason: "Cannot read standard input", remedy: "Give a file's path" })
  const input = globalThis.process?.stdin
  return input ? Stream.fromAsyncIterable<Uint8Array, UnreadableFile>(input, failure) : Stream.fail(failure())
})

const unopened = (path: string, cause: string, remedy: string) =>
  new UnreadableFile({ reason: `Cannot read ${quote(path, 500)}: ${cause}`, remedy })

const explain = (path: string, error: PlatformError): UnreadableFile => {
  const reason = error._tag === "SystemError" ? error.reason : undefined
  if (reason === "NotFound") return unopened(path, "there is no such file", "Check the path")
  if (reason === "PermissionDenied") return unopened(path, "permission is denied", "Check who may read it")
  return unopened(path, quote(error.description ?? error.message, 200), "Check the path")
}

const loadFile = Effect.fnUntraced(function* (path: string) {
  const fileSystem = yield* FileSystem
  const { type, size } = yield* fileSystem.stat(path)
  if (type === "Directory") return yield* unopened(path, "it is a directory", "Give the path of a file in it")
  if (size > limits.fileBytes) return yield* tooLarge()
  if (type.endsWith("Device")) return yield* unopened(path, "it is a device", "Give a file, or - for standard input")
  // The platform's streams seek, which a named pipe cannot do; its size is checked once it has been read.
  return yield* fileSystem.readFile(path)
})

/** The bytes of a file or a pipe, or of standard input when the path is `-`. */
export const load = (path: string): Effect.Effect<Uint8Array, InputTooLarge | UnreadableFile, FileSystem> =>
  (path === "-" || path === "/dev/stdin" ? gather(standardInput, limits.fileBytes, tooLarge) : loadFile(path)).pipe(
    Effect.catchTag("SystemError", "BadArgument", (error) => explain(path, error)),
    Effect.withSpan("load", { attributes: { path }, captureStackTrace: false })
  )

const openTable = (content: Uint8Array | string, options: ReadOptions): Effect.Effect<Table, TableError> =>
  Effect.flatMap(openGrid(content, options), (opened) => tableIn(opened, options)).pipe(
    Effect.withSpan("openTable", { captureStackTrace: false })
  )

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
