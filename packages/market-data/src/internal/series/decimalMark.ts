/** A column's decimal mark: from the column, else from the rest of the file, and never from one cell. */

import { mention } from "@effect-garch/support/mention"
import * as Effect from "effect/Effect"
import { AmbiguousFormat } from "../../errors.js"
import type { DataWarning } from "../../Series.js"
import { type Cell, type DecimalMark, place } from "../cells/Grid.js"
import { parseNumber } from "../cells/numberText.js"
import { type Field, type Layout, nameOf } from "../layout/Layout.js"
import { forEachIndex, share, spread } from "../samples.js"
import { quote } from "../wording.js"

export interface NumberFormat {
  readonly mark: DecimalMark
  readonly notes: ReadonlyArray<string>
}

/** A sample in which this many more cells need one mark than the other speaks for the column. */
const decisiveLead = 12

/** What cells say about the mark. "0,5" and "1,234.5" are numbers under only one; "1.234" is doubtful. */
class Survey {
  /** How many more cells need a point than need a comma. */
  lead = 0
  firstDoubtful = -1
  /** Whether every number is doubtful and positive, so that the mark only scales them all by a thousand. */
  scalesAlike = true
  private length = 0
  private readonly previous = { point: Number.NaN, comma: Number.NaN }
  private readonly leaps = { point: false, comma: false }

  add(cell: Cell): void {
    const point = this.read(cell, "point")
    const comma = this.read(cell, "comma")
    const doubtful = Math.abs(point - comma) > 0
    this.lead += Number(Number.isNaN(comma)) - Number(Number.isNaN(point))
    if (doubtful && this.firstDoubtful < 0) this.firstDoubtful = this.length
    if (doubtful ? point < 0 : !Number.isNaN(point) || !Number.isNaN(comma)) this.scalesAlike = false
    this.length++
  }

  private read(cell: Cell, mark: DecimalMark): number {
    const value = parseNumber(cell, mark)
    if (!(value > 0)) return value
    if (value > 100 * this.previous[mark] || 100 * value < this.previous[mark]) this.leaps[mark] = true
    this.previous[mark] = value
    return value
  }

  /** The mark that leads by at least `margin`. */
  vote(margin: number): DecimalMark | undefined {
    return Math.abs(this.lead) < margin ? undefined : this.lead > 0 ? "point" : "comma"
  }

  /** The mark under which values never leap a hundredfold, if they do under the other: 998 and then 1.002. */
  get smoother(): DecimalMark | undefined {
    return this.leaps.point === this.leaps.comma ? undefined : this.leaps.point ? "comma" : "point"
  }
}

const surveyOf = (cells: ReadonlyArray<Cell>): Survey => {
  const survey = new Survey()
  for (const cell of cells) survey.add(cell)
  return survey
}

/** The mark with a decisive lead in these rows. It stops once the rest cannot take that lead away. */
const voteOfSample = (rows: ReadonlyArray<number>, cellAt: (row: number) => Cell): DecimalMark | undefined => {
  const survey = new Survey()
  for (let i = 0; i < rows.length; i++) {
    survey.add(cellAt(rows[i]))
    const mark = survey.vote(decisiveLead + rows.length - 1 - i)
    if (mark) return mark
  }
  return undefined
}

const voteOfFile = ({ grid, start, end, fields }: Layout): DecimalMark | undefined => {
  const columns = fields.filter(({ type, role }) => type === "number" && role !== "date").slice(0, 50)
  return surveyOf(
    spread(start, end, 50).flatMap((row) => columns.map(({ position }) => grid.cell(row, position)))
  ).vote(1)
}

const plainly = (mark: DecimalMark): NumberFormat => ({
  mark,
  notes: mark === "comma" ? ["Read commas as decimal marks."] : []
})

export const detectNumberFormat = Effect.fnUntraced(function* (
  layout: Layout,
  field: Field,
  rows: ArrayLike<number>,
  mayBePrices: boolean
) {
  const { grid } = layout
  const cellAt = (i: number) => grid.cell(rows[i], field.position)
  const sampled = voteOfSample(spread(0, rows.length, 60), cellAt)
  if (sampled) return plainly(sampled)

  const column = new Survey()
  yield* forEachIndex(rows.length, (i) => column.add(cellAt(i)))
  if (column.firstDoubtful < 0) return plainly(column.vote(1) ?? "point")

  const example = cellAt(column.firstDoubtful)
  const written: DecimalMark = String(example).includes(".") ? "point" : "comma"
  const conventional = written === "point" && grid.delimiter !== "semicolon" ? written : undefined
  // Prices that would all be a thousand times larger have the same returns.
  const harmless = mayBePrices && column.scalesAlike ? (grid.delimiter === "comma" ? "point" : written) : undefined
  // One stray cell does not outvote the column's course or the rest of the file.
  const mark = column.vote(2) ?? column.smoother ?? voteOfFile(layout) ?? column.vote(1) ?? conventional ?? harmless
  if (mark === "point" && written === "point") return plainly(mark)
  if (mark)
    return { mark, notes: [`Read ${quote(example)} as ${parseNumber(example, mark)} (see ${mention("decimal")}).`] }

  const where = `${quote(example)} at ${place(grid, rows[column.firstDoubtful])}`
  const readings = `${parseNumber(example, "point")} with a decimal point and ${parseNumber(example, "comma")} with a decimal comma`
  const reason = `The numbers in column ${quote(nameOf(field))} are ambiguous: ${where} is ${readings}`
  return yield* new AmbiguousFormat({ reason, option: "decimal", choices: ["point", "comma"] })
})

/** Whole numbers before a column of two digits, some with a leading zero, may be prices cut at a decimal comma. */
export const splitDecimalWarning = (
  { grid, fields }: Layout,
  field: Field,
  rows: ArrayLike<number>
): Array<DataWarning> => {
  const next = fields[field.position + 1]
  if (grid.delimiter !== "comma" || field.fractional || next === undefined || next.role === "date") return []
  const pairs = spread(0, rows.length, 200).map((i) =>
    [field, next].map(({ position }) => String(grid.cell(rows[i], position)))
  )
  const fractions = pairs.map(([, fraction]) => fraction)
  const isCut =
    share(pairs, ([whole, fraction]) => /^-?\d+$/.test(whole) && /^\d{0,8}$/.test(fraction)) > 0.95 &&
    fractions.some((fraction) => /^0\d/.test(fraction)) &&
    new Set(fractions).size > 3
  const message = `Column ${quote(nameOf(field))} holds whole numbers, and the digits beside them look like their decimals, as in ${quote(pairs[0]?.join() ?? "")}. If so, the decimals were lost: put quotes around the numbers, or separate the cells with semicolons.`
  return isCut ? [{ _tag: "SplitNumbers", message }] : []
}
