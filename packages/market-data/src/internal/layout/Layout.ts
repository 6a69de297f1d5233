/** The shape of the table in a grid: which rows are data, and what each column is called and holds. */
import * as Either from "effect/Either"
import { NoSeries } from "../../errors.js"
import type { DataWarning } from "../../Series.js"
import { type CellType, isMissing, typeOf } from "../cells/cellType.js"
import { type Grid, place, quoteRow } from "../formats/Grid.js"
import { spread } from "../samples.js"
import { type Body, findBody, secondTable } from "./body.js"
import { type Heading, readHeader } from "./header.js"
import { emptyLineNotes, furtherTables, marginNotes } from "./margins.js"
import { upright } from "./orientation.js"
import { type Profile, prevailingType, profileOf } from "./profile.js"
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

const toField = (grid: Grid, profile: Profile, body: Body, heading: Heading, position: number): Field => {
  const sampled = profile.types[position] ?? "missing"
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

const noNumbers = (grid: Grid): NoSeries =>
  grid.rows === 0
    ? new NoSeries({ reason: "The file is empty", remedy: "Check that the export or download finished" })
    : new NoSeries({
        reason: `The file has no rows of numbers; its last ${grid.unit} reads ${quoteRow(grid, grid.rows - 1)}`,
        remedy: `It needs a column of prices or returns${grid.delimiter === null ? "" : ", separated from any others by commas, semicolons, tabs, pipes or spaces"}`
      })

export const findLayout = (source: Grid): Either.Either<Layout, NoSeries> => {
  const grid = upright(source)
  const overall = profileOf(grid)
  const nextTitle = overall && secondTable(grid, overall)
  const limit = nextTitle ?? grid.rows
  const profile = nextTitle === undefined ? overall : profileOf(grid, limit)
  const body = profile && findBody(grid, profile, limit)
  if (!profile || !body || body.start === body.end) return Either.left(noNumbers(grid))

  const written = readHeader(grid, profile, body)
  const width = unpaddedWidth(grid, body, written)
  const header = width === undefined ? written : { ...written, width, headings: written.headings.slice(0, width) }
  const longer = longerRows(grid, body, header)
  return Either.right({
    ...body,
    grid,
    fields: header.headings.map((heading, position) => toField(grid, profile, body, heading, position)),
    headerRow: header.row,
    misshapen: shapeCheck(grid, profile, body, header, longer),
    notes: [
      ...(grid === source ? [] : ["The series run across the file, so its rows were read as columns."]),
      ...marginNotes(grid, body, header.row, limit),
      ...(longer
        ? [
            `The header names fewer cells than ${place(grid, longer.start, longer.end - 1)} have. Took the further ones to come last.`
          ]
        : []),
      ...(profile.width === 1 ? emptyLineNotes(grid, body) : [])
    ],
    warnings: nextTitle === undefined ? [] : [furtherTables(grid, nextTitle)]
  })
}
