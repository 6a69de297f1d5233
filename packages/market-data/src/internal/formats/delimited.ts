/**
 * Delimited text as a grid. The scan records only where each cell starts, and a cell becomes a string when it is asked
 * for. A CSV library would make a string of every cell, at several times the memory and the start-up time.
 */

import { pause } from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import { InputTooLarge, limits } from "../../errors.js"
import type { Delimiter, Grid } from "../cells/Grid.js"
import { plainNumbersOf } from "./plainNumbers.js"

const [tab, lineFeed, carriageReturn, space, doubleQuote] = [9, 10, 13, 32, 34]
const separators = { comma: 44, semicolon: 59, tab, pipe: 124, space, aligned: space, none: -1 }
const longestQuotedCell = 10_000
/** Only so much of a cell is looked at, which bounds the cost of a file that is one long line. */
const longestCell = 1_000_000
const bytesPerSlice = 1 << 22
const largestDecoded = 1 << 25
const decoder = new TextDecoder()

const isLineEnd = (byte: number): boolean => byte === lineFeed || byte === carriageReturn

const unquote = (text: string): string => {
  const last = text[text.length - 1]
  if (last !== '"' && last !== "'") return text
  // Spreadsheets are told to keep a cell as text by ="…".
  const start = text[0] === "=" ? 1 : 0
  if (text[start] !== last || text.length < start + 2) return text
  return text
    .slice(start + 1, -1)
    .replaceAll('""', '"')
    .trim()
}

class Scanner {
  position = 0
  private rows = 0
  private entries = 0
  private line = 1
  /** For each row, the start of each of its cells and then one past its end. */
  private readonly starts: Uint32Array
  /** For each row, its first entry in `starts`. */
  private readonly firstEntry: Uint32Array
  private readonly lines: Uint32Array
  private readonly separator: number

  constructor(
    private readonly bytes: Uint8Array,
    private readonly delimiter: Delimiter
  ) {
    // Sized for the worst case: pages that are never written take no memory.
    this.starts = new Uint32Array(Math.min(2 * bytes.length, limits.cells + limits.rows + limits.columns) + 4)
    this.firstEntry = new Uint32Array(Math.min(bytes.length, limits.rows) + 2)
    this.lines = new Uint32Array(this.firstEntry.length)
    this.separator = separators[delimiter]
  }

  /** Scans whole rows until `position` passes `end`. Stops at the first limit that is exceeded, and names it. */
  scanTo(end: number): "rows" | "columns" | "cells" | undefined {
    while (this.position < Math.min(end, this.bytes.length)) {
      if (this.scanRow() > limits.columns) return "columns"
      if (this.rows > limits.rows) return "rows"
      if (this.entries - this.rows > limits.cells) return "cells"
    }
    return undefined
  }

  private scanRow(): number {
    const { bytes, separator, starts } = this
    const line = this.line
    let at = this.skipPadding(this.position)
    let width = 0
    let filled = false
    for (; width <= limits.columns; at++) {
      at = this.skipPadding(at)
      if (separator === space && (at >= bytes.length || isLineEnd(bytes[at]))) break
      starts[this.entries + width++] = at
      const start = at
      at = this.endOfCell(bytes[at] === doubleQuote ? this.endOfQuotes(at) : at)
      filled ||= at > start
      if (at >= bytes.length || isLineEnd(bytes[at])) break
    }
    if (filled) {
      starts[this.entries + width] = at + 1
      this.entries += width + 1
      this.lines[this.rows++] = line
      this.firstEntry[this.rows] = this.entries
    }
    this.position = at + (bytes[at] === carriageReturn && bytes[at + 1] === lineFeed ? 2 : 1)
    this.line++
    return width
  }

  private skipPadding(from: number): number {
    let at = from
    while (this.bytes[at] === space || (this.bytes[at] === tab && this.separator !== tab)) at++
    return at
  }

  private endOfCell(from: number): number {
    const { bytes, separator } = this
    for (let at = from; at < bytes.length; at++) {
      const byte = bytes[at]
      if (byte === separator ? this.delimiter !== "aligned" || bytes[at + 1] === space : isLineEnd(byte)) return at
      if (byte === tab && separator === space) return at
    }
    return bytes.length
  }

