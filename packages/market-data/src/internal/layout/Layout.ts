/** The shape of the table in a grid: which rows are data, and what each column is called and holds. */
import * as Either from "effect/Either"
import { NoSeries } from "../../errors.js"
import type { DataWarning } from "../../Series.js"
import { type CellType, isMissing, typeOf } from "../cells/cellType.js"
import { type Grid, place, quoteRow, transpose } from "../cells/Grid.js"
import { parseLoosely } from "../cells/numberText.js"
import { range, share, spread } from "../samples.js"
import { count } from "../wording.js"
import { type Body, findBody, prevailingType, secondTable, type UsualRow, usualRowOf } from "./body.js"
import { type Heading, readHeader } from "./header.js"
import { longerRows, type ShapeCheck, shapeCheck, unpaddedWidth } from "./shape.js"

export interface Field extends Heading {
  readonly position: number
  readonly type: CellType
  /** Whether it holds numbers with fractions, as codes and counts do not. */
  readonly fractional: boolean
}

export interface Layout extends Body {
  readonly grid: Grid
  readonly fields: ReadonlyArray<Field>
  readonly headerRow: number | undefined
  readonly misshapen: ShapeCheck
  readonly notes: ReadonlyArray<string>
  readonly warnings: ReadonlyArray<DataWarning>
}

/** A field as users name it. */
export const nameOf = (field: Field): string | number => field.name || field.position

/** The type of a column that was empty in the sample, from its first values. */
const sparseType = (grid: Grid, body: Body, column: number): CellType => {
  const types: Array<CellType> = []
  for (let row = body.start; row < body.end && types.length < 5; row++) {
    if (!isMissing(grid.cell(row, column))) types.push(typeOf(grid.cell(row, column)))
  }
  return prevailingType(types)
}

const toField = (grid: Grid, usual: UsualRow, body: Body, heading: Heading, position: number): Field => {
  const sampled = usual.types[position] ?? "missing"
  const type = sampled === "missing" ? sparseType(grid, body, position) : sampled
  const hasFraction = (row: number) => /\d[.,]\d*[1-9]/.test(String(grid.cell(row, position)))
  const fractional = type === "number" && spread(body.start, body.end, 20).some(hasFraction)
  // A column of prices headed ID is a stock with that ticker.
  return {
    ...heading,
    role: heading.role === "symbol" && fractional ? "unknown" : heading.role,
    position,
    type,
    fractional
  }
}

const deepestDateRow = 10

/** The grid with its series running down. One whose dates, or whose only series, run across is turned. */
const upright = (grid: Grid): Grid => {
  const isFullOf = (type: CellType, row: number) =>
    grid.width(row) > 3 && share(spread(1, grid.width(row), 20), (i) => typeOf(grid.cell(row, i)) === type) > 0.7
  const startsWithDate = (row: number) => typeOf(grid.cell(row, 0)) === "date"
  if (grid.rows === 0 || startsWithDate(grid.rows - 1)) return grid
  if (grid.rows === 1) return isFullOf("number", 0) ? transpose(grid, 0) : grid
  const dateRow = range(0, Math.min(grid.rows - 1, deepestDateRow)).find(
    (row) => isFullOf("date", row) && !isFullOf("date", row + 1) && !startsWithDate(row + 1)
  )
  return dateRow === undefined ? grid : transpose(grid, dateRow)
}

const ignored = (grid: Grid, start: number, end: number, where: string): Array<string> =>
  end <= start
    ? []
    : [
        `Ignored ${place(grid, start, end - 1)} ${where} the data: ${quoteRow(grid, start)}${end > start + 1 ? " …" : "."}`
      ]

/** Notes on the rows before `limit` that lie around the body. */
const marginNotes = (grid: Grid, body: Body, headerRow: number | undefined, limit: number): Array<string> => [
  ...ignored(grid, 0, headerRow ?? body.start, "above"),
  ...ignored(grid, (headerRow ?? body.start) + 1, body.start, "above"),
  ...ignored(grid, body.end, limit, "below")
]

