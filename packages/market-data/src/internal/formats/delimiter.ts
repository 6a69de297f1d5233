/** Which character separates the columns: the one under which most of the text reads as numbers and dates. */
import * as Effect from "effect/Effect"
import { typeOf } from "../cells/cellType.js"
import { cellsOf, type Delimiter, type Grid } from "../cells/Grid.js"
import { parseLoosely } from "../cells/numberText.js"
import { best, mode, range, share, spread } from "../samples.js"
import { scan, scanSample } from "./delimited.js"

/** In order of preference, each with the text that must occur for it to be tried. */
const candidates: ReadonlyArray<readonly [Delimiter, string]> = [
  ["tab", "\t"],
  ["semicolon", ";"],
  ["pipe", "|"],
  ["comma", ","],
  ["aligned", "  "],
  ["space", " "]
]
const linesPerPlace = 15
const longestLine = 1000

const linesFrom = (bytes: Uint8Array, start: number): Array<string> =>
  new TextDecoder()
    .decode(bytes.subarray(start, start + 64_000))
    .split(/[\r\n]+/, linesPerPlace)
    .slice(start === 0 ? 0 : 1)
    .map((line) => line.slice(0, longestLine))

const digitsIn = (text: string): number => text.replace(/\D/g, "").length

/** How many digits fall in cells that make sense, in the rows of the commonest width. */
const score = (grid: Grid): number => {
  const rows = range(0, grid.rows).map((row) => cellsOf(grid, row).filter((cell) => typeOf(cell) !== "text"))
  const digits = rows.map((cells) => digitsIn(cells.join("")))
  const usual = mode(range(0, grid.rows).flatMap((row) => (digits[row] > 0 ? [grid.width(row)] : [])))
  // Spaces also split dates and names into pieces that look like numbers, so they must do clearly better.
  const weight = grid.delimiter === "space" ? 0.9 : 1
  return weight * digits.reduce((sum, amount, row) => sum + amount * (grid.width(row) === usual ? 1 : 0.8), 0)
}

/** Whether lines such as `12,5` or `1 234.5`, each a number as it stands, are nevertheless two columns. */
const splitsNumbers = (grid: Grid): boolean => {
  const rows = range(0, grid.rows).map((row) => cellsOf(grid, row))
  const firstNumeric = rows.findIndex((cells) => typeOf(cells[0]) === "number")
  // A zero that leads the second part, as in 12,05, marks it as a fraction or a group.
  if (rows.some((cells) => /^0\d/.test(String(cells[1])))) return false
  const header = rows[firstNumeric - 1]
  if (header !== undefined && grid.delimiter === "comma") return header.length > 1
  const keys = rows.slice(firstNumeric, linesPerPlace).map((cells) => Number(cells[0]))
  const steps = keys.slice(1).map((key, i) => key - keys[i])
  const countsRows = steps.every((step) => step === 1)
  return countsRows || (keys[0] > 10_000 && (steps.every((step) => step > 0) || steps.every((step) => step < 0)))
}

const headerFits = (grid: Grid): boolean => {
  const first = range(0, grid.rows).findIndex((row) => cellsOf(grid, row).every((cell) => typeOf(cell) !== "text"))
  return first > 0 && grid.width(first - 1) === grid.width(first)
}

const detectDelimiter = (bytes: Uint8Array): Delimiter => {
  const head = linesFrom(bytes, 0)
  const declared = /^"?sep=(.)/i.exec(head[0])?.[1]
  const named = candidates.find(([, text]) => text === declared)
  if (named) return named[0]

  const lines = [...head, ...linesFrom(bytes, bytes.length >> 1)]
  const text = lines.join("\n")
  const sample = new TextEncoder().encode(text)
  const grids = candidates.filter(([, mark]) => text.includes(mark)).map(([name]) => scanSample(sample, name))
  const winner = best(grids, score)
  if (winner?.delimiter == null) return "none"
  // Single spaces part the cells too if only then does the header have as many as the rows.
  const spaced = grids.find(({ delimiter }) => delimiter === "space")
  if (winner.delimiter === "aligned" && spaced && !headerFits(winner) && headerFits(spaced)) return "space"

  const whole = scanSample(sample, "none")
  const values = range(0, whole.rows).map((row) => String(whole.cell(row, 0)))
  const numeric = values.filter((value) => /\d/.test(value))
  if (share(numeric, (value) => !Number.isNaN(parseLoosely(value))) < 0.8) return winner.delimiter
  return splitsNumbers(winner) && winner.width(winner.rows - 1) > 1 ? winner.delimiter : "none"
}

const [space, zero, nine] = [32, 48, 57]

/** Whether two spaces follow a digit anywhere. */
const hasPadding = (text: Uint8Array): boolean => {
  for (let at = text.indexOf(space); at >= 0; at = text.indexOf(space, at + 1)) {
    if (text[at + 1] === space && text[at - 1] >= zero && text[at - 1] <= nine) return true
  }
  return false
}

/** An editor may have turned some tabs into spaces. A row is split at those too if that gives it the usual cells. */
const respaced = (grid: Grid, text: Uint8Array): Grid => {
  const usual = mode(spread(0, grid.rows, 20).map(grid.width))
  const isPadded = hasPadding(text)
  const mended = new Map<number, Array<string>>()
  for (let row = 0; row < grid.rows; row++) {
    if (!isPadded && grid.width(row) >= usual) continue
    const cells = cellsOf(grid, row).map(String).filter(Boolean)
    const pieces = [/ {2,}/, / +/]
      .map((spaces) => cells.flatMap((cell) => cell.split(spaces)))
      .find(({ length }) => length === usual && length > cells.length)
    // A single space may stand inside a date or a number, beside a cell that is really empty.
    const wereJoined = () =>
      grid.width(row) === 1 || cells.some((cell) => cell.includes("  ") || typeOf(cell) === "text")
    if (pieces?.every((cell) => typeOf(cell) !== "text") && wereJoined()) mended.set(row, pieces)
  }
  if (mended.size === 0) return grid
  return {
    ...grid,
    width: (row) => mended.get(row)?.length ?? grid.width(row),
    cell: (row, column) => (mended.has(row) ? (mended.get(row)?.[column] ?? "") : grid.cell(row, column)),
    plainNumbers: undefined
  }
}

/** Text as a grid, under the delimiter that is given or else detected. */
export const readDelimited = (text: Uint8Array, delimiter: Delimiter | undefined) =>
  Effect.map(scan(text, delimiter ?? detectDelimiter(text)), (grid) =>
    grid.delimiter === "tab" ? respaced(grid, text) : grid
  )
