/** One column to a series: its numbers, their order in time, their kind, and then the returns. */
import * as Effect from "effect/Effect"
import * as Dates from "../../Dates.js"
import { NonPositivePrice, NoSeries } from "../../errors.js"
import type { ReadOptions } from "../../ReadOptions.js"
import type { DataWarning, Series } from "../../Series.js"
import { type Candidate, candidateName } from "../columns/Candidate.js"
import { day, formatDate, hour } from "../dates/calendar.js"
import type { Timeline } from "../dates/Timeline.js"
import { place } from "../formats/Grid.js"
import type { Layout } from "../layout/Layout.js"
import type { Regressor } from "../regressors/plan.js"
import { readRegressors } from "../regressors/readRegressors.js"
import { count, quote } from "../wording.js"
import { putInOrder } from "./chronology.js"
import { detectNumberFormat } from "./decimalMark.js"
import { judgeFaults } from "./faults.js"
import { detectKind } from "./kind.js"
import { indicesTo, keep, none, type Observations } from "./Observations.js"
import { findPlaceholders, placeholderWarning } from "./placeholders.js"
import { type Fault, readValues, rowReader } from "./values.js"
import { inspect, usualSpacing } from "./warnings.js"

export interface ColumnTask {
  readonly layout: Layout
  readonly candidate: Candidate
  readonly timeline: Timeline | undefined
  readonly options: ReadOptions
  readonly regressors: ReadonlyArray<Regressor>
  /** What was assumed and noticed about the table as a whole. */
  readonly notes: ReadonlyArray<string>
  readonly warnings: ReadonlyArray<DataWarning>
}

const kindNotes = {
  prices: "prices, and took percent log returns",
  returns: "returns, and kept their units"
}

/** Whether a row lies between `from` and `to`. One without a date may, so it is kept to be reported. */
const periodTest = ({ timeline, options: { from, to } }: ColumnTask): ((row: number) => boolean) => {
  const first = from === undefined ? Number.NEGATIVE_INFINITY : Date.parse(from)
  const beyond = to === undefined ? Number.POSITIVE_INFINITY : Date.parse(to) + day
  return (row) => timeline === undefined || !(timeline.times[row] < first || timeline.times[row] >= beyond)
}

/** The column's observations in file order, in the whole file and in the period, with an account of the other rows. */
const observe = Effect.fnUntraced(function* (task: ColumnTask) {
  const { layout, candidate, timeline, options } = task
  const { field, group } = candidate
  const rows = group?.rows ?? indicesTo(layout.end).subarray(layout.start)
  const { mark, notes } = options.decimal
    ? { mark: options.decimal, notes: [] }
    : yield* detectNumberFormat(layout, field, rows, options.input !== "returns" && field.role !== "return")
  const read = rowReader({ layout, field, timeline, mark, missing: options.missing ?? [] }, rows)
  const { observations: cells, missing, unreadable } = yield* readValues(read, rows)

  const inPeriod = periodTest(task)
  const placeholders = findPlaceholders(cells)
  const inside = (all: Observations) => (options.from || options.to ? keep(all, (i) => inPeriod(all.rows[i])) : all)
  const isStandIn = (i: number) => placeholders.has(cells.values[i])
  const standIns = placeholders.size > 0 ? inside(keep(cells, isStandIn)) : none
  const whole = placeholders.size > 0 ? keep(cells, (i) => !isStandIn(i)) : cells
  const period = inside(whole)
  const faulty = unreadable.filter(inPeriod)
  const faults = yield* judgeFaults(layout.grid, faulty, (row) => read(row) as Fault, whole.rows.length)
  return {
    whole,
    period,
    mark,
    notes,
    missing: missing.filter(inPeriod).length + standIns.rows.length,
    unreadable: faulty.map(layout.grid.line),
    warnings: [...faults, ...placeholderWarning(layout.grid, standIns)]
  }
})

