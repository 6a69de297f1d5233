/** The shape of the table in a grid: which rows are data, and what each column is called and holds. */
import * as Either from "effect/Either"
import { NoSeries } from "../../errors.js"
import type { DataWarning } from "../../Series.js"
import { type CellType, isMissing, typeOf } from "../cells/cellType.js"
import { cellsOf, filledWidth, type Grid, place, transpose } from "../formats/Grid.js"
import { range, share, spread } from "../samples.js"
import { count, quote } from "../wording.js"
import { type Body, findBody, secondTable } from "./body.js"
import { type Header, type Heading, readHeader } from "./header.js"
import { type Profile, prevailingType, profileOf } from "./profile.js"

export interface Field extends Heading {
  readonly position: number
  readonly type: CellType
}

export interface Layout extends Body {
  readonly grid: Grid
  readonly fields: ReadonlyArray<Field>
  readonly headerRow: number | undefined
  /** Why a row's cells may not be in their columns, if they may not. */
  readonly misshapen: (row: number) => string | undefined
  readonly notes: ReadonlyArray<string>
  readonly warnings: ReadonlyArray<DataWarning>
}

/** A field as users name it. */
export const nameOf = (field: Field): string | number => field.name || field.position

/** A table whose dates, or whose only series, run across the page is turned upright. */
const upright = (grid: Grid): Grid => {
  const across = (row: number, type: CellType) =>
    share(spread(1, grid.width(row), 20), (column) => typeOf(grid.cell(row, column)) === type) > 0.7
  const dateRow = range(0, Math.min(grid.rows - 1, 10)).find(
    (row) =>
      grid.width(row) > 3 &&
      across(row, "date") &&
      !across(row + 1, "date") &&
      typeOf(grid.cell(row + 1, 0)) !== "date" &&
      typeOf(grid.cell(grid.rows - 1, 0)) !== "date"
  )
  if (dateRow !== undefined) return transpose(grid, dateRow)
  const isList = grid.rows === 1 && grid.width(0) > 2 && across(0, "number") && typeOf(grid.cell(0, 0)) !== "date"
  return isList ? transpose(grid, 0) : grid
}

/** The type of a column that was empty in the sample, from its first values. */
const sparseType = (grid: Grid, body: Body, column: number): CellType => {
  const types: Array<CellType> = []
  for (let row = body.start; row < body.end && types.length < 5; row++) {
    if (!isMissing(grid.cell(row, column))) types.push(typeOf(grid.cell(row, column)))
  }
  return prevailingType(types)
}

const shapeCheck = (grid: Grid, profile: Profile, body: Body, header: Header): Layout["misshapen"] => {
  if (grid.delimiter === null) return () => undefined
  const spaced = grid.delimiter === "space" || grid.delimiter === "aligned"
  // Commas and spaces occur inside numbers, so with them a cell that has no header may be the half of one.
  const mayNotExceedHeader = header.row !== undefined && (spaced || grid.delimiter === "comma")
  const used =
    header.headings.findLastIndex(({ title }, i) => title !== "" || (profile.types[i] ?? "missing") !== "missing") + 1
  const longest = Math.min(used, mayNotExceedHeader ? header.width : Math.max(header.width, profile.width))
  const ragged =
    !spaced && share(spread(body.start, body.end - 1, 200), (row) => grid.width(row) < profile.width) > 0.05
  const isRemark = (row: number) =>
    typeOf(grid.cell(row, longest - 1)) === "number" &&
    cellsOf(grid, row)
      .slice(longest)
      .every((cell) => !/^\d/.test(String(cell)))
  const needed = profile.types.slice(0, profile.width).lastIndexOf("number") + 1
  return (row) => {
    const width = grid.width(row)
    const tooLong = width > longest && filledWidth(grid, row) > longest && !isRemark(row)
    const tooShort = width < needed && (!ragged || (grid.ending === "cut" && row === grid.rows - 1))
    return tooLong || tooShort
      ? `it has ${width} cells where ${tooLong ? longest : profile.width} are expected`
      : undefined
  }
}

const ignored = (grid: Grid, first: number, last: number, where: string): Array<string> => {
  if (last < first) return []
  const text = quote(
    cellsOf(grid, first, 10)
      .filter((cell) => cell !== "")
      .join(" "),
    40
  )
  return [`Ignored ${place(grid, first, last)} ${where} the data: ${text}${last > first ? " …" : "."}`]
}

/** In a file of one column an empty line may be a missing value. Where every line has one, they are just line ends. */
const emptyLines = (grid: Grid, profile: Profile, { start, end }: Body): Array<string> => {
  const empty = grid.line(end - 1) - grid.line(start) + 1 - (end - start)
  return profile.width === 1 && empty > 0 && empty < end - start - 1
    ? [`Skipped ${count(empty, `empty ${grid.unit}`)}.`]
    : []
}

const noNumbers = (grid: Grid): NoSeries =>
  grid.rows === 0
    ? new NoSeries({ reason: "The file is empty", remedy: "Check that the export or download finished" })
    : new NoSeries({
        reason: `The file has no rows of numbers; its last ${grid.unit} reads ${quote(cellsOf(grid, grid.rows - 1, 10).join(" "))}`,
        remedy: "It needs a column of prices or returns; if it has one, name the separator with --delimiter"
      })

export const findLayout = (source: Grid): Either.Either<Layout, NoSeries> => {
  const grid = upright(source)
  const overall = profileOf(grid)
  const cut = overall && secondTable(grid, overall)
  const profile = cut === undefined ? overall : profileOf(grid, cut)
  const body = profile && findBody(grid, profile, cut ?? grid.rows)
  if (!profile || !body || body.start === body.end) return Either.left(noNumbers(grid))

  const header = readHeader(grid, profile, body)
  const fields = header.headings.map((heading, position) => {
    const type = profile.types[position] ?? "missing"
    return { ...heading, position, type: type === "missing" ? sparseType(grid, body, position) : type }
  })
  const message = `Only the first table was read: another starts at ${place(grid, cut ?? 0)}, ${quote(grid.cell(cut ?? 0, 0))}. To read that one, save it in a file of its own.`
  return Either.right({
    ...body,
    grid,
    fields,
    headerRow: header.row,
    misshapen: shapeCheck(grid, profile, body, header),
    notes: [
      ...(grid === source ? [] : ["The series run across the file, so its rows were read as columns."]),
      ...ignored(grid, 0, (header.row ?? body.start) - 1, "above"),
      ...ignored(grid, (header.row ?? body.start) + 1, body.start - 1, "between the header and"),
      ...emptyLines(grid, profile, body),
      ...ignored(grid, body.end, (cut ?? grid.rows) - 1, "below")
    ],
    warnings: cut === undefined ? [] : [{ _tag: "FurtherTables", message }]
  })
}
