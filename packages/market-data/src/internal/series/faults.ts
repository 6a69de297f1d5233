/** What becomes of unreadable rows: a few are skipped with a warning, and many stop the reading. */
import { mention } from "@effect-garch/support/mention"
import * as Either from "effect/Either"
import { UnreadableRows } from "../../errors.js"
import type { ReadOptions } from "../../ReadOptions.js"
import type { DataWarning } from "../../Series.js"
import { type Grid, place } from "../formats/Grid.js"
import { spread } from "../samples.js"
import { count, list } from "../wording.js"
import type { Fault } from "./values.js"

/** Detection takes the form under which most rows can be read, so another option can help only in place of one that was given. */
const remedies = {
  shape: ["Put quotes around cells that hold the separator, or export the file without it in numbers", "delimiter"],
  date: ["Correct the dates", "dateOrder"],
  number: ["Correct the cells", "decimal"]
} as const

const remedyFor = (faults: ReadonlyArray<Fault>, options: ReadOptions, readable: number): string => {
  const [remedy, option] = remedies[faults[0].cause]
  if (options[option] !== undefined) return `${remedy}, or leave out ${mention(option)}`
  const words = [...new Set(faults.flatMap(({ word }) => word ?? []))]
  const meanNoValue = readable > 0 && words.length <= 3 && faults.every(({ word }) => word !== undefined)
  return meanNoValue ? `${remedy}, or pass ${mention("missing", words)} if they mean no value` : remedy
}

/** Three rows are always let through, provided that they are not a fifth of the file. */
const tolerated = (readable: number): number => Math.max(0.02 * readable, Math.min(3, readable / 4))

export const judgeFaults = (
  grid: Grid,
  rows: ReadonlyArray<number>,
  faultAt: (row: number) => Fault,
  readable: number,
  options: ReadOptions
): Either.Either<Array<DataWarning>, UnreadableRows> => {
  if (rows.length === 0) return Either.right([])
  const { reason } = faultAt(rows[0])
  if (rows.length > tolerated(readable)) {
    const remedy = remedyFor(
      spread(0, rows.length, 500).map((i) => faultAt(rows[i])),
      options,
      readable
    )
    const facts = { rows: rows.length, unit: grid.unit, line: grid.line(rows[0]), reason, remedy }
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
