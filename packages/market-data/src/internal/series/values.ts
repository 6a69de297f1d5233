/** Reads the cells of one column, and sorts its rows into observations, gaps and faults. */

import { mention } from "@effect-garch/support/mention"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { UnreadableRows } from "../../errors.js"
import type { ReadOptions } from "../../ReadOptions.js"
import type { DataWarning } from "../../Series.js"
import { isMissing } from "../cells/cellType.js"
import { type Cell, type DecimalMark, type Grid, place } from "../cells/Grid.js"
import { parseLoosely, parseNumber } from "../cells/numberText.js"
import type { Timeline } from "../dates/Timeline.js"
import type { Field, Layout } from "../layout/Layout.js"
import { forEachIndex, share, spread } from "../samples.js"
import { count, list, quote } from "../wording.js"
import type { Observations } from "./Observations.js"

export interface Fault {
  readonly cause: "shape" | "date" | "number"
  readonly reason: string
  /** The cell, if it is a word that could stand for no value. */
  readonly word?: string
}

export interface Reading {
  readonly layout: Layout
  readonly field: Field
  readonly timeline: Timeline | undefined
  readonly mark: DecimalMark
  /** More cells that mean no value. */
  readonly missing: ReadonlyArray<string>
}

/** What one row gives: its value, nothing, a repeat of the header, or a fault. */
export const rowReader = ({ layout, field, timeline, mark, missing }: Reading, rows: ArrayLike<number>) => {
  const { grid } = layout
  const missingValues = missing.map(parseLoosely)
  const hasPercent = (cell: Cell) => typeof cell === "string" && cell.includes("%")
  const sample = (grid.lacksPercent ? [] : spread(0, rows.length, 50)).map((i) => grid.cell(rows[i], field.position))
  const inPercent =
    share(
      sample.filter((cell) => Math.abs(parseNumber(cell, mark)) > 0),
      hasPercent
    ) > 0.5

  // The short cut parses the whole column, which would be done again for each symbol of a file that stacks them.
  const takesShortCut = !inPercent && missing.length === 0 && 2 * rows.length > grid.rows
  const plain = takesShortCut ? grid.plainNumbers?.(field.position, mark) : undefined
  const readCell = (row: number): number | "missing" | "header" | Fault => {
    const cell = grid.cell(row, field.position)
    const value = parseNumber(cell, mark)
    const absent = Number.isNaN(value)
      ? isMissing(cell) || missing.includes(String(cell))
      : missingValues.includes(value)
    const undated = timeline !== undefined && Number.isNaN(timeline.times[row])
    if (absent && (!undated || isMissing(timeline.source.cell(row)))) return "missing"
    if (field.title !== "" && cell === field.title && (undated || Number.isNaN(value))) return "header"
    const shape = layout.misshapen(row)
    if (shape) return { cause: "shape", reason: shape }
    if (undated) {
      const clock = timeline.source.clock ? ` ${timeline.source.clock.cell(row)}` : ""
      return { cause: "date", reason: `${quote(`${timeline.source.cell(row)}${clock}`)} is not a date` }
    }
    if (Number.isNaN(value)) {
      const hint = Number.isNaN(parseLoosely(cell)) ? "" : ` with a decimal ${mark}`
      return {
        cause: "number",
        reason: `${quote(cell)} is not a number${hint}`,
        word: /\d/.test(String(cell)) ? undefined : String(cell)
      }
    }
    // Beside 0.5%, 0.005 may be the same size or a hundredth of it.
    if (value !== 0 && hasPercent(cell) !== inPercent) {
      return {
        cause: "number",
        reason: `${quote(cell)} ${inPercent ? "lacks the" : "has a"} percent sign, unlike the rest`
      }
    }
    return value
  }
  return (row: number): ReturnType<typeof readCell> => {
    const value = plain === undefined ? Number.NaN : plain[row]
    const isDated = timeline === undefined || !Number.isNaN(timeline.times[row])
    return !Number.isNaN(value) && isDated && layout.misshapen(row) === undefined ? value : readCell(row)
  }
}

export const readValues = Effect.fnUntraced(function* (read: ReturnType<typeof rowReader>, rows: ArrayLike<number>) {
  const kept = new Uint32Array(rows.length)
  const values = new Float64Array(rows.length)
  const missing: Array<number> = []
  const unreadable: Array<number> = []
  let length = 0
  yield* forEachIndex(rows.length, (i) => {
    const outcome = read(rows[i])
    if (typeof outcome === "number") {
      kept[length] = rows[i]
      values[length++] = outcome
    } else if (outcome === "missing") missing.push(rows[i])
    else if (outcome !== "header") unreadable.push(rows[i])
  })
  return { observations: { rows: kept.subarray(0, length), values: values.subarray(0, length) }, missing, unreadable }
})

/** CRSP's codes for a missing return. Its returns are fractions, which cannot fall below −1. */
const crspCodes = [-44, -55, -66, -77, -88]

const isRunOfNines = (value: number): boolean =>
  (value <= -99 || value >= 999) && Math.trunc(Math.abs(value)) % 100 === 99 && /^-?9+(\.9+)?$/.test(String(value))

/** The numbers that stand for no value, such as −99.99: runs of nines that are far from all other values. */
export const findPlaceholders = ({ values }: Observations): ReadonlySet<number> => {
  const nines = new Set<number>()
  let lowest = Number.POSITIVE_INFINITY
  let highest = Number.NEGATIVE_INFINITY
  for (let i = 0; i < values.length; i++) {
    const value = values[i]
    if (isRunOfNines(value) || (value <= -44 && crspCodes.includes(value))) nines.add(value)
    else {
      if (value < lowest) lowest = value
      if (value > highest) highest = value
    }
  }
  // A share can lose 90% in a day, so the margin below is narrow. A constant 999 is a price.
  const isApart = (value: number) => {
    if (crspCodes.includes(value)) return lowest >= -1 && lowest < 0 && highest < 5
    return value < 0 ? value < lowest - 5 : value > 5 * highest && highest >= lowest
  }
  return new Set([...nines].filter(isApart))
}

export const placeholderWarning = (grid: Grid, { rows, values }: Observations): Array<DataWarning> => {
  if (rows.length === 0) return []
  const message = `Took ${[...new Set(values)].join(" and ")} to mean no value in ${count(rows.length, "row")}, first at ${place(grid, rows[0])}.`
  return [{ _tag: "PlaceholderValues", message }]
}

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
  const others = rows.length > 1 ? `; also ${list(rows.slice(1), 20, (row) => place(grid, row))}` : ""
  const message = `Skipped ${count(rows.length, "unreadable row")}: ${place(grid, rows[0])}, where ${reason}${others}.`
  return Either.right([{ _tag: "SkippedRows", message }])
}
