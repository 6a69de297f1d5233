/** A sheet of an xlsx workbook as a grid. This module is loaded only for such a file. */
import * as Effect from "effect/Effect"
import { zipSync } from "fflate"
import readXlsxFile from "read-excel-file/universal"
import { AmbiguousFormat, InputTooLarge, InvalidReadOptions, UnreadableFile } from "../../errors.js"
import { limits } from "../../limits.js"
import { typeOf } from "../cells/cellType.js"
import { best, spread } from "../samples.js"
import { listColumns, quote } from "../wording.js"
import { type Cell, cellsOf, fromRows, type Grid } from "./Grid.js"

interface Sheet {
  readonly name: string
  readonly grid: Grid
}

/** A sheet with fewer rows of numbers is taken for a cover or notes. */
const fewestRows = 10

/** The cells from A1 to the last row and the last column in use. The reader makes every one of them. */
const extent = (sheet: Uint8Array): number => {
  const xml = new TextDecoder().decode(sheet)
  let rows = 0
  let columns = 1
  for (const [, letters, row, empty] of xml.matchAll(/\sr=["']([A-Z]*)(\d+)["'][^<>]*?(\/?)>/g)) {
    rows = Math.max(rows, Number(row))
    if (empty) continue
    const column = [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0)
    columns = Math.max(columns, column)
  }
  return rows * columns
}

const toCell = (value: unknown): Cell => {
  if (typeof value === "number") return value
  if (!(value instanceof Date)) return String(value ?? "")
  // Excel keeps a time as a fraction of a day, which falls a little off the millisecond.
  const iso = new Date(Math.round(value.getTime() / 10) * 10).toJSON() ?? "invalid date"
  return iso.startsWith("1899-12-3") ? iso.slice(11, -1) : iso.replace(/(T00:00:00\.000)?Z$/, "")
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

/** Reads the sheet that is `wanted`, or else the only one with data, from a workbook's unpacked files. */
export const readWorkbook = Effect.fnUntraced(function* (
  files: ReadonlyMap<string, Uint8Array>,
  wanted: string | number | undefined
) {
  const cells = [...files].reduce((sum, [path, xml]) => sum + (path.endsWith(".xml") ? extent(xml) : 0), 0)
  if (cells > limits.parsedCells) return yield* new InputTooLarge({ measure: "cells", limit: limits.parsedCells })
  const parsed = yield* Effect.tryPromise({
    // The reader takes only a zip file. Packed without compression, it gets just the bytes that were measured.
    try: () => readXlsxFile(zipSync(Object.fromEntries(files), { level: 0 }).buffer as ArrayBuffer),
    catch: (cause) =>
      new UnreadableFile({
        reason: `The workbook cannot be read: ${quote(cause instanceof Error ? cause.message : String(cause), 200)}`,
        remedy: "Save it again as xlsx or CSV"
      })
  })
  const sheets = parsed.map(({ sheet, data }) => ({
    name: sheet,
    grid: fromRows(
      data.map((row) => row.map(toCell)),
      "row",
      (index) => index + 1
    )
  }))
  const { name, grid } = yield* chooseSheet(sheets, wanted)
  return { grid, notes: sheets.length > 1 ? [`Read sheet ${quote(name)} (see --sheet).`] : [] }
})
