/** Finds the open, high, low and close of a series: by their headers, or by how their values relate. */
import { parseLoosely } from "../cells/numberText.js"
import type { Timeline } from "../dates/Timeline.js"
import { barPartOf, ownWords, type Role } from "../headers/roles.js"
import type { Field, Layout } from "../layout/Layout.js"
import { best, share, spread } from "../samples.js"
import type { TickerField } from "./tickers.js"

export interface Bar {
  readonly open: Field
  readonly high: Field
  readonly low: Field
  readonly close: Field
}

const mostColumns = 16
const fewestRows = 5
/** The gap from a close to the next open is at most this share of the gap that the two would leave if exchanged. */
const clearLead = 0.75

/** A column's prices in a sample of rows, and in the row that follows each in time. */
interface Sampled {
  readonly field: Field
  readonly today: ReadonlyArray<number>
  readonly next: ReadonlyArray<number>
}

const sampled = ({ grid, start, end }: Layout, field: Field, times: Float64Array | undefined): Sampled => {
  const pairs = spread(start, end - 1, 150).map((row) =>
    times && times[row] > times[row + 1] ? [row + 1, row] : [row, row + 1]
  )
  const [today, next] = [0, 1].map((side) => pairs.map((rows) => parseLoosely(grid.cell(rows[side], field.position))))
  return { field, today, next }
}

const logRatios = (above: ReadonlyArray<number>, below: ReadonlyArray<number>): Array<number> =>
  above.map((price, i) => Math.log(price / below[i])).filter(Number.isFinite)

const distance = (a: ReadonlyArray<number>, b: ReadonlyArray<number>): number =>
  logRatios(a, b).reduce((sum, ratio, _, all) => sum + Math.abs(ratio) / all.length, 0)

const liesAbove = (upper: Sampled, lower: Sampled): boolean => {
  const ratios = logRatios(upper.today, lower.today)
  return (
    ratios.length >= fewestRows && share(ratios, (ratio) => ratio >= 0) >= 0.95 && ratios.some((ratio) => ratio > 0)
  )
}

/**
 * The bar among columns in any order. The open and the close cross each other, the high and the low enclose them, and
 * a bar opens near where the one before it closed.
 */
export const findBar = (
  layout: Layout,
  fields: ReadonlyArray<Field>,
  timeline: Timeline | undefined
): Bar | undefined => {
  if (fields.length < 4 || fields.length > mostColumns) return undefined
  const columns = fields
    .map((field) => sampled(layout, field, timeline?.times))
    .filter(({ today }) => today.some((price) => price > 0) && !today.some((price) => price < 0))
  const barOf = (open: Sampled, close: Sampled) => {
    const gap = distance(open.next, close.today)
    if (!(gap < clearLead * distance(close.next, open.today)) || liesAbove(open, close) || liesAbove(close, open))
      return []
    const nearest = (encloses: (column: Sampled, inner: Sampled) => boolean) =>
      best(
        columns.filter((column) => encloses(column, open) && encloses(column, close)),
        ({ today }) => -distance(today, close.today)
      )
    const [high, low] = [nearest(liesAbove), nearest((column, inner) => liesAbove(inner, column))]
    // A volume lies above a price too, but a high lies within a few days' moves of it.
    const isTight = high && low && distance(high.today, low.today) < 10 * distance(close.next, close.today)
    return isTight ? [{ gap, open: open.field, high: high.field, low: low.field, close: close.field }] : []
  }
  const bars = columns.flatMap((open) => columns.flatMap((close) => barOf(open, close)))
  const bar = best(bars, ({ gap }) => -gap)
  if (bar === undefined || bars.some(({ high, low }) => high !== bar.high && low !== bar.low)) return undefined
  // Without dates, a close before its open may as well be an open in rows that run backwards.
  return timeline || bar.open.position < bar.close.position ? bar : undefined
}

/** Each series of a panel asks about every column. */
const remembered = (compute: (field: TickerField) => string) => {
  const known = new WeakMap<Field, string>()
  return (field: Field): string => {
    const value = known.get(field) ?? compute(field)
    known.set(field, value)
    return value
  }
}

/** What a header says beyond the kind of price: the ticker in "AAPL.Close", or in a second header row. */
const instrumentOf = remembered(
  ({ ticker, title, name }) => ticker ?? `${ownWords(title)} ${name.replace(title, "").replace(/ \(\d+\)$/, "")}`
)
const partOf = remembered(({ title }) => barPartOf(title) ?? "")

/** Of the wanted columns, the nearest that belongs to the same instrument as `field`. */
export const siblingOf = (field: Field, fields: ReadonlyArray<Field>, isWanted = (_: Field) => true) => {
  const instrument = instrumentOf(field)
  return best(
    fields.filter((other) => isWanted(other) && instrumentOf(other) === instrument),
    // A close usually ends its bar, so the middle of the bar lies to its left.
    ({ position }) => -Math.abs(position - field.position + 1.4)
  )
}

const knownParts = new WeakMap<ReadonlyArray<Field>, ReadonlyArray<TickerField>>()

/** The columns that are an open, a high or a low. Each series of a panel asks for them. */
const barParts = (fields: ReadonlyArray<TickerField>): ReadonlyArray<TickerField> => {
  const parts = knownParts.get(fields) ?? fields.filter(({ role }) => role === "bar")
  knownParts.set(fields, parts)
  return parts
}

const closingRoles: ReadonlyArray<Role> = ["close", "last", "price", "value"]

/** The bar that belongs to a series by the headers. For an adjusted close or a return, its close is another column. */
export const namedBar = (field: TickerField, fields: ReadonlyArray<TickerField>): Bar | undefined => {
  const isAdjusted = ({ title }: Field) => /adj/i.test(title)
  const parts = barParts(fields).filter(({ ticker }) => ticker === field.ticker)
  if (parts.length === 0) return undefined
  // Some vendors give each bar twice: as traded, and adjusted.
  const alike = parts.filter((part) => isAdjusted(part) === (field.role === "adjusted"))
  const [open, high, low] = ["open", "high", "low"].map((part) => {
    const holders = (alike.length >= 3 ? alike : parts).filter((holder) => partOf(holder) === part)
    return siblingOf(field, holders) ?? (holders.length === 1 && field.role !== "unknown" ? holders[0] : undefined)
  })
  if (!open || !high || !low) return undefined
  if (closingRoles.includes(field.role)) return { open, high, low, close: field }
  const roles = isAdjusted(high) ? ["adjusted"] : closingRoles
  const [close = field] = roles.flatMap((role) => siblingOf(high, fields, (other) => other.role === role) ?? [])
  return { open, high, low, close }
}
