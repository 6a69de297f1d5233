/** Long-format files, which stack several series and name each row's series in a column. */
import { mention } from "@effect-garch/support/mention"
import type { DataWarning } from "../../Series.js"
import { isMissing } from "../cells/cellType.js"
import type { Timeline } from "../dates/Timeline.js"
import { type Field, type Layout, nameOf } from "../layout/Layout.js"
import { range, spread } from "../samples.js"
import { list, quote } from "../wording.js"
import type { Group } from "./Candidate.js"

export interface Stacking {
  readonly field?: Field
  readonly groups?: ReadonlyArray<Group>
  readonly warnings: ReadonlyArray<DataWarning>
}

const groupsBy = ({ grid, start, end, headerRow }: Layout, field: Field): Array<Group> => {
  const groups = new Map<string, Array<number>>()
  for (let row = start; row < end; row++) {
    const symbol = String(grid.cell(row, field.position))
    if (headerRow !== undefined && symbol === field.title) continue
    const rows = groups.get(symbol)
    if (rows) rows.push(row)
    else groups.set(symbol, [row])
  }
  return [...groups].map(([symbol, rows]) => ({ symbol, rows }))
}

/** How many of the rows share their date with another. */
const repeats = ({ times }: Timeline, rows: ReadonlyArray<number>): number =>
  Float64Array.from(rows, (row) => times[row])
    .sort()
    .reduce((sum, time, i, sorted) => sum + Number(time === sorted[i - 1]), 0)

/** Finds the column that parts the rows into series, if one does: with it, repeated dates no longer repeat. */
export const findStacking = (layout: Layout, timeline: Timeline | undefined): Stacking => {
  const { grid, start, end } = layout
  const varies = ({ position }: Field) => {
    const cells = [end - 1, ...spread(start, end, 200)].map((row) => grid.cell(row, position))
    return new Set(cells.filter((cell) => !isMissing(cell))).size > 1
  }
  const named = layout.fields.filter((field) => field.role === "symbol" && field.type !== "date")
  const keys = [...new Set([...named, ...layout.fields.filter(({ type }) => type === "text")])].filter(varies)
  if (keys.length === 0) return { warnings: [] }

  const repeated = timeline ? repeats(timeline, range(start, end)) : 0
  const warnings: Array<DataWarning> = []
  for (const field of keys.filter((key) => key.role === "symbol" || repeated > 0.1 * (end - start))) {
    const groups = groupsBy(layout, field)
    if (groups.length > (end - start) / 2) continue
    const remaining = timeline ? groups.reduce((sum, { rows }) => sum + repeats(timeline, rows), 0) : 0
    if (!timeline || remaining < 0.1 * repeated) return { field, groups, warnings: [] }
    const symbols = list(groups, 5, ({ symbol }) => quote(symbol))
    const message = `Column ${quote(nameOf(field))} names several instruments (${symbols}), and their rows were read as one series. If they are not one, choose a period with ${mention("from")} and ${mention("to")}.`
    warnings.push({ _tag: "SeveralSymbols", message })
  }
  return { warnings: warnings.slice(0, 1) }
}
