/** A sheet of an xlsx workbook as a grid. This module is loaded only for such a file. */

import { pause } from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import { strFromU8, strToU8, zipSync } from "fflate"
import readXlsxFile from "read-excel-file/universal"
import { AmbiguousFormat, InputTooLarge, InvalidReadOptions, UnreadableFile } from "../../errors.js"
import { limits } from "../../limits.js"
import { typeOf } from "../cells/cellType.js"
import { best, spread } from "../samples.js"
import { listColumns, quote } from "../wording.js"
import { type Cell, cellsOf, fromRows, type Grid } from "./Grid.js"
import { extent, piecesOf } from "./sheetXml.js"

interface Sheet {
  readonly name: string
  readonly grid: Grid
}

/** A sheet with fewer rows of numbers is taken for a cover or notes. */
const fewestRows = 10

const charactersPerPiece = 1 << 21
const emptySheet = "<worksheet><sheetData></sheetData></worksheet>"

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

const parse = (files: ReadonlyArray<readonly [string, Uint8Array]>) =>
  Effect.tryPromise({
    // The reader takes only a zip file. Packed without compression, it gets just the bytes that were measured.
    try: () => readXlsxFile(zipSync(Object.fromEntries(files), { level: 0 }).buffer as ArrayBuffer),
    catch: (cause) =>
      new UnreadableFile({
        reason: `The workbook cannot be read: ${quote(cause instanceof Error ? cause.message : String(cause), 200)}`,
        remedy: "Save it again as xlsx or CSV"
      })
  })

const nextOf = (sources: ReadonlyArray<Generator<string, void>>) => sources.map((source) => source.next().value)

/** The rows of each sheet, by name. Each round gives the reader the next piece of every sheet. */
const readSheets = Effect.fnUntraced(function* (files: ReadonlyMap<string, Uint8Array>) {
  const parts = [...files].filter(([path]) => /\.(xml|rels)$/.test(path))
  const isSheet = ([, bytes]: (typeof parts)[number]) => /<(\w+:)?worksheet\b/.test(strFromU8(bytes.subarray(0, 2000)))
  const shared = parts.filter((part) => !isSheet(part))
  const sheets = parts.filter(isSheet).map(([path, bytes]) => ({ path, xml: strFromU8(bytes) }))
  if (sheets.reduce((cells, { xml }) => cells + extent(xml), 0) > limits.parsedCells) {
    return yield* new InputTooLarge({ measure: "cells", limit: limits.parsedCells })
  }
  // What the sheets share is read again in every round, so no piece is smaller than that.
  const size = shared.reduce((sum, [, bytes]) => sum + bytes.length, charactersPerPiece)
  const sources = sheets.map(({ xml }) => piecesOf(xml, size))
  const rowsByName = new Map<string, Array<Array<Cell>>>()
  for (let pieces = nextOf(sources); pieces.some(Boolean); pieces = nextOf(sources)) {
    const round = sheets.map(({ path }, i) => [path, strToU8(pieces[i] || emptySheet)] as const)
    for (const { sheet, data } of yield* parse([...shared, ...round])) {
      const rows = rowsByName.get(sheet) ?? []
      // The piece before this one ended in an extra row.
      if (data.length > 0) rows.pop()
      for (const row of data) rows.push(row.map(toCell))
      rowsByName.set(sheet, rows)
    }
    yield* pause
  }
  return rowsByName
})

/** Reads the sheet that is `wanted`, or else the only one with data, from a workbook's unpacked files. */
export const readWorkbook = Effect.fnUntraced(function* (
  files: ReadonlyMap<string, Uint8Array>,
  wanted: string | number | undefined
) {
  const sheets = [...(yield* readSheets(files))].map(([name, rows]) => ({
    name,
    grid: fromRows(rows, "row", (i) => i + 1)
  }))
  const { name, grid } = yield* chooseSheet(sheets, wanted)
  return { grid, notes: sheets.length > 1 ? [`Read sheet ${quote(name)} (see --sheet).`] : [] }
})
