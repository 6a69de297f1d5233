/** Tells a file's format from its content, never from its name, and hands it to that format's reader. */
import * as Effect from "effect/Effect"
import { InputTooLarge, InvalidReadOptions, UnreadableFile } from "../../errors.js"
import { limits } from "../../limits.js"
import type { ReadOptions } from "../../ReadOptions.js"
import { typeOf } from "../cells/cellType.js"
import { range, share, spread } from "../samples.js"
import { startsWith } from "./bytes.js"
import { scan } from "./delimited.js"
import { detectDelimiter } from "./delimiter.js"
import { toUtf8 } from "./encoding.js"
import { type Cell, filledWidth, type Grid } from "./Grid.js"
import { looksLikeJson, readJson } from "./json.js"

const otherFormats = [
  ["\xd0\xcf\x11\xe0", "an old xls or a password-protected workbook"],
  ["%PDF", "a PDF document"],
  ["PAR1", "a Parquet table"],
  ["\xff\xfe\x00\x00", "UTF-32 text"]
]

const unsupported = (format: string) =>
  new UnreadableFile({ reason: `The file is ${format}`, remedy: "Save the data as CSV, xlsx or JSON" })

const refuseOptions = (options: ReadOptions, names: ReadonlyArray<keyof ReadOptions>, format: string) => {
  const option = names.find((name) => options[name] !== undefined)
  return option ? new InvalidReadOptions({ option, reason: `it does not apply to ${format}` }) : Effect.void
}

const openText = Effect.fnUntraced(function* (bytes: Uint8Array, encoding: string | undefined, options: ReadOptions) {
  const format = otherFormats.find(([signature]) => startsWith(bytes, signature))
  if (format) return yield* unsupported(format[1])
  yield* refuseOptions(options, ["sheet"], "a text file")
  const { text, notes } = yield* toUtf8(bytes, encoding)
  const start = text.subarray(0, 1000)
  if (share([...start], (byte) => byte < 9 || (byte > 13 && byte < 26)) > 0.02) {
    return yield* unsupported("binary, not text")
  }
  const head = new TextDecoder().decode(start)
  if (/^\s*<(!doctype|html|\?xml|table|head|body)\b/i.test(head)) return yield* unsupported("a web page or XML")
  if (looksLikeJson(head) && options.delimiter === undefined) return { grid: yield* readJson(text), notes }
  return { grid: yield* scan(text, options.delimiter ?? detectDelimiter(text)), notes }
})

const archive = Effect.promise(() => import("./archive.js"))

const openZip = Effect.fnUntraced(function* (bytes: Uint8Array, options: ReadOptions) {
  const files = yield* (yield* archive).unzip(bytes)
  if (files.has("xl/workbook.xml")) {
    yield* refuseOptions(options, ["delimiter", "encoding"], "a workbook")
    const { readWorkbook } = yield* Effect.promise(() => import("./workbook.js"))
    return yield* readWorkbook(files, options.sheet)
  }
  if (files.size !== 1) return yield* unsupported(`a zip archive of ${files.size} files, and not an xlsx workbook`)
  return yield* openText([...files.values()][0], options.encoding, options)
})

const openFormat = Effect.fnUntraced(function* (content: Uint8Array | string, options: ReadOptions) {
  if (content.length > limits.fileBytes) return yield* new InputTooLarge({ measure: "bytes", limit: limits.fileBytes })
  if (typeof content === "string") {
    yield* refuseOptions(options, ["encoding"], "text that is already decoded")
    return yield* openText(new TextEncoder().encode(content), "utf-8", options)
  }
  if (startsWith(content, "PK\x03\x04")) return yield* openZip(content, options)
  // A plain view, because Node's Buffer is slower to take pieces of.
  const view = new Uint8Array(content.buffer, content.byteOffset, content.length)
  const bytes = startsWith(view, "\x1f\x8b") ? yield* (yield* archive).gunzip(view) : view
  return yield* openText(bytes, options.encoding, options)
})

/** A spreadsheet that expects another separator keeps each line of a CSV file in one cell, and saves it so. */
const holdsWholeLines = (grid: Grid): boolean => {
  const isLine = (cell: Cell) => /\d.*[,;\t]/.test(String(cell).slice(0, 100)) && typeOf(cell) === "text"
  const isAlone = (row: number) => filledWidth(grid, row) === 1 && isLine(grid.cell(row, 0))
  return grid.unit !== "record" && share(spread(0, grid.rows, 20), isAlone) > 0.8
}

const splitLines = (grid: Grid) => {
  const lineEnds = (row: number) => "\n".repeat(grid.line(row) - (row === 0 ? 1 : grid.line(row - 1)))
  const lines = range(0, grid.rows).map((row) => lineEnds(row) + grid.cell(row, 0))
  const text = new TextEncoder().encode(`${lines.join("")}\n`)
  return scan(text, detectDelimiter(text))
}

/** The grid in a file, with notes on what was assumed to reach it. */
export const openGrid = Effect.fnUntraced(function* (content: Uint8Array | string, options: ReadOptions) {
  const { grid, notes } = yield* openFormat(content, options)
  const wrapped = options.delimiter === undefined && holdsWholeLines(grid)
  return { grid: wrapped ? yield* splitLines(grid) : grid, notes }
})
