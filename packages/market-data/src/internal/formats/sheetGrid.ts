/** The cells of one parsed sheet as a grid. Its cost follows the cells in use, however far apart they lie. */
import { type CellObject, utils, type WorkSheet } from "@e965/xlsx"
import { DAY } from "@effect-garch/time/Times"
import { isoText, spreadsheetEpochs } from "../cells/calendar.js"
import type { Cell, Grid } from "../cells/Grid.js"
import { range } from "../samples.js"

/** What a number format says that its cell holds. */
type Shown = "date" | "percent" | "number"

/** Quoted and escaped text, padding, and tags for colours, conditions, currencies and locales. `[h]` counts hours. */
const literals = /"[^"]*"?|[\\_*].|\[(?![hms]+\])[^\]]*\]?/gi

/**
 * Currencies and units are often written without quotes, as in `HK$#,##0.00` or `Euro Currency`, so one letter such as H
 * does not make a date. A date has a whole word of such letters, and beside digits an unmistakable one.
 */
export const shownBy = (format: string): Shown => {
  const codes = format.replace(literals, " ").replace(/(?<=s\]?)[.,]0+|am\/pm|a\/p/gi, " ")
  const words = codes.match(/[a-z]+/gi) ?? []
  const showsDigits = /[0#?]|general|standard/i.test(codes)
  const isDate = showsDigits ? /yy|\bdd|h:mm/i.test(codes) : words.some((word) => /^[ymdhsegb]+[TZ]?$|yy/i.test(word))
  return isDate ? "date" : codes.includes("%") ? "percent" : "number"
}

/** Beyond this column, a run of empty columns counts as one, so that a stray cell does not make the table wide. */
const nearColumns = 256

const holdsValue = (cell: CellObject | undefined): boolean => cell?.t === "e" || String(cell?.v ?? "").trim() !== ""

/** The reader keeps cells either in an array for each row, or by their addresses. */
const storageOf = (sheet: WorkSheet) => {
  const arrays: ReadonlyArray<ReadonlyArray<CellObject>> | undefined = sheet["!data"]
  const at = (r: number, c: number): CellObject | undefined =>
    arrays ? arrays[r]?.[c] : sheet[utils.encode_cell({ r, c })]
  const forEachValue = (visit: (row: number, column: number) => void): void => {
    if (arrays) {
      for (const [r, cells = []] of arrays.entries())
        for (const [c, cell] of cells.entries()) if (holdsValue(cell)) visit(r, c)
      return
    }
    for (const address of Object.keys(sheet)) {
      const { r, c } = utils.decode_cell(address)
      if (address[0] !== "!" && holdsValue(sheet[address])) visit(r, c)
    }
  }
  return { at, forEachValue }
}

const ascending = (numbers: Iterable<number>): Array<number> => [...numbers].sort((a, b) => a - b)

export const sheetGrid = (sheet: WorkSheet, from1904: boolean): Grid => {
  const { at, forEachValue } = storageOf(sheet)
  const lastInRow = new Map<number, number>()
  const usedColumns = new Set<number>()
  forEachValue((row, column) => {
    lastInRow.set(row, Math.max(column, lastInRow.get(row) ?? 0))
    usedColumns.add(column)
  })
  const rows = ascending(lastInRow.keys())
  const farColumns = [...usedColumns]
    .filter((column) => column >= nearColumns)
    .flatMap((column) => [column - 1, column])
  const columns = ascending(new Set([...range(0, nearColumns), ...farColumns]))
  const positions = new Map(columns.map((column, position) => [column, position]))
  const widths = rows.map((row) => (positions.get(lastInRow.get(row) ?? 0) ?? 0) + 1)
  const cellAt = (row: number, column: number) => (column < widths[row] ? at(rows[row], columns[column]) : undefined)

  const formats = new Map<CellObject["z"], Shown>()
  const shownIn = ({ z }: CellObject): Shown => {
    const shown = formats.get(z) ?? shownBy(String(z ?? ""))
    formats.set(z, shown)
    return shown
  }
  const epoch = spreadsheetEpochs[from1904 ? 1904 : 1900]
  const toCell = (cell: CellObject | undefined): Cell => {
    if (cell?.t === "e") return "#N/A"
    if (typeof cell?.v !== "number") return String(cell?.v ?? "").trim()
    if (shownIn(cell) !== "date") return cell.v
    // A time is kept as a fraction of a day, which falls a little off the millisecond.
    const moment = Math.round(((cell.v - epoch) * DAY) / 10) * 10
    return cell.v >= 0 && cell.v < 1 ? new Date(moment).toISOString().slice(11, -1) : isoText(moment)
  }
  return {
    rows: rows.length,
    width: (row) => widths[row],
    cell: (row, column) => toCell(cellAt(row, column)),
    showsPercent: (row, column) => {
      const cell = cellAt(row, column)
      return typeof cell?.v === "number" && shownIn(cell) === "percent"
    },
    line: (row) => rows[row] + 1,
    unit: "row",
    delimiter: null,
    ending: "notes",
    from1904
  }
}