const tooFew = ({ candidate, timeline }: ColumnTask, whole: Observations, found: number): NoSeries => {
  const holds = `Column ${quote(candidateName(candidate))} has ${found === 0 ? "no values" : "only one price"}`
  if (timeline === undefined || whole.rows.length === found) {
    return new NoSeries({ reason: holds, remedy: "Choose another with --column, or use a longer file" })
  }
  const times = Float64Array.from(whole.rows, (row) => timeline.times[row]).sort()
  return new NoSeries({
    reason: `${holds} in the period asked for; its values run from ${formatDate(times[0])} to ${formatDate(times[times.length - 1])}`,
    remedy: "Widen --from and --to"
  })
}

const logReturns = Effect.fnUntraced(function* (
  { layout, candidate, timeline }: ColumnTask,
  { rows, values }: Observations
) {
  const bad = values.findIndex((price) => price <= 0)
  if (bad >= 0) {
    return yield* new NonPositivePrice({
      column: candidateName(candidate),
      date: timeline ? formatDate(timeline.times[rows[bad]]) : null,
      unit: layout.grid.unit,
      line: layout.grid.line(rows[bad]),
      value: values[bad]
    })
  }
  return values.subarray(1).map((price, i) => 100 * (Math.log(price) - Math.log(values[i])))
})

export const readColumn = Effect.fnUntraced(
  function* (task: ColumnTask) {
    const { layout, candidate, timeline, options } = task
    const { grid } = layout
    const { whole, period, missing, unreadable, ...observed } = yield* observe(task)
    if (period.rows.length === 0) return yield* tooFew(task, whole, 0)
    const ordered = timeline
      ? yield* putInOrder(grid, timeline, period)
      : { observations: period, duplicates: 0, notes: [], warnings: [] }
    const { rows, values } = ordered.observations

    const given = options.input === "auto" ? undefined : options.input
    const inPercent = String(grid.cell(rows[0], candidate.field.position)).includes("%")
    const evidence = period === whole ? values : whole.values
    const { kind, warnings } = given
      ? { kind: given, warnings: [] }
      : yield* detectKind(evidence, candidate.field, inPercent)
    const returns = kind === "prices" ? yield* logReturns(task, ordered.observations) : values.slice()
    if (returns.length === 0) return yield* tooFew(task, whole, period.rows.length)

    const returnRows = rows.subarray(rows.length - returns.length)
    const times = timeline && new Float64Array(returns.length).map((_, i) => timeline.times[returnRows[i]])
    const spacing = usualSpacing(times)
    const dates = times ? { milliseconds: times, intraday: spacing < 20 * hour } : null
    const where = (i: number) => (dates ? `on ${Dates.label(dates, i)}` : `at ${place(grid, returnRows[i])}`)
    const column = candidateName(candidate)
    const gaps = kind === "prices" ? "; returns are taken across the gaps" : ""
    const beside = yield* readRegressors(task.regressors, {
      layout,
      options,
      mark: observed.mark,
      kind,
      rows: returnRows,
      returns
    })
    const series: Series = {
      returns,
      dates,
      ...(timeline && kind === "prices" && { firstPriceTime: timeline.times[rows[0]] }),
      ...(options.varianceRegressor && { regressors: beside.regressors }),
      column,
      kind,
      firstDate: dates && Dates.day(dates, 0),
      lastDate: dates && Dates.day(dates, -1),
      assumptions: [
        ...task.notes,
        ...observed.notes,
        ...ordered.notes,
        `Read column ${quote(column)} as ${kindNotes[kind]}${given ? "" : " (see --input)"}.`,
        ...(missing > 0 ? [`Skipped ${count(missing, "row")} with a missing value${gaps}.`] : []),
        ...beside.notes
      ],
      skipped: { missing, duplicates: ordered.duplicates, unreadable },
      warnings: [
        ...task.warnings,
        ...observed.warnings,
        ...ordered.warnings,
        ...warnings,
        ...inspect({ returns, prices: kind === "prices" ? values : undefined, times, spacing, where })
      ]
    }
    yield* Effect.logDebug("Read a series", { column, kind, n: returns.length })
    return series
  },
  Effect.withSpan("readColumn", { captureStackTrace: false })
)
