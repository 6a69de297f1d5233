/** Same-day regressors, such as dummies: a value in the row of each return, and any in the rows after the last price. */
import { mention } from "@effect-garch/support/mention"
import { datesAfter, rateOfTimes } from "@effect-garch/time/Calendar"
import { DAY, toDate, weekdayOf } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import { NoSeries } from "../../errors.js"
import type { DataWarning } from "../../Series.js"
import { place } from "../cells/Grid.js"
import type { Timeline } from "../dates/Timeline.js"
import { forEachIndex } from "../samples.js"
import { count, quote } from "../wording.js"
import { detectNumberFormat } from "./decimalMark.js"
import { logReturns } from "./jumps.js"
import type { SameDayColumn, Sample } from "./regressorPlan.js"
import { findPlaceholders, rowReader } from "./values.js"

export const truthValues = new Map([
  ["true", 1],
  ["false", 0]
])

const unusable = (name: string, cause: string, remedy: string) =>
  new NoSeries({ reason: `Cannot use ${quote(name)} as a regressor: ${cause}`, remedy })

/** The rows that have no price or return: those inside the sample, and those after the file's last, in order of time. */
interface EmptyRows {
  readonly skipped: ReadonlyArray<number>
  readonly after: ReadonlyArray<number>
}

/** `filled` are all the file's rows that have a value, even outside the period that was asked for. */
export const sortEmptyRows = (
  empty: ReadonlyArray<number>,
  filled: Uint32Array,
  timeline: Timeline | undefined
): EmptyRows => {
  const timeOf = (row: number): number => (timeline ? timeline.times[row] : row)
  const last = filled.reduce((latest, row) => (timeOf(row) > timeOf(latest) ? row : latest))
  const isAfter = (row: number): boolean => timeOf(row) > timeOf(last)
  return {
    skipped: empty.filter((row) => !isAfter(row)),
    after: empty.filter(isAfter).sort((a, b) => timeOf(a) - timeOf(b))
  }
}

/** The rows that stand for the coming periods. In daily data, that leaves out weekdays on which there is never a return. */
const comingRows = (
  after: ReadonlyArray<number>,
  { times }: Sample,
  timeline: Timeline | undefined,
  spacing: number
) => {
  const warnings: Array<DataWarning> = []
  if (!times || !timeline || spacing < DAY / 2) return { rows: after, warnings }
  const open = new Set(times.map(weekdayOf))
  const isDaily = spacing < 4 * DAY
  const rows = after.filter((row) => !isDaily || open.has(weekdayOf(timeline.times[row])))
  const moments = [times[times.length - 1], ...rows.map((row) => timeline.times[row])]
  const rate = rateOfTimes({ milliseconds: times, intraday: false })
  const dueAfter = (time: number): number => Date.parse(datesAfter(toDate(time), rate, 1)[0] ?? "") || time + spacing
  const follows = (time: number, last: number): boolean =>
    time - last > spacing / 2 && time - dueAfter(last) < Math.max(DAY, spacing / 2)
  const gap = moments.findIndex((time, i) => i > 0 && !follows(time, moments[i - 1]))
  if (gap > 0) {
    const message = `After the last price, the row of ${toDate(moments[gap])} was taken for the period right after ${toDate(moments[gap - 1])}. Unless the market is closed between them, give each coming period one row.`
    warnings.push({ _tag: "DoubtfulDates", message })
  }
  return { rows, warnings }
}

