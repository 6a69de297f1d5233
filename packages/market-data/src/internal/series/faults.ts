/** What becomes of unreadable rows: a few are skipped with a warning, and many stop the reading. */
import * as Either from "effect/Either"
import { UnreadableRows } from "../../errors.js"
import type { DataWarning } from "../../Series.js"
import { type Grid, place } from "../formats/Grid.js"
import { count, list } from "../wording.js"
import type { Fault } from "./values.js"

const remedies = {
  shape: "Put quotes around cells that hold the separator, or name the right one with --delimiter",
  date: "Correct the dates, give their order with --date-order, or name another column with --date-column",
  number: "Correct the cells, give the decimal mark with --decimal, or name a word that means no value with --missing"
}

/** Three rows are always let through, provided that they are not a fifth of the file. */
const tolerated = (readable: number): number => Math.max(0.02 * readable, Math.min(3, readable / 4))

export const judgeFaults = (
  grid: Grid,
  rows: ReadonlyArray<number>,
  faultAt: (row: number) => Fault,
  readable: number
): Either.Either<Array<DataWarning>, UnreadableRows> => {
  if (rows.length === 0) return Either.right([])
  const { cause, reason } = faultAt(rows[0])
  if (rows.length > tolerated(readable)) {
    const facts = { rows: rows.length, unit: grid.unit, line: grid.line(rows[0]), reason, remedy: remedies[cause] }
    return Either.left(new UnreadableRows(facts))
  }
  const others =
    rows.length > 1
      ? `; also ${list(
          rows.slice(1).map((row) => place(grid, row)),
          20
        )}`
      : ""
  const message = `Skipped ${count(rows.length, "unreadable row")}: ${place(grid, rows[0])}, where ${reason}${others}.`
  return Either.right([{ _tag: "SkippedRows", message }])
}
