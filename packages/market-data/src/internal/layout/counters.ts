/** Columns that only say where a row is. */
import { parseLoosely } from "../cells/numberText.js"
import { share, spread } from "../samples.js"
import type { Field, Layout } from "./Layout.js"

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
