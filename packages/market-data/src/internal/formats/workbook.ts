/** A sheet of a workbook as a grid: xlsx, xlsb, xls, ods, or the XML and HTML that some vendors call xls. Loaded only for these. */

import { type CellObject, CFB, read, SSF, type WorkBook } from "@e965/xlsx"
import { mention } from "@effect-garch/support/mention"
import { DAY } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import { AmbiguousFormat, InputTooLarge, InvalidReadOptions, UnreadableFile } from "../../errors.js"
import { limits } from "../../limits.js"
import { typeOf } from "../cells/cellType.js"
import { isoText, spreadsheetEpochs } from "../dates/calendar.js"
import { best, spread } from "../samples.js"
import { listColumns, quote } from "../wording.js"
import { type Cell, cellsOf, fromRows, type Grid, type Opened } from "./Grid.js"
import { checkSize } from "./size.js"
import { completed, type Parts, survey } from "./workbookParts.js"

interface Sheet {
  readonly name: string
  readonly grid: Grid
}

/** A sheet with fewer rows of numbers is taken for a cover or notes. */
const fewestRows = 10

const cellReader = (book: WorkBook) => {
  const epoch = spreadsheetEpochs[book.Workbook?.WBProps?.date1904 ? 1904 : 1900]
  const dateFormats = new Map<CellObject["z"], boolean>()
  const showsDate = (format: CellObject["z"]) => {
    if (!dateFormats.has(format)) dateFormats.set(format, typeof format === "string" && SSF.is_date(format))
    return dateFormats.get(format)
  }
  return (cell: CellObject | undefined): Cell => {
    if (cell?.t === "e") return "#N/A"
    if (typeof cell?.v !== "number") return String(cell?.v ?? "").trim()
    if (!showsDate(cell.z)) return cell.v
    // A time is kept as a fraction of a day, which falls a little off the millisecond.
    const moment = Math.round(((cell.v - epoch) * DAY) / 10) * 10
    return cell.v >= 0 && cell.v < 1 ? new Date(moment).toISOString().slice(11, -1) : isoText(moment)
  }
}

const numericRows = ({ grid }: Sheet): number =>
  spread(0, grid.rows, 200).filter((row) => cellsOf(grid, row, 50).some((cell) => typeOf(cell) === "number")).length

const chooseSheet = Effect.fnUntraced(function* (sheets: ReadonlyArray<Sheet>, wanted: string | number | undefined) {
  if (wanted !== undefined) {
    const named = sheets.find(({ name }) => name.toLowerCase() === String(wanted).toLowerCase())
    const reason = `the workbook has no sheet ${quote(wanted)}, only ${listColumns(sheets.map(({ name }) => name))}`
    return named ?? sheets[Number(wanted) - 1] ?? (yield* new InvalidReadOptions({ option: "sheet", reason }))
  }
  const choices = sheets.filter((sheet) => numericRows(sheet) >= fewestRows).map(({ name }) => name)
  if (choices.length > 1) {
    return yield* new AmbiguousFormat({ reason: "Several sheets of the workbook hold data", option: "sheet", choices })
  }
  return best(sheets, numericRows) ?? { name: "", grid: fromRows([], "row", Number) }
})

/** The reader takes only a zip file. Packed again without compression, it gets just the bytes that were checked. */
const packed = (parts: Parts): Uint8Array => {
  const container = CFB.utils.cfb_new()
  for (const [path, bytes] of parts) CFB.utils.cfb_add(container, path, bytes, { unsafe: true })
  return CFB.write(container, { fileType: "zip", type: "buffer" })
}

// With `cellFormula`, the reader would give 0 for a formula that has no saved value. `raw` leaves HTML's text to us.
const settings = { dense: true, raw: true, cellNF: true, cellFormula: false, cellText: false, cellHTML: false }

const unreadable = (cause: unknown) =>
  new UnreadableFile({
    reason: `The file is a damaged or password-protected workbook, or is not xls, xlsx, xlsb or ods: ${quote(cause instanceof Error ? cause.message : String(cause), 200)}`,
    remedy: "Save it again as xlsx or CSV"
  })

/** Reads the sheet that is `wanted`, or else the only one with data, from an archive's parts, an xls file or markup. */
export const readWorkbook = Effect.fnUntraced(function* (
  source: Parts | Uint8Array | string,
  wanted: string | number | undefined
) {
  const isWhole = typeof source === "string" || source instanceof Uint8Array
  const { extents, uncalculated } = survey(isWhole ? new Map() : source)
  yield* checkSize(extents)
  if (extents.reduce((sum, { filled }) => sum + filled, 0) > limits.workbookValues) {
    return yield* new InputTooLarge({ measure: "cells", limit: limits.workbookValues })
  }
  if (isWhole && source.length > limits.jsonBytes)
    return yield* new InputTooLarge({ measure: "bytes", limit: limits.jsonBytes })
  const book = yield* Effect.try({
    try: () =>
      read(isWhole ? source : packed(completed(source)), {
        ...settings,
        type: typeof source === "string" ? "string" : "buffer"
      }),
    catch: unreadable
  })
  // The reader passes over a sheet that it cannot parse.
  const lost = book.SheetNames.find((name) => book.Sheets[name] === undefined)
  if (lost !== undefined) return yield* unreadable(`sheet ${lost} is missing`)

  const tables = book.SheetNames.map((name) =>
    book.Sheets[name]["!type"] === "chart" ? [] : (book.Sheets[name]["!data"] ?? [])
  )
  yield* checkSize(
    tables.map((rows) => ({ rows: rows.length, columns: rows.reduce((top, { length }) => Math.max(top, length), 0) }))
  )
  const toCell = cellReader(book)
  const sheets = tables.map((rows, i) => ({
    name: book.SheetNames[i],
    grid: fromRows(
      rows.map((cells) => cells.map(toCell)),
      "row",
      (row) => row + 1
    )
  }))
  const { name, grid } = yield* chooseSheet(sheets, wanted)
  const opened: Opened = {
    grid: { ...grid, from1904: book.Workbook?.WBProps?.date1904 },
    notes: sheets.length > 1 ? [`Read sheet ${quote(name)} (see ${mention("sheet")}).`] : [],
    uncalculated
  }
  return opened
})
