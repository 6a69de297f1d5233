/** Tells a file's format from its content, never from its name, and hands it to that format's reader. */
import * as Effect from "effect/Effect"
import { InputTooLarge, InvalidReadOptions, limits, UnreadableFile } from "../../errors.js"
import type { ReadOptions } from "../../ReadOptions.js"
import { typeOf } from "../cells/cellType.js"
import { type Cell, filledWidth, type Grid, type Opened } from "../cells/Grid.js"
import { range, share, spread } from "../samples.js"
import { listColumns } from "../wording.js"
import { startsWith } from "./bytes.js"
import { readDelimited } from "./delimiter.js"
import { toUtf8 } from "./encoding.js"
import { looksLikeJson, readJson } from "./json.js"

const otherFormats = [
  ["%PDF", "a PDF document"],
  ["ARROW1", "an Arrow or Feather table"],
  ["\xff\xfe\x00\x00", "UTF-32 text"]
]
/** The signatures of xls: a compound file, and the bare records of Excel 2 to 4. */
const xlsSignatures = ["\xd0\xcf\x11\xe0", "\x09\x00\x04\x00", "\x09\x02\x06\x00", "\x09\x04\x06\x00"]
const workbookPart = /^(xl\/workbook\.(xml|bin)|content\.xml)$/i
/** A workbook in a zip is two archives deep. */
const deepestArchive = 2

const archive = Effect.promise(() => import("./archive.js"))
const parquet = Effect.promise(() => import("./parquet.js"))
const workbook = Effect.promise(() => import("./workbook.js"))

const unsupported = (format: string) =>
  new UnreadableFile({ reason: `The file is ${format}`, remedy: "Save the data as CSV, xlsx, Parquet or JSON" })

const refuseOptions = (options: ReadOptions, names: ReadonlyArray<keyof ReadOptions>, format: string) => {
  const option = names.find((name) => options[name] !== undefined)
  return option ? new InvalidReadOptions({ option, reason: `it does not apply to ${format}` }) : Effect.void
}

/** A table in HTML, or a workbook in Excel's XML. A page without rows of numbers is most often a server's error. */
const openMarkup = Effect.fnUntraced(function* (text: Uint8Array, options: ReadOptions, fileBytes: number) {
  if (text.length > limits.jsonBytes) return yield* new InputTooLarge({ measure: "bytes", limit: limits.jsonBytes })
  const markup = new TextDecoder().decode(text).trimStart()
  const holdsTable =
    /<(td|(\w+:)?Data)\b[^<>]*>\s*(<[^<>]*>\s*)*[-+$]?\d/i.test(markup) && /<(table|(\w+:)?Workbook)\b/i.test(markup)
  if (!holdsTable) return yield* unsupported("a web page or XML without a table of numbers")
  return yield* (yield* workbook).readWorkbook(markup, options.sheet, fileBytes)
})

const openText = Effect.fnUntraced(function* (bytes: Uint8Array, options: ReadOptions, fileBytes: number) {
  const format = otherFormats.find(([signature]) => startsWith(bytes, signature))
  if (format) return yield* unsupported(format[1])
  const { text, notes } = yield* toUtf8(bytes, options.encoding)
  const start = text.subarray(0, 1000)
  if (share([...start], (byte) => byte < 9 || (byte > 13 && byte < 26)) > 0.02) {
    return yield* unsupported("binary, not text")
  }
  const head = new TextDecoder().decode(start)
  if (/^\s*<(!doctype|!--|html|\?xml|table|head|body|meta|style|div)(?!\w)/i.test(head)) {
    const opened = yield* openMarkup(text, options, fileBytes)
    return { ...opened, notes: [...notes, ...opened.notes] }
  }
  yield* refuseOptions(options, ["sheet"], "a text file")
  if (looksLikeJson(head) && options.delimiter === undefined) return { grid: yield* readJson(text), notes }
  return { grid: yield* readDelimited(text, options.delimiter), notes }
})

const isArchive = (bytes: Uint8Array) => startsWith(bytes, "\x1f\x8b") || startsWith(bytes, "PK\x03\x04")

/** The one file inside any archives around it, or the parts of a workbook. */
const unwrap = Effect.fnUntraced(function* (outer: Uint8Array) {
  let bytes = outer
  for (let depth = 0; isArchive(bytes); depth++) {
    if (depth === deepestArchive) return yield* unsupported("an archive within archives")
    const { gunzip, unzip } = yield* archive
    if (!startsWith(bytes, "PK")) {
      bytes = yield* gunzip(bytes)
      continue
    }
    const files = yield* unzip(bytes)
    if ([...files.keys()].some((path) => workbookPart.test(path))) return files
    if (files.size !== 1) {
      const reason = `The file is a zip archive of ${files.size} files: ${listColumns([...files.keys()])}`
      return yield* new UnreadableFile({ reason, remedy: "Unpack it, and give the one that holds the series" })
    }
    bytes = yield* [...files.values()][0].unpack
  }
  return bytes
})

const openFormat = Effect.fnUntraced(function* (content: Uint8Array | string, options: ReadOptions) {
  if (content.length > limits.fileBytes) return yield* new InputTooLarge({ measure: "bytes", limit: limits.fileBytes })
  if (typeof content === "string") {
    yield* refuseOptions(options, ["encoding"], "text that is already decoded")
    return yield* openText(new TextEncoder().encode(content), { ...options, encoding: "utf-8" }, content.length)
  }
  // A plain view, because Node's Buffer is slower to take pieces of.
  const inner = yield* unwrap(new Uint8Array(content.buffer, content.byteOffset, content.length))
  if (!(inner instanceof Uint8Array) || xlsSignatures.some((signature) => startsWith(inner, signature))) {
    yield* refuseOptions(options, ["delimiter", "encoding"], "a workbook")
    return yield* (yield* workbook).readWorkbook(inner, options.sheet, content.length)
  }
  if (!startsWith(inner, "PAR1")) return yield* openText(inner, options, content.length)
  yield* refuseOptions(options, ["delimiter", "encoding", "sheet"], "a Parquet table")
  return yield* (yield* parquet).readParquet(inner)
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
  return readDelimited(text, undefined)
}

export const openGrid = Effect.fnUntraced(function* (content: Uint8Array | string, options: ReadOptions) {
  const opened: Opened = yield* openFormat(content, options)
  const wrapped = options.delimiter === undefined && holdsWholeLines(opened.grid)
  return wrapped ? { ...opened, grid: yield* splitLines(opened.grid) } : opened
})