  /** The position after the quote that closes a cell. A quote that nothing closes is plain text, and swallows no rows. */
  private endOfQuotes(opening: number): number {
    const { bytes } = this
    let lineEnds = 0
    for (let at = opening + 1; at < Math.min(bytes.length, opening + longestQuotedCell); at++) {
      if (bytes[at] === lineFeed || (bytes[at] === carriageReturn && bytes[at + 1] !== lineFeed)) lineEnds++
      if (bytes[at] !== doubleQuote || bytes[++at] === doubleQuote) continue
      const next = this.separator === space ? at : this.skipPadding(at)
      if (next < bytes.length && bytes[next] !== this.separator && !isLineEnd(bytes[next])) break
      if (lineEnds > 0 && this.swallowsRow(opening, at)) break
      this.line += lineEnds
      return at
    }
    return opening
  }

  /** Whether the quotes hold the start of a row like their own, as two ditto marks or inch signs on different lines do. */
  private swallowsRow(opening: number, closing: number): boolean {
    const linesOf = (start: number, end: number) => decoder.decode(this.bytes.subarray(start, end)).split(/[\r\n]+/, 2)
    const cellsIn = (line: string) => line.split(String.fromCharCode(this.separator)).length
    if (!/(\d.*){6}/.test(linesOf(opening, closing)[1].slice(0, 100))) return false
    const [rest, next] = linesOf(opening, closing + longestQuotedCell)
    return cellsIn(next) >= Math.max(2, cellsIn(linesOf(this.position, opening)[0] + rest) - 1)
  }

  toGrid(): Grid {
    const { bytes, starts, firstEntry, lines, separator } = this
    const width = (row: number) => firstEntry[row + 1] - firstEntry[row] - 1
    // Where one byte is one character, slicing a string is several times faster than decoding each cell.
    const whole = bytes.length <= largestDecoded ? decoder.decode(bytes) : ""
    const isAscii = whole.length === bytes.length
    // Each cell of a wide file's column is far from the last, so one copy of it is faster to visit than two.
    const byteAt = (at: number) => (isAscii ? whole.charCodeAt(at) : bytes[at])
    const text = (start: number, end: number) =>
      isAscii ? whole.slice(start, end) : decoder.decode(bytes.subarray(start, end))
    const cell = (row: number, column: number) => {
      if (column >= width(row)) return ""
      const entry = firstEntry[row] + column
      // The next start lies beyond the separator and any padding.
      let end = starts[entry + 1] - 1
      if (column < width(row) - 1 && separator !== space) while (byteAt(end) !== separator) end--
      const start = starts[entry]
      return end <= start ? "" : unquote(text(start, Math.min(end, start + longestCell)).trim())
    }
    const ending = starts[this.entries - 1] > bytes.length ? "cut" : "notes"
    return {
      rows: this.rows,
      width,
      cell,
      plainNumbers: isAscii ? plainNumbersOf({ text: whole, rows: this.rows, starts, firstEntry }) : undefined,
      lacksPercent: isAscii && !whole.includes("%"),
      line: (row) => lines[row],
      unit: "line",
      delimiter: this.delimiter,
      ending
    }
  }
}

/** Scans a few lines of UTF-8 at once. */
export const scanSample = (bytes: Uint8Array, delimiter: Delimiter): Grid => {
  const scanner = new Scanner(bytes, delimiter)
  scanner.scanTo(bytes.length)
  return scanner.toGrid()
}

/** Scans UTF-8 text of any length. */
export const scan = Effect.fnUntraced(function* (bytes: Uint8Array, delimiter: Delimiter) {
  const scanner = new Scanner(bytes, delimiter)
  while (true) {
    const exceeded = scanner.scanTo(scanner.position + bytesPerSlice)
    if (exceeded) return yield* new InputTooLarge({ measure: exceeded, limit: limits[exceeded] })
    if (scanner.position >= bytes.length) return scanner.toGrid()
    yield* pause
  }
})
