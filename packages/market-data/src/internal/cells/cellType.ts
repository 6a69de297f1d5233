import { parseClock, parseDate } from "./dateText.js"
import type { Cell } from "./Grid.js"
import { parseLoosely, parseShort } from "./numberText.js"

export type CellType = "missing" | "number" | "date" | "time" | "text"

// A leading # and capital covers spreadsheet errors in every language: #N/A, #NV, #DIV/0!, #N/A Invalid Security.
const missingWord =
  /^(?:[-–—.:?*#]*|n[./ ]?[adcv]\.?|k\.? ?a\.?|<na>|\\n|na[nt]|null|none|nil|missing|undefined|no data|(?:bank )?holiday)$/i
const spreadsheetError = /^#(?:N\/?[ADVB]\b|[\p{Lu}¡¿][\p{Lu}/0]+[!?]$)/u

/** Whether a cell says that there is no value. */
export const isMissing = (cell: Cell): boolean =>
  typeof cell === "string" && (missingWord.test(cell) || (cell[0] === "#" && spreadsheetError.test(cell)))

/** Whether a cell names a term, such as 6M or 10Y. Only among other numbers is 6M six million. */
export const isTenor = (cell: Cell): boolean => typeof cell === "string" && /^\d\d?[DWMY]$/.test(cell)

/** What a cell could be, taken alone. Dates that are written as one number count as numbers. */
export const typeOf = (cell: Cell): CellType => {
  if (typeof cell === "number" || !Number.isNaN(parseShort(cell, 0, cell.length, "point"))) return "number"
  if (isTenor(cell)) return "text"
  if (!Number.isNaN(parseLoosely(cell))) return "number"
  if (isMissing(cell)) return "missing"
  if (!/[\d０-９]/.test(cell)) return "text"
  if (parseDate(cell) !== undefined) return "date"
  return parseClock(cell) === undefined ? "text" : "time"
}
