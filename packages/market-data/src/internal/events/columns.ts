/**
 * Where a table of events has its dates, symbols and timings. The layout of a series is judged from many rows of
 * numbers. This table may have one row and no number, so it is found from its dates.
 */
import { type Timing, timingAt, timingInWords } from "@effect-garch/time/Events"
import { isMissing, typeOf } from "../cells/cellType.js"
import { parseClock } from "../cells/dateText.js"
import type { Cell, Grid } from "../cells/Grid.js"
import { parseLoosely } from "../cells/numberText.js"
import { wordSet, wordsOf } from "../cells/words.js"
import { numericForm } from "../dates/numericDates.js"
import { roleOf } from "../headers/roles.js"
import { nameRank } from "../holdings/headers.js"
import { range, share, spread } from "../samples.js"

export interface EventColumn {
  readonly position: number
  /** Empty without a header. */
  readonly title: string
  /** A sample of the cells that have a value. */
  readonly cells: ReadonlyArray<Cell>
}

const has = (title: string, words: ReadonlySet<string>): boolean => wordsOf(title).some((word) => words.has(word))

/** A date's cell without a timing after it, as in `2024-02-01 AMC`, and with Yahoo's `4 PM EST` as a time. */
export const splitTiming = (cell: Cell): { readonly date: Cell; readonly timing?: Timing | undefined } => {
  if (typeof cell === "number") return { date: cell }
  const date = cell.replace(/(?<=\d{4}),? (?:at )?(\d\d?) ?([AP]M) ?[A-Z]{0,4}$/, " $1:00 $2")
  const [, day, words = ""] = /^(.*\d)[ ,;(]+(\D+)$/.exec(date) ?? []
  const timing = /^[ap]\.? ?m\b/i.test(words) ? undefined : timingInWords(words)
  return timing ? { date: day, timing } : { date }
}

/** A month or a quarter names no day. */
export const isPeriod = (cell: Cell): boolean => /^\d{4}\D\d\d?$|^\d\d?\D\d{4}$|Q\d|^\D+\d+$/i.test(String(cell))

const isWrittenDay = (cell: Cell): boolean => typeOf(splitTiming(cell).date) === "date" && !isPeriod(cell)

const isNumberedDay = (cell: Cell): boolean => {
  const value = typeOf(cell) === "number" ? parseLoosely(cell) : Number.NaN
  const isSerial = value > 20_000 && value < 70_000
  return isSerial || /^YYYYMMDD|seconds since/.test(numericForm([value])?.description ?? "")
}

/** The first row of dates, and the columns below it. Numbers count as dates only where none is written out. */
export const findColumns = (grid: Grid) => {
  const rows = spread(0, grid.rows, 300)
  const positions = range(0, Math.min(200, Math.max(0, ...rows.map(grid.width))))
  const countIn = (test: typeof isWrittenDay) =>
    positions.map((position) => rows.filter((row) => test(grid.cell(row, position))).length)
  const [written, numbered] = [isWrittenDay, isNumberedDay].map(countIn)
  const [isDay, counts] =
    2 * Math.max(...written) >= Math.max(1, ...numbered) ? [isWrittenDay, written] : [isNumberedDay, numbered]
  const most = Math.max(0, ...counts)
  if (most === 0) return undefined
  const start = range(0, grid.rows).findIndex((row) => isDay(grid.cell(row, counts.indexOf(most))))
  const isHeader = start > 0 && 2 * grid.width(start - 1) > grid.width(start)
  const columns = positions.map(
    (position): EventColumn => ({
      position,
      title: isHeader ? String(grid.cell(start - 1, position)) : "",
      cells: spread(start, grid.rows, 300)
        .map((row) => grid.cell(row, position))
        .filter((cell) => !isMissing(cell))
    })
  )
  const dated = columns.filter(({ cells, position }) => share(cells, isDay) > 0.5 || position === counts.indexOf(most))
  return { start, dated, others: columns.filter((column) => !dated.includes(column) && column.cells.length > 0) }
}

const eventWords = wordSet(
  "report reported reporting announce announced announcement anndats rdq earnings event release filing meeting"
)
const otherDateWords = wordSet(
  "fiscal period end ending ended quarter updated update modified created datadate fpedats"
)

/** Of several columns of dates, those whose headers most suggest the day of the event. */
export const likeliestDates = (dated: ReadonlyArray<EventColumn>): Array<EventColumn> => {
  const rank = ({ title }: EventColumn) =>
    has(title, otherDateWords) ? -1 : 2 * Number(has(title, eventWords)) + Number(roleOf(title) === "date")
  return dated.filter((column) => rank(column) === Math.max(...dated.map(rank)))
}

export const looksLikeTicker = (cell: Cell): boolean =>
  /^(\^?[A-Z\d][A-Z\d.:/=&-]{0,11}( [A-Z]{2})?|[a-z]{1,5})$/.test(String(cell)) &&
  !/^(Q[1-4]|FY\d|(19|20)\d\d$|\d{1,3}$|\d+[.:]\d)/.test(String(cell))

const afterWords = wordSet("after amc post")
const beforeWords = wordSet("before bmo pre")
const timingWords = wordSet("time timing when hour session")

/** How a column's cells say before or after: in words, by a time of day, or by yes and no under such a header. */
export const timingReader =
  ({ title }: EventColumn) =>
  (cell: Cell): Timing | undefined => {
    const text = String(cell)
    const [saysAfter, saysBefore] = [has(title, afterWords), has(title, beforeWords)]
    if (saysAfter !== saysBefore && /^(true|yes|y|1|false|no|n|0)$/i.test(text)) {
      return /^[ty1]/i.test(text) === saysAfter ? "after" : "before"
    }
    const isNamed = saysAfter || saysBefore || has(title, timingWords)
    if (isNamed && /^[ab]$/i.test(text)) return /a/i.test(text) ? "after" : "before"
    if (isNamed && typeof cell === "number" && cell < 1) return timingAt(cell * 86_400_000)
    const clock = parseClock(text.replace(/^(\d\d?) ?(?=[ap]\.?m)/i, "$1:00 "))
    if (clock === undefined) return /\d/.test(text) ? undefined : timingInWords(text)
    return clock.zone === "UTC" || /utc|gmt/i.test(title) ? undefined : timingAt(clock.time)
  }

const isUnknownTiming = (cell: Cell): boolean => /^(tns|tas|tb[adc]|unknown)$|not.supplied/i.test(String(cell))

/** AMC and BMO are tickers too, so a header that names symbols decides first. */
export const findRoles = (others: ReadonlyArray<EventColumn>) => {
  const isTiming = (column: EventColumn) =>
    nameRank(column.title) < 2 &&
    share(column.cells, (cell) => timingReader(column)(cell) !== undefined || isUnknownTiming(cell)) > 0.5
  const timings = others.filter(isTiming)
  const symbolRank = ({ title, cells }: EventColumn): number => {
    const areTickers = share(cells, looksLikeTicker) > 0.9
    if (title === "") return Number(areTickers)
    // A column of names may as well name the events.
    return wordsOf(title).includes("name") && !has(title, wordSet("company")) && !areTickers ? 0 : nameRank(title)
  }
  const named = others.filter((column) => !timings.includes(column) && symbolRank(column) > 0)
  const inWords = ({ cells }: EventColumn) => Number(!/\d/.test(String(cells[0])))
  return {
    symbol: named.sort((a, b) => symbolRank(b) - symbolRank(a)).at(0),
    timings: timings.sort((a, b) => inWords(b) - inWords(a))
  }
}
