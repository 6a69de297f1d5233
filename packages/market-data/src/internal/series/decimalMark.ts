/** A column's decimal mark: from the column, else from the rest of the file, and never from one cell. */
import * as Either from "effect/Either"
import { AmbiguousFormat } from "../../errors.js"
import { type DecimalMark, parseNumber } from "../cells/numberText.js"
import { type Cell, place } from "../formats/Grid.js"
import { type Field, type Layout, nameOf } from "../layout/Layout.js"
import { range, spread } from "../samples.js"
import { quote } from "../wording.js"

export interface NumberFormat {
  readonly mark: DecimalMark
  readonly notes: ReadonlyArray<string>
}

const readings = (cell: Cell) => ({ point: parseNumber(cell, "point"), comma: parseNumber(cell, "comma") })

/** The mark that more cells need in order to be numbers at all, as "0,5" and "1,234.5" do and "1.234" does not. */
const vote = (cells: ReadonlyArray<Cell>): DecimalMark | undefined => {
  const lead = cells
    .map(readings)
    .reduce((sum, { point, comma }) => sum + Number(Number.isNaN(comma)) - Number(Number.isNaN(point)), 0)
  return lead === 0 ? undefined : lead > 0 ? "point" : "comma"
}

/** The mark under which positive values never leap a hundredfold, if they do under the other: 998 then 1.002. */
const smoother = (cells: ReadonlyArray<Cell>): DecimalMark | undefined => {
  const leaps = (mark: DecimalMark) => {
    const values = cells.map((cell) => parseNumber(cell, mark)).filter((value) => value > 0)
    return values.some((value, i) => Math.abs(Math.log10(value / values[i - 1])) > 2)
  }
  return leaps("point") === leaps("comma") ? undefined : leaps("point") ? "comma" : "point"
}

const voteOfFile = ({ grid, start, end, fields }: Layout): DecimalMark | undefined => {
  const columns = fields.filter(({ type, role }) => type === "number" && role !== "date").slice(0, 50)
  return vote(spread(start, end, 50).flatMap((row) => columns.map(({ position }) => grid.cell(row, position))))
}

const stated = (mark: DecimalMark, example?: Cell): NumberFormat => {
  if (example === undefined) return { mark, notes: mark === "comma" ? ["Read commas as decimal marks."] : [] }
  return { mark, notes: [`Read ${quote(example)} as ${parseNumber(example, mark)} (--decimal changes this).`] }
}

export const detectNumberFormat = (
  layout: Layout,
  field: Field,
  rows: ArrayLike<number>,
  mayBePrices: boolean
): Either.Either<NumberFormat, AmbiguousFormat> => {
  const { grid } = layout
  const cellAt = (i: number) => grid.cell(rows[i], field.position)
  const sample = spread(0, rows.length, 60).map(cellAt)
  const clear = sample.filter((cell) => vote([cell]) !== undefined)
  const sampled = clear.length >= 12 ? vote(clear) : undefined
  if (sampled) return Either.right(stated(sampled))

  const cells = range(0, rows.length).map(cellAt)
  const isDoubtful = (cell: Cell) => Math.abs(parseNumber(cell, "point") - parseNumber(cell, "comma")) > 0
  const first = cells.findIndex(isDoubtful)
  const voted = vote(cells)
  if (first < 0) return Either.right(stated(voted ?? "point"))
  // A stray cell does not outvote a file.
  const decided = (clear.length > 1 ? voted : undefined) ?? smoother(cells) ?? voteOfFile(layout) ?? voted
  if (decided)
    return Either.right(
      stated(
        decided,
        decided === voted || String(cells[first]).includes(".") === (decided === "point") ? undefined : cells[first]
      )
    )

  const written: DecimalMark = String(cells[first]).includes(".") ? "point" : "comma"
  if (written === "point" && grid.delimiter !== "semicolon") return Either.right(stated("point"))
  // Prices that would all be a thousand times larger have the same returns.
  const scalesAlike = cells.every((cell) =>
    isDoubtful(cell) ? parseNumber(cell, "point") > 0 : !Number.isFinite(parseNumber(cell, "point"))
  )
  if (mayBePrices && scalesAlike)
    return Either.right(stated(grid.delimiter === "comma" ? "point" : "comma", cells[first]))
  const { point, comma } = readings(cells[first])
  const reason = `The numbers in column ${quote(nameOf(field))} are ambiguous: ${quote(cells[first])} at ${place(grid, rows[first])} is ${point} with a decimal point and ${comma} with a decimal comma`
  return Either.left(new AmbiguousFormat({ reason, option: "decimal", choices: ["point", "comma"] }))
}
