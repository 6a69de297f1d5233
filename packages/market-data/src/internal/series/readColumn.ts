/** One column to a series: its numbers, their order in time, their kind, and then the returns. */

import { mention } from "@effect-garch/support/mention"
import { span } from "@effect-garch/support/span"
import { DAY, HOUR } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { OnePrice } from "../../Bar.js"
import * as Dates from "../../Dates.js"
import { type ConflictingDates, NoSeries } from "../../errors.js"
import type { Series } from "../../Series.js"
import { formatDate } from "../cells/calendar.js"
import { place } from "../cells/Grid.js"
import { candidateName } from "../columns/Candidate.js"
import { isCrspPrice } from "../headers/roles.js"
import type { Layout } from "../layout/Layout.js"
import { share, spread } from "../samples.js"
import { count, quote } from "../wording.js"
import type { ColumnTask } from "./ColumnTask.js"
import { type Chronology, putInOrder, withoutLiveRow } from "./chronology.js"
import { detectNumberFormat, splitDecimalWarning } from "./decimalMark.js"
import { endPrices } from "./endPrices.js"
import { describe, detectKind, givenKind } from "./kind.js"
import { indicesTo, keep, none, type Observations, valuesAt } from "./Observations.js"
import { findPriceRegressors } from "./priceRegressors.js"
import { readRegressors } from "./readRegressors.js"
import { readSameDay, sortEmptyRows } from "./sameDay.js"
import { toReturns } from "./toReturns.js"
import { type Fault, findPlaceholders, judgeFaults, placeholderWarning, readValues, rowReader } from "./values.js"
import { inspect, usualSpacing } from "./warnings.js"

const kindNotes = {
  prices: "prices, and took percent log returns",
  returns: "returns, and kept their units",
  levels: "levels, and took their differences"
}

/** Whether a row lies between `from` and `to`. One without a date may, so it is kept to be reported. */
const periodTest = ({ timeline, options: { from, to } }: ColumnTask): ((row: number) => boolean) => {
  const first = from === undefined ? Number.NEGATIVE_INFINITY : Date.parse(from)
  const beyond = to === undefined ? Number.POSITIVE_INFINITY : Date.parse(to) + DAY
  return (row) => timeline === undefined || !(timeline.times[row] < first || timeline.times[row] >= beyond)
}

const knownRows = new WeakMap<Layout, Uint32Array>()

/** The rows of data, which all the columns of a panel share. */
const bodyRows = (layout: Layout): Uint32Array => {
  const rows = knownRows.get(layout) ?? indicesTo(layout.end).subarray(layout.start)
  knownRows.set(layout, rows)
  return rows
}

/** The column's observations in file order, in the whole file and in the period, with an account of the other rows. */
const observe = Effect.fnUntraced(function* (task: ColumnTask) {
  const { layout, candidate, timeline, options } = task
  const { field, group } = candidate
  const rows = group?.rows ?? bodyRows(layout)
  const mayBePrices = options.input !== "returns" && options.input !== "levels" && field.role !== "return"
  const { mark, notes } = options.decimal
    ? { mark: options.decimal, notes: [] }
    : yield* detectNumberFormat(layout, field, rows, mayBePrices)
  const read = rowReader({ layout, field, timeline, mark, missing: options.missing ?? [] }, rows)
  const { observations: written, missing, unreadable } = yield* readValues(read, rows)
  const marked =
    isCrspPrice(field) && written.values.some((value) => value < 0) && !describe(written.values).isReturnLike
  const cells = marked ? { ...written, values: written.values.map(Math.abs) } : written

  const inPeriod = periodTest(task)
  const placeholders = findPlaceholders(cells)
  const inside = (all: Observations) => (options.from || options.to ? keep(all, (i) => inPeriod(all.rows[i])) : all)
  const isStandIn = (i: number) => placeholders.has(cells.values[i])
  const standIns = placeholders.size > 0 ? inside(keep(cells, isStandIn)) : none
  const whole = placeholders.size > 0 ? keep(cells, (i) => !isStandIn(i)) : cells
  const period = inside(whole)
  const faulty = unreadable.filter(inPeriod)
  const faults = yield* judgeFaults(layout.grid, faulty, (row) => read(row) as Fault, whole.rows.length, options)
  const empty = missing.filter(inPeriod)
  const emptyRows =
    task.sameDay.length > 0 && period.rows.length > 0 ? sortEmptyRows(empty, whole.rows, timeline) : undefined
  return {
    emptyRows,
    whole,
    period,
    mark,
    notes: [
      ...notes,
      ...(marked ? ["Took the minus signs for CRSP's mark of a bid-ask midpoint, and dropped them."] : [])
    ],
    missing: (emptyRows?.skipped ?? empty).length + standIns.rows.length,
    unreadable: faulty.map(layout.grid.line),
    warnings: [...faults, ...splitDecimalWarning(layout, field, rows), ...placeholderWarning(layout.grid, standIns)]
  }
})

const tooFew = ({ candidate, timeline }: ColumnTask, whole: Observations, found: number): NoSeries => {
  const holds = `Column ${quote(candidateName(candidate))} has ${found === 0 ? "no values" : "only one price"}`
  if (timeline === undefined || whole.rows.length === found) {
    return new NoSeries({ reason: holds, remedy: `Choose another with ${mention("column")}, or use a longer file` })
  }
  const times = Float64Array.from(whole.rows, (row) => timeline.times[row]).sort()
  return new NoSeries({
    reason: `${holds} in the period asked for; its values run from ${formatDate(times[0])} to ${formatDate(times[times.length - 1])}`,
    remedy: `Widen ${mention("from")} and ${mention("to")}`
  })
}

