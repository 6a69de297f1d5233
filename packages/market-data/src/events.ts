/** A table of scheduled announcements, in any format that a series can come in. */
import type { FileSystem } from "@effect/platform/FileSystem"
import { type ScheduledEvent, timingAt } from "@effect-garch/time/Events"
import { DAY, toDate, within } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import { type TableError, UnreadableFile, UnreadableRows } from "./errors.js"
import { isMissing } from "./internal/cells/cellType.js"
import { parseDate } from "./internal/cells/dateText.js"
import { filledWidth, type Grid, quoteRow, transpose } from "./internal/cells/Grid.js"
import { sourceAt } from "./internal/dates/DateSource.js"
import { readTimeline } from "./internal/dates/Timeline.js"
import {
  type EventColumn,
  findColumns,
  findRoles,
  isPeriod,
  likeliestDates,
  looksLikeTicker,
  splitTiming,
  timingReader
} from "./internal/events/columns.js"
import { openGrid } from "./internal/formats/openGrid.js"
import { roleOf } from "./internal/headers/roles.js"
import type { Field, Layout } from "./internal/layout/Layout.js"
import { range } from "./internal/samples.js"
import { listColumns, quote } from "./internal/wording.js"
import type { ReadOptions } from "./ReadOptions.js"
import { load } from "./read.js"
import { validateReadOptions } from "./validateReadOptions.js"

/** The options of a series that apply to a table of events too. */
export type EventOptions = Pick<ReadOptions, "dateOrder" | "delimiter" | "encoding" | "sheet">

const remedy = 'Give each a row with its date, such as 2024-02-01, under headers such as "Symbol,Date,Timing"'

/** The moment in each row of a column, or NaN. A row that should have one and has none is an error. */
const readDates = Effect.fnUntraced(function* (
  grid: Grid,
  start: number,
  { position, title }: EventColumn,
  { dateOrder }: EventOptions
) {
  const field: Field = {
    position,
    title,
    name: title,
    labels: [title],
    role: "date",
    type: "number",
    fractional: false
  }
  const dayAt = (row: number) => (isPeriod(grid.cell(row, position)) ? "" : splitTiming(grid.cell(row, position)).date)
  const layout: Layout = {
    grid: { ...grid, cell: dayAt },
    start,
    end: grid.rows,
    fields: [field],
    headerRow: undefined,
    misshapen: () => undefined,
    notes: [],
    warnings: []
  }
  const { times } = yield* readTimeline(layout, sourceAt(layout, field), dateOrder)
  const lastRow = times.findLastIndex(Number.isFinite)
  const isUnread = (row: number): boolean => {
    const cell = grid.cell(row, position)
    if (!Number.isNaN(times[row]) || isMissing(cell) || String(grid.cell(row, 0)).startsWith("#")) return false
    if (/^\d+\W\w+\W\d+/.test(String(cell))) return true
    const isNote = row < start || (row > lastRow && filledWidth(grid, row) === 1)
    return !isNote && cell !== title && !/^(tb[adc]|unknown)$/i.test(String(cell))
  }
  const unread = range(Math.max(0, start - 1), grid.rows).filter(isUnread)
  if (unread.length === 0) return times
  return yield* new UnreadableRows({
    rows: unread.length,
    unit: grid.unit,
    line: grid.line(unread[0]),
    reason: `${quote(grid.cell(unread[0], position))} is not a date`,
    remedy: "Write dates like 2020-01-31"
  })
})

/** A list of dates may stand in one line, and a date such as `Feb 1, 2024` may be taken for several cells. */
const findTable = Effect.fnUntraced(function* (content: Uint8Array | string, options: EventOptions) {
  const { grid } = yield* openGrid(content, options)
  const found = findColumns(grid)
  if (found && grid.rows === 1 && found.dated.length > 1 && found.others.length === 0) {
    const turned = transpose(grid, 0)
    return { grid: turned, found: findColumns(turned) }
  }
  if (found || grid.delimiter === null) return { grid, found }
  for (const delimiter of ["none", "comma"] as const) {
    const { grid: other } = yield* openGrid(content, { ...options, delimiter })
    if (findColumns(other)) return { grid: other, found: findColumns(other) }
  }
  return { grid, found }
})

/**
 * Reads a file's bytes or text to its events, for the option `events`. It needs a column of dates, and may have one of
 * symbols and one that says before or after the market. A column of dates for each symbol will do too.
 *
 * @example
 * ```ts
 * const events = parseEvents("Symbol,Date,When\nAAPL,2024-02-01,AMC\nKO,2024-02-13,BMO")
 * ```
 */
export const parseEvents = Effect.fnUntraced(function* (
  content: Uint8Array | string,
  options: EventOptions = {}
): Effect.fn.Return<Array<ScheduledEvent>, TableError> {
  const { grid, found } = yield* findTable(content, yield* validateReadOptions(options))
  if (found === undefined) {
    const reason =
      grid.rows === 0 ? "The file is empty" : `The file has no dates; it ends with ${quoteRow(grid, grid.rows - 1)}`
    return yield* new UnreadableFile({ reason, remedy })
  }
  const { symbol, timings } = findRoles(found.others)
  const isWide =
    !symbol &&
    found.dated.length > 1 &&
    found.dated.every(({ title }) => looksLikeTicker(title) && roleOf(title) !== "date")
  const dated = isWide ? found.dated : likeliestDates(found.dated)
  if (!isWide && dated.length > 1) {
    const columns = listColumns(dated.map(({ title, position }) => title || position))
    return yield* new UnreadableFile({
      reason: `Columns ${columns} all hold dates`,
      remedy: 'Head the one that holds the day itself "Event date", or remove the others'
    })
  }
  const eventsIn = (column: EventColumn, times: Float64Array) =>
    range(found.start, grid.rows).flatMap((row): Array<ScheduledEvent> => {
      if (Number.isNaN(times[row]) || String(grid.cell(row, 0)).startsWith("#")) return []
      const { date, timing: beside } = splitTiming(grid.cell(row, column.position))
      // A time in UTC does not tell whether the market had closed.
      const isUtc =
        /utc|gmt/i.test(column.title) ||
        /^(UTC|\+00:00)$/.test(parseDate(String(date))?.zone ?? (Number(date) > 1e8 ? "UTC" : ""))
      const timing =
        timings.map((each) => timingReader(each)(grid.cell(row, each.position))).find(Boolean) ??
        beside ??
        (isUtc ? undefined : timingAt(within(DAY, times[row])))
      const name = isWide ? column.title : symbol && String(grid.cell(row, symbol.position))
      return [{ date: toDate(times[row]), ...(name && { symbol: name }), ...(timing && { timing }) }]
    })
  const each = yield* Effect.forEach(dated, (column) =>
    Effect.map(readDates(grid, found.start, column, options), (times) => eventsIn(column, times))
  )
  return each.flat()
})

/** Like `parseEvents`, for the file at `path`. */
export const readEvents = (
  path: string,
  options?: EventOptions
): Effect.Effect<Array<ScheduledEvent>, TableError, FileSystem> =>
  Effect.flatMap(load(path), (bytes) => parseEvents(bytes, options))