/** In a file of one column an empty line may be a missing value. Where every line has one, they are just line ends. */
const emptyLineNotes = (grid: Grid, { start, end }: Body): Array<string> => {
  const empty = grid.line(end - 1) - grid.line(start) + 1 - (end - start)
  return empty > 0 && empty < end - start - 1 ? [`Skipped ${count(empty, `empty ${grid.unit}`)}.`] : []
}

const furtherTables = (grid: Grid, titleRow: number): DataWarning => ({
  _tag: "FurtherTables",
  message: `Only the first table was read: another starts at ${place(grid, titleRow)}, ${quoteRow(grid, titleRow)}. To read that one, save it in a file of its own.`
})

const noNumbers = (grid: Grid): NoSeries =>
  grid.rows === 0
    ? new NoSeries({ reason: "The file is empty", remedy: "Check that the export or download finished" })
    : new NoSeries({
        reason: `The file has no rows of numbers; its last ${grid.unit} reads ${quoteRow(grid, grid.rows - 1)}`,
        remedy: `It needs a column of prices or returns${grid.delimiter === null ? "" : ", separated from any others by commas, semicolons, tabs, pipes or spaces"}`
      })

export const findLayout = (source: Grid): Either.Either<Layout, NoSeries> => {
  const grid = upright(source)
  const overall = usualRowOf(grid)
  const nextTitle = overall && secondTable(grid, overall)
  const limit = nextTitle ?? grid.rows
  const usual = nextTitle === undefined ? overall : usualRowOf(grid, limit)
  const body = usual && findBody(grid, usual, limit)
  if (!usual || !body || body.start === body.end) return Either.left(noNumbers(grid))

  const written = readHeader(grid, usual, body)
  const width = unpaddedWidth(grid, body, written)
  const header = width === undefined ? written : { ...written, width, headings: written.headings.slice(0, width) }
  const longer = longerRows(grid, body, header)
  return Either.right({
    ...body,
    grid,
    fields: header.headings.map((heading, position) => toField(grid, usual, body, heading, position)),
    headerRow: header.row,
    misshapen: shapeCheck(grid, usual, body, header, longer),
    notes: [
      ...(grid === source ? [] : ["The series run across the file, so its rows were read as columns."]),
      ...marginNotes(grid, body, header.row, limit),
      ...(longer
        ? [
            `The header names fewer cells than ${place(grid, longer.start, longer.end - 1)} have. Took the further ones to come last.`
          ]
        : []),
      ...(usual.width === 1 ? emptyLineNotes(grid, body) : [])
    ],
    warnings: nextTitle === undefined ? [] : [furtherTables(grid, nextTitle)]
  })
}

/** A sample of the changes of a numeric column from one row to the next. */
const stepsOf = ({ grid, start, end }: Layout, { position }: Field): Array<number> =>
  spread(start, end - 1, 60)
    .map((row) => parseLoosely(grid.cell(row + 1, position)) - parseLoosely(grid.cell(row, position)))
    .filter((step) => !Number.isNaN(step))

/** Whether a column almost only rises, or almost only falls. */
export const runsOneWay = (layout: Layout, field: Field): boolean => {
  const moves = stepsOf(layout, field).filter((step) => step !== 0)
  return moves.length > 0 && Math.abs(share(moves, (step) => step > 0) - 0.5) >= 0.45
}

/** Whether a column numbers the rows, repeats a code, or holds times in a form that is not a date, such as 1991.496. */
export const isCounter = (layout: Layout, field: Field): boolean => {
  if (field.type !== "number") return false
  const unnamed = field.title === "" && field.position === 0 && layout.headerRow !== undefined
  if (field.role === "date") return runsOneWay(layout, field) || stepsOf(layout, field).every(Number.isInteger)
  if (field.role === "symbol" && share(stepsOf(layout, field), (step) => step === 0) >= 0.9) return true
  const countsByOne = () => share(stepsOf(layout, field), (step) => Math.abs(step) === 1) >= 0.9
  if (unnamed || field.role === "counter") return runsOneWay(layout, field)
  return field.position === 0 && (field.role === "unknown" || field.role === "symbol") && countsByOne()
}
