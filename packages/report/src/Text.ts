/** Numbers, paragraphs and tables as plain text for a terminal. Nothing depends on the locale. */
import { groupDigits } from "@effect-garch/support/groupDigits"

const screenWidth = 80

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

/** A paragraph in lines of 80 columns. The first starts with `lead`, and the others are indented as far. */
export const wrap = (paragraph: string, lead = ""): string => {
  const lines: Array<string> = []
  for (const word of printable(paragraph).split(" ")) {
    const last = lines.length - 1
    if (last >= 0 && lead.length + lines[last].length + word.length < screenWidth) lines[last] += ` ${word}`
    else lines.push(word)
  }
  return lead + lines.join(`\n${" ".repeat(lead.length)}`)
}

/** Rows, the header among them, in aligned columns: the first `textColumns` to the left and the rest to the right. */
export const table = (rows: ReadonlyArray<ReadonlyArray<string>>, textColumns = 1): string => {
  const cells = rows.map((row) => row.map(printable))
  const widths: Array<number> = []
  for (const row of cells) for (const [i, cell] of row.entries()) widths[i] = Math.max(widths[i] ?? 0, cell.length)
  const align = (cell: string, i: number) => (i < textColumns ? cell.padEnd(widths[i]) : cell.padStart(widths[i]))
  return cells.map((row) => row.map(align).join("  ").trimEnd()).join("\n")
}
