/** Fitting text to a terminal, where an East Asian character takes two columns and an accent none. */
import { eastAsianWidth } from "get-east-asian-width"

export const SCREEN_WIDTH = 80

const GAP = "  "

/** A longer word is cut before a table is split for its sake. */
const LONGEST_WHOLE_WORD = 24

/** Each with the accents and joiners that follow it. */
const charactersOf = (text: string): ReadonlyArray<string> => text.match(/.[\p{Mn}\p{Me}\p{Cf}]*/gsu) ?? []

export const widthOf = (text: string): number =>
  /^[ -~]*$/.test(text)
    ? text.length
    : charactersOf(text).reduce((sum, character) => sum + eastAsianWidth(character.codePointAt(0) ?? 0), 0)

/** As many items on each line as fit. One that is wider than a line has one to itself. */
const fill = (items: ReadonlyArray<string>, separator: string, width: number): Array<string> => {
  const lines: Array<string> = []
  for (const item of items) {
    const last = lines.length - 1
    if (last >= 0 && widthOf(lines[last] + separator + item) <= width) lines[last] += separator + item
    else lines.push(item)
  }
  return lines
}

/** Lines that break between words. Only a word wider than `widestWord` is cut, to the width of a line. */
export const breakLines = (text: string, width: number, widestWord = width): Array<string> => {
  if (widthOf(text) <= width) return [text]
  const pieces = text
    .split(" ")
    .flatMap((word) => (widthOf(word) > widestWord ? fill(charactersOf(word), "", width) : word))
  return fill(pieces, " ", width).map((line) => line.trimEnd())
}

interface Column {
  readonly cells: ReadonlyArray<string>
  readonly isText: boolean
  readonly width: number
  /** The width with its header, and any text in it, broken between words. */
  readonly narrowest: number
}

const widest = (texts: ReadonlyArray<string>): number => texts.reduce((most, text) => Math.max(most, widthOf(text)), 0)

const toColumn = (cells: ReadonlyArray<string>, isText: boolean): Column => {
  const [breakable, whole] = isText ? [cells, []] : [cells.slice(0, 1), cells.slice(1)]
  const longestWord = Math.min(widest(breakable.flatMap((cell) => cell.split(" "))), LONGEST_WHOLE_WORD)
  return { cells, isText, width: widest(cells), narrowest: Math.max(longestWord, widest(whole)) }
}

const span = (widths: ReadonlyArray<number>): number =>
  widths.reduce((sum, width) => sum + GAP.length + width, -GAP.length)

/** Takes one place at a time from the widest column that can spare it. */
const fitWidths = (columns: ReadonlyArray<Column>): Array<number> => {
  const widths = columns.map(({ width }) => Math.min(width, SCREEN_WIDTH))
  while (span(widths) > SCREEN_WIDTH) {
    const sparing = widths.map((width, i) => (width > columns[i].narrowest ? width : 0))
    if (Math.max(...sparing) === 0) break
    widths[sparing.indexOf(Math.max(...sparing))]--
  }
  return widths
}

const render = (columns: ReadonlyArray<Column>): string => {
  const widths = fitWidths(columns)
  const align = (text: string, i: number): string => {
    const padding = " ".repeat(Math.max(0, widths[i] - widthOf(text)))
    return columns[i].isText ? text + padding : padding + text
  }
  const rowLines = (row: number): Array<string> => {
    const cells = columns.map(({ cells }, i) => breakLines(cells[row], widths[i]))
    const height = Math.max(...cells.map((lines) => lines.length))
    // A header sits on its column, and any other cell starts on its row's first line.
    const lineOf = (lines: Array<string>, line: number) => lines[row === 0 ? line - height + lines.length : line] ?? ""
    return Array.from({ length: height }, (_, line) =>
      cells
        .map((lines, i) => align(lineOf(lines, line), i))
        .join(GAP)
        .trimEnd()
    )
  }
  return columns[0].cells.flatMap((_, row) => rowLines(row)).join("\n")
}

/** A table that cannot be narrowed enough becomes several, each of which repeats the first column. */
export const layOutTable = (rows: ReadonlyArray<ReadonlyArray<string>>, textColumns: number): string => {
  const count = rows.reduce((most, row) => Math.max(most, row.length), 0)
  if (count === 0) return ""
  const [first, ...others] = Array.from({ length: count }, (_, i) =>
    toColumn(
      rows.map((row) => row[i] ?? ""),
      i < textColumns
    )
  )
  const parts = [[first]]
  for (const column of others) {
    const last = parts[parts.length - 1]
    if (last.length === 1 || span([...last, column].map(({ narrowest }) => narrowest)) <= SCREEN_WIDTH)
      last.push(column)
    else parts.push([first, column])
  }
  return parts.map(render).join("\n\n")
}
