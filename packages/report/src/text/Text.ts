/** Numbers, paragraphs and tables as plain text for a terminal. Nothing depends on the locale. */

import { groupDigits } from "@effect-garch/support/groupDigits"
import { spelled } from "@effect-garch/support/mention"
import { breakLines, layOutTable, SCREEN_WIDTH, widthOf } from "./layout.js"

/** What stands in a table for a value that is absent. */
export const absent = "-"

/** One line of a user's text, with control characters and the marks that reorder text written out as escapes. */
export const printable = (text: string): string =>
  text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, (character) => `\\u{${character.charCodeAt(0).toString(16)}}`)

/** `5,030`. */
export const count: (value: number) => string = groupDigits

/** A number to some significant digits, with an exponent only if it is very small or very large. */
export const significant = (value: number | null, digits = 4): string => {
  if (value === null) return absent
  const size = Math.abs(Number(value.toPrecision(digits)))
  if (size === 0) return "0"
  if (size < 1e-4 || size >= 1e9) return value.toExponential(digits - 1)
  return size >= 10 ** digits ? value.toFixed(0) : value.toPrecision(digits)
}

/** `12.5%` for 0.125. */
export const percent = (share: number | null, decimals = 1): string =>
  share === null ? absent : `${(100 * share).toFixed(decimals)}%`

/** `0.042`, or `<0.001`. */
export const pValue = (value: number | null): string =>
  value === null ? absent : value < 0.001 ? "<0.001" : value.toFixed(3)

/**
 * A paragraph in lines of 80 columns. The first starts with `lead`, and the others are indented as far. A long word,
 * such as a path, gives up the indent to stay whole, and is cut only if no line can hold it. Options are spelled as the
 * program spells them.
 */
export const wrap = (paragraph: string, lead = ""): string => wrapVerbatim(spelled(paragraph), lead)

const wrapVerbatim = (paragraph: string, lead = ""): string => {
  const indent = widthOf(lead)
  const lines = breakLines(printable(paragraph), Math.max(SCREEN_WIDTH - indent, SCREEN_WIDTH / 4), SCREEN_WIDTH)
  return lines
    .map((line, i) => {
      const room = SCREEN_WIDTH - widthOf(line)
      const indented = " ".repeat(Math.min(indent, room)) + line
      return i > 0 ? indented : indent <= room ? lead + line : `${lead.trimEnd()}\n${indented}`
    })
    .join("\n")
}

/** Text of several lines, in which any that is too wide is wrapped under its own indent. */
export const fitLines = (text: string): string =>
  text
    .split("\n")
    .map((line) => wrapVerbatim(line.replace(/^ +/, ""), /^ */.exec(line)?.[0]))
    .join("\n")

/**
 * Rows, the header first, in aligned columns: the first `textColumns` to the left and the rest to the right. To fit 80
 * columns, headers and text are wrapped, and then the table is split.
 */
export const table = (rows: ReadonlyArray<ReadonlyArray<string>>, textColumns = 1): string =>
  layOutTable(
    rows.map((row) => row.map(printable)),
    textColumns
  )