/** The observations oldest first, one for each period. */
const inOrder = (
  { layout, timeline, options }: ColumnTask,
  period: Observations
): Either.Either<Chronology, ConflictingDates> =>
  timeline === undefined
    ? Either.right({ observations: period, duplicates: 0, notes: [], warnings: [] })
    : Either.map(putInOrder(layout.grid, timeline, period, options.duplicates), (ordered) => {
        const { observations, warnings } = withoutLiveRow(ordered.observations, timeline.times, options.duplicates)
        return { ...ordered, observations, warnings: [...ordered.warnings, ...warnings] }
      })

export const readColumn = Effect.fnUntraced(function* (task: ColumnTask) {
  const { layout, candidate, timeline, options } = task
  const { grid } = layout
  const { whole, period, missing, unreadable, ...observed } = yield* observe(task)
  if (period.rows.length === 0) return yield* tooFew(task, whole, 0)
  const ordered = yield* inOrder(task, period)
  const { rows, values } = ordered.observations
  const rowTimes = timeline && valuesAt(timeline.times, rows)
  const spacing = usualSpacing(rowTimes)
  const intraday = spacing < 20 * HOUR
  const where = (i: number) =>
    rowTimes ? `on ${Dates.label({ milliseconds: rowTimes, intraday }, i)}` : `at ${place(grid, rows[i])}`

  const given = options.input === "auto" ? undefined : options.input
  const { position } = candidate.field
  const showsPercent = (i: number) =>
    String(grid.cell(rows[i], position)).includes("%") || grid.showsPercent?.(rows[i], position) === true
  const inPercent = !grid.lacksPercent && share(spread(0, rows.length, 20), showsPercent) > 0.5
  const evidence = period === whole ? values : whole.values
  const { kind, warnings } = yield* given
    ? givenKind(given, evidence, candidate.field)
    : detectKind(evidence, candidate.field, inPercent)
  const { returns: all, warnings: jumps } = yield* toReturns(task, kind, ordered.observations, where)
  const isChange = kind !== "returns"
  const mayHavePrices = task.sameDay.length > 0 || options.priceRegressor !== undefined
  const priceRegressors = mayHavePrices ? yield* findPriceRegressors(task, rows) : []
  // A regressor's first price has no return, so a return in the same row is left out.
  const dropsFirst = !isChange && priceRegressors.length > 0
  const returns = dropsFirst ? all.slice(1) : all
  const ends = endPrices(task, ordered.observations, observed.mark, priceRegressors)
  if (returns.length === 0) return yield* new OnePrice(tooFew(task, whole, period.rows.length), ends.firstBar())

  const first = Number(isChange || dropsFirst)
  const returnRows = rows.subarray(first)
  const times = first === 0 ? rowTimes : rowTimes?.slice(first)
  const offsets = intraday && timeline?.zoning && Float64Array.from(rows, (row) => timeline.offsets[row])
  const dates = times ? { milliseconds: times, intraday, ...(offsets && { offsets: offsets.slice(first) }) } : null
  const column = candidateName(candidate)
  const gaps = isChange ? "; returns are taken across the gaps" : ""
  const sample = { layout, options, mark: observed.mark, kind, rows: returnRows, times, returns }
  const { notes: regressorNotes, ...regressors } = yield* readRegressors(task.regressors, sample)
  const sameDay =
    observed.emptyRows &&
    (yield* readSameDay(
      task.sameDay,
      { ...sample, timeline, spacing, priceRegressors, priceRows: rows },
      observed.emptyRows
    ))
  const series: Series = {
    returns,
    dates,
    ...(rowTimes && isChange && { firstPriceTime: rowTimes[0] }),
    ...(offsets && isChange && { firstPriceOffset: offsets[0] }),
    ...(isChange && {
      firstBar: ends.firstBar(),
      lastPrice: ends.lastPrice(kind === "levels" ? "points" : "log-percent")
    }),
    ...regressors,
    ...(sameDay && { regressors: { ...regressors.regressors, ...sameDay.regressors } }),
    ...(sameDay?.coming && { coming: sameDay.coming }),
    ...(priceRegressors.length > 0 && { priceRegressors }),
    column,
    ...(kind === "levels" ? { kind: "returns", differenced: true } : { kind }),
    firstDate: dates && Dates.day(dates, 0),
    lastDate: dates && Dates.day(dates, -1),
    assumptions: [
      ...task.notes,
      ...observed.notes,
      ...ordered.notes,
      `Read column ${quote(column)} as ${kindNotes[kind]}${given ? "" : ` (see ${mention("input")})`}.`,
      ...(missing > 0 ? [`Skipped ${count(missing, "row")} with a missing value${gaps}.`] : []),
      ...(options.repair && !jumps.some(({ _tag }) => _tag === "Repaired") ? ["Found nothing to repair."] : []),
      ...regressorNotes,
      ...(sameDay?.notes ?? []),
      ...(dropsFirst ? ["Left out the first return, since its regressors have no earlier price."] : [])
    ],
    skipped: { missing, duplicates: ordered.duplicates, unreadable },
    warnings: [
      ...task.warnings,
      ...observed.warnings,
      ...ordered.warnings,
      ...warnings,
      ...jumps,
      ...(sameDay?.warnings ?? []),
      ...inspect({ returns, isChange, times, spacing, where: (i) => where(i + first) })
    ]
  }
  yield* Effect.logDebug("Read a series", { column, kind, n: returns.length })
  return series
}, span("readColumn"))