/** A missing value is an error, since nothing can stand in for it. */
const readOne = Effect.fnUntraced(function* ({ name, field, option }: SameDayColumn, sample: Sample, empty: EmptyRows) {
  if (!field)
    return yield* unusable(name, "several columns have that name, and none belongs to this series", "Rename them")
  const { layout, options, rows } = sample
  const mark = options.decimal ?? (yield* detectNumberFormat(layout, field, rows, false)).mark
  const readNumber = rowReader({ layout, field, timeline: undefined, mark, missing: options.missing ?? [] }, rows)
  const read = (row: number) => {
    const outcome = readNumber(row)
    return typeof outcome === "object" ? (truthValues.get(outcome.word?.toLowerCase() ?? "") ?? outcome) : outcome
  }
  const numberAt = (row: number): number => {
    const outcome = read(row)
    return typeof outcome === "number" ? outcome : Number.NaN
  }
  const values = new Float64Array(rows.length)
  yield* forEachIndex(rows.length, (i) => {
    values[i] = numberAt(rows[i])
  })
  const placeholders = findPlaceholders({ rows, values })
  const bad = rows.filter((_, i) => Number.isNaN(values[i]) || placeholders.has(values[i]))
  if (bad.length > 0) {
    const outcome = read(bad[0])
    const where = place(layout.grid, bad[0])
    return yield* typeof outcome === "object"
      ? unusable(name, `at ${where}, ${outcome.reason}`, "Correct that cell, or choose another column")
      : unusable(
          name,
          `it has no value in ${count(bad.length, "row")}, first at ${where}`,
          "Every return needs one. In a dummy, write 0 where it does not apply"
        )
  }
  const later = empty.after.map(numberAt)
  const lost = empty.skipped.filter((row) => Math.abs(numberAt(row)) > 0).length
  const role =
    option === "meanRegressor"
      ? "as it stands, as a regressor in the same period's mean"
      : "as a regressor of the same period, known before it"
  const ofLost = lost > 0 ? `; it is not 0 in ${count(lost, "skipped row")}, which no return stands for` : ""
  return {
    name,
    values,
    coming: Float64Array.from(later.slice(0, [...later, Number.NaN].findIndex(Number.isNaN))),
    note: `Read column ${quote(name)} ${role}${ofLost}.`
  }
})

/** A column of prices as returns over the same periods as the series'. Its `rows` begin with the one before the first return. */
const readPrices = Effect.fnUntraced(function* (column: SameDayColumn, sample: Sample, empty: EmptyRows) {
  const { name, values, coming } = yield* readOne(column, sample, empty)
  const prices = Float64Array.from([...values, ...coming])
  const keep = `To take the column as it stands, pass ${mention("priceRegressor", ["none"])}`
  const bad = prices.findIndex((price) => price <= 0)
  if (bad >= 0) {
    const where = place(sample.layout.grid, [...sample.rows, ...empty.after][bad])
    return yield* unusable(
      name,
      `it was taken for prices, but is ${prices[bad]} at ${where}`,
      `Correct that cell. ${keep}`
    )
  }
  const returns = logReturns(prices)
  const read = `Read column ${quote(name)} as prices, and took their percent log returns as a regressor of the same period.`
  return {
    name,
    values: returns.slice(0, values.length - 1),
    coming: returns.slice(values.length - 1),
    note: sample.options.priceRegressor ? read : `${read} ${keep}.`
  }
})

interface DatedSample extends Sample {
  readonly timeline: Timeline | undefined
  readonly spacing: number
  /** The regressors that hold prices, and the rows of those. */
  readonly priceRegressors: ReadonlyArray<string>
  readonly priceRows: Uint32Array
}

export const readSameDay = Effect.fnUntraced(function* (
  wanted: ReadonlyArray<SameDayColumn>,
  sample: DatedSample,
  empty: EmptyRows
) {
  const { rows: after, warnings } = comingRows(empty.after, sample, sample.timeline, sample.spacing)
  const columns = yield* Effect.forEach(wanted, (column) =>
    sample.priceRegressors.includes(column.name)
      ? readPrices(column, { ...sample, rows: sample.priceRows }, { ...empty, after })
      : readOne(column, sample, { ...empty, after })
  )
  const periods = Math.max(...columns.map(({ coming }) => coming.length))
  const byName = (key: "values" | "coming") => Object.fromEntries(columns.map((column) => [column.name, column[key]]))
  return {
    regressors: byName("values"),
    coming: periods > 0 ? byName("coming") : undefined,
    notes: [
      ...columns.map(({ note }) => note),
      ...(periods > 0 ? [`Took ${count(periods, "row")} after the last return for the coming periods.`] : [])
    ],
    warnings: periods > 0 ? warnings : []
  }
})
