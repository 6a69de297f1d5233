/** A sheet of a workbook as a grid: xlsx, xlsb, xls, ods, or the XML and HTML that some vendors call xls. Loaded only for these. */

import { CFB, read } from "@e965/xlsx"
import { mention } from "@effect-garch/support/mention"
import * as Effect from "effect/Effect"
import { AmbiguousFormat, InputTooLarge, InvalidReadOptions, limits, UnreadableFile } from "../../errors.js"
import { typeOf } from "../cells/cellType.js"
import { cellsOf, checkSize, type Grid, type Opened } from "../cells/Grid.js"
import { best, range, spread } from "../samples.js"
import { listColumns, quote, quoteCause } from "../wording.js"
import type { Archive } from "./archive.js"
import { startsWith } from "./bytes.js"
import { sheetGrid } from "./sheetGrid.js"
import {
  isUsedPart,
  markupSize,
  prepareParts,
  type Size,
  total,
  uncalculatedIn,
  withoutStyleCycles,
  xlsPart
} from "./workbookParts.js"

/** What a file of a given size may unpack to. Real workbooks unpack to 5 to 30 times their size, and take several bytes a value. */
const allowanceFor = (fileBytes: number) => ({
  bytes: Math.min(limits.unpackedBytes, Math.max(32_000_000, 100 * fileBytes)),
  values: Math.min(limits.workbookValues, Math.max(1_000_000, 2 * fileBytes))
})
type Allowance = ReturnType<typeof allowanceFor>

/** What the reader is given, and what it cannot tell by itself. */
interface Prepared extends Size {
  readonly input: Uint8Array | string
  /** The names of hidden sheets of ods. */
  readonly hidden?: ReadonlyArray<string>
  /** The names of sheets that were cut down to fit the allowance, and so must not be used. */
  readonly oversized?: ReadonlyArray<string>
  readonly uncalculatedIn?: (sheet: number) => number
}

const unreadable = (cause: unknown) =>
  new UnreadableFile({
    reason: `The file is a damaged or password-protected workbook, or is not xls, xlsx, xlsb or ods: ${quoteCause(cause)}`,
    remedy: "Save it again as xlsx or CSV"
  })

/** The reader takes only a zip file. Packed again without compression, it gets just the bytes that were checked. */
const prepareArchive = Effect.fnUntraced(function* (archive: Archive, allowance: Allowance) {
  const used = [...archive].filter(([path]) => isUsedPart(path))
  if (used.reduce((sum, [, { size }]) => sum + size, 0) > allowance.bytes) {
    return yield* new InputTooLarge({ measure: "bytes once unpacked", limit: allowance.bytes })
  }
  const files = new Map<string, Uint8Array>()
  for (const [path, { unpack }] of used) files.set(path, yield* unpack)
  const { parts, ...sheets } = prepareParts(files, allowance.values)
  const container = CFB.utils.cfb_new()
  for (const [path, { bytes }] of parts) CFB.utils.cfb_add(container, path, bytes, { unsafe: true })
  const prepared: Prepared = {
    ...total(parts.values()),
    ...sheets,
    input: CFB.write(container, { fileType: "zip", type: "buffer" }),
    uncalculatedIn: (sheet) => uncalculatedIn(files, sheet)
  }
  return prepared
})

/** A compound file that holds no records of xls is left to the reader, which knows what else it may be. */
const prepareXls = (file: Uint8Array): Prepared => {
  const container = startsWith(file, "\xd0\xcf") ? CFB.read(file, { type: "buffer" }) : undefined
  const records = container ? (CFB.find(container, "/Workbook") ?? CFB.find(container, "/Book"))?.content : file
  const { bytes, ...size } = xlsPart(records ?? [])
  return { ...size, input: records ? bytes : file }
}

const prepare = (source: Archive | Uint8Array | string, allowance: Allowance) => {
  if (typeof source !== "string" && !(source instanceof Uint8Array)) return prepareArchive(source, allowance)
  const limit = Math.min(limits.jsonBytes, allowance.bytes)
  if (source.length > limit) return Effect.fail(new InputTooLarge({ measure: "bytes", limit }))
  return Effect.try({
    try: (): Prepared =>
      typeof source === "string" ? { ...markupSize(source), input: withoutStyleCycles(source) } : prepareXls(source),
    catch: unreadable
  })
}

// With `cellFormula`, the reader would give 0 for a formula that has no saved value. `raw` leaves HTML's text to us.
const settings = { raw: true, cellNF: true, cellFormula: false, cellText: false, cellHTML: false }

const parse = ({ input, values, area }: Prepared) =>
  Effect.try({
    // An array for each row is faster than addresses, but takes memory for the empty cells too.
    try: () =>
      read(input, { ...settings, dense: area <= 4 * values, type: typeof input === "string" ? "string" : "buffer" }),
    catch: unreadable
  })

interface Sheet {
  readonly name: string
  readonly isHidden: boolean
  /** Undefined if the reader could not parse the sheet. */
  readonly grid: Grid | undefined
}

/** A sheet with fewer rows of numbers is taken for a cover or notes. */
const fewestRows = 10

const numericRows = ({ grid }: Sheet): number =>
  grid
    ? spread(0, grid.rows, 200).filter((row) => cellsOf(grid, row, 50).some((cell) => typeOf(cell) === "number")).length
    : 0

const chooseSheet = Effect.fnUntraced(function* (sheets: ReadonlyArray<Sheet>, wanted: string | number | undefined) {
  if (wanted !== undefined) {
    const named = sheets.find(({ name }) => name.toLowerCase() === String(wanted).toLowerCase())
    const reason = `the workbook has no sheet ${quote(wanted)}, only ${listColumns(sheets.map(({ name }) => name))}`
    return named ?? sheets[Number(wanted) - 1] ?? (yield* new InvalidReadOptions({ option: "sheet", reason }))
  }
  // A sheet that could not be parsed may be the one with the data.
  const filled = sheets.filter((sheet) => sheet.grid === undefined || numericRows(sheet) >= fewestRows)
  const visible = filled.filter(({ isHidden }) => !isHidden)
  const candidates = visible.length > 0 ? visible : filled
  if (candidates.length <= 1) return candidates.at(0) ?? best(sheets, numericRows)
  const choices = candidates.map(({ name }) => name)
  return yield* new AmbiguousFormat({ reason: "Several sheets of the workbook hold data", option: "sheet", choices })
})

/**
 * Reads the sheet that is `wanted`, or else the only one with data, from an archive, an xls file or markup. `fileBytes`
 * is the size of the file before anything was unpacked.
 */
export const readWorkbook = Effect.fnUntraced(function* (
  source: Archive | Uint8Array | string,
  wanted: string | number | undefined,
  fileBytes: number
) {
  const allowance = allowanceFor(fileBytes)
  const tooManyValues = () => new InputTooLarge({ measure: "cells", limit: allowance.values })
  const prepared = yield* prepare(source, allowance)
  if (prepared.values > allowance.values) return yield* tooManyValues()
  const { SheetNames: names, Sheets: parsed, Workbook: properties } = yield* parse(prepared)
  const sheets = names.map((name, i) => ({
    name,
    isHidden: Boolean(properties?.Sheets?.[i]?.Hidden || prepared.hidden?.includes(name)),
    grid:
      parsed[name] &&
      sheetGrid(parsed[name]["!type"] === "chart" ? {} : parsed[name], Boolean(properties?.WBProps?.date1904))
  }))
  const { name, grid } = (yield* chooseSheet(sheets, wanted)) ?? { name: "", grid: sheetGrid({}, false) }
  if (grid === undefined) return yield* unreadable(`sheet ${name} is missing`)
  if (prepared.oversized?.some((cut) => cut === name || !names.includes(cut))) return yield* tooManyValues()
  const columns = range(0, grid.rows).reduce((most, row) => Math.max(most, grid.width(row)), 0)
  yield* checkSize(grid.rows, columns)
  const opened: Opened = {
    grid,
    notes: sheets.length > 1 ? [`Read sheet ${quote(name)} (see ${mention("sheet")}).`] : [],
    uncalculated: prepared.uncalculatedIn?.(names.indexOf(name)) ?? 0
  }
  return opened
})
