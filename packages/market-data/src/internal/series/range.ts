/** Garman and Klass's (1980) measure of a bar's variance, with the overnight gap. */
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { place } from "../cells/Grid.js"
import { parseNumber } from "../cells/numberText.js"
import type { Bar } from "../columns/bars.js"
import { type Field, nameOf } from "../layout/Layout.js"
import { forEachIndex, median, range } from "../samples.js"
import { count, listColumns } from "../wording.js"
import { adviseOnPeriod, mostReplaced, type Sample } from "./regressorPlan.js"

/** Rounding may leave an open or a close outside the range by this share of it. */
const roundingSlack = 0.02
/** A high or low that lies a factor of two beyond both closes is a bad tick. */
const longestWick = 100 * Math.LN2
/** One bar may close where it opened. So many in a row have had their opens copied. */
export const copiedRun = 3

/** All in 100·log prices less the close, so that the previous close stands at minus the return. */
const garmanKlass = (previous: number, open: number, high: number, low: number): number =>
  Math.max(0, (open - previous) ** 2 + 0.5 * (high - low) ** 2 - (2 * Math.LN2 - 1) * open ** 2)

const rangeFault = (previous: number, high: number, low: number): string | undefined => {
  if (!Number.isFinite(high + low)) return "a price absent or zero"
  if (high <= low) return high < low ? "the high under the low" : "no range"
  if (Math.max(low, -high) > roundingSlack * (high - low)) return "the close outside the range"
  const wick = Math.max(high - Math.max(previous, 0), Math.min(previous, 0) - low)
  return wick > longestWick ? "a wild high or low" : undefined
}

const openFault = (open: number, high: number, low: number, run: number): string | undefined => {
  if (!Number.isFinite(open)) return "the open absent or zero"
  if (Math.max(low - open, open - high) > roundingSlack * (high - low)) return "the open outside the range"
  return run >= copiedRun ? "the open copied from the close" : undefined
}

type Prices = { readonly close: number } & { readonly [Part in "open" | "high" | "low"]?: number | undefined }

/**
 * The measure of one bar, and what is wrong with the bar, if anything. `change` is its percent log return, and `run` counts
 * the bars up to it that closed where they opened.
 */
export const measureBar = (bar: Prices, change: number, run: number) => {
  const [open, high, low] = [bar.open, bar.high, bar.low].map((price) => 100 * Math.log((price ?? 0) / bar.close))
  const previous = -change
  const noRange = rangeFault(previous, high, low)
  if (noRange)
    return { value: previous ** 2, fault: noRange, isContradictory: Number.isFinite(high + low) && high !== low }
  const fault = openFault(open, high, low, run)
  const value = fault
    ? garmanKlass(previous, previous, Math.max(high, previous), Math.min(low, previous))
    : garmanKlass(previous, open, high, low)
  return { value, fault, isContradictory: false }
}

/** One percent in the units of a file's own returns, from the first of them; undefined unless they follow the close. */
const percentIn = (returns: Float64Array, closeAt: (index: number) => number): number | undefined => {
  const ratios = range(1, Math.min(returns.length, 30)).map(
    (i) => returns[i] / (100 * Math.log(closeAt(i) / closeAt(i - 1)))
  )
  const ratio = median(ratios.filter(Number.isFinite))
  return [1, 0.01].find((unit) => Math.abs(ratio / unit - 1) < 0.2)
}

/** The measure for each return, with notes; or why there is none. */
export const readRange = Effect.fnUntraced(function* (bar: Bar, sample: Sample) {
  const { layout, mark, kind, returns, rows } = sample
  const { grid } = layout
  const price = (field: Field, i: number) => parseNumber(grid.cell(rows[i], field.position), mark)
  if (kind === "levels") return Either.left("it is measured on prices, not on levels")
  const percent = kind === "prices" ? 1 : percentIn(returns, (i) => price(bar.close, i))
  if (percent === undefined) return Either.left("the returns are not those of the bars' closes")

  const values = new Float64Array(returns.length)
  const faults = new Map<string, number>()
  const replaced = new Uint8Array(returns.length)
  let [unsound, gapless, run] = [0, 0, 0]
  yield* forEachIndex(returns.length, (i) => {
    const [open, high, low, close] = [bar.open, bar.high, bar.low, bar.close].map((field) => price(field, i))
    run = open === close ? run + 1 : 0
    const { value, fault } = measureBar({ open, high, low, close }, returns[i] / percent, run)
    values[i] = value * percent ** 2
    if (i > 0 && open === price(bar.close, i - 1)) gapless++
    if (fault === undefined) return
    unsound++
    replaced[i] = 1
    faults.set(fault, (faults.get(fault) ?? 0) + 1)
  })

  const kinds = [...faults].map(([fault, times]) => `${count(times)} with ${fault}`).join(", ")
  const account = `${count(unsound)} of ${count(returns.length, "bar")} ${unsound === 1 ? "is" : "are"} unsound, first at ${place(grid, rows[Math.max(0, replaced.indexOf(1))])} (${kinds})`
  if (unsound > mostReplaced * returns.length) return Either.left(account + adviseOnPeriod(sample, replaced))
  const notes = [
    `Took the range from columns ${listColumns([bar.open, bar.high, bar.low, bar.close].map(nameOf))}.`,
    ...(gapless > returns.length / 4
      ? [`In ${count(gapless, "bar")} the open repeats the previous close, which leaves no overnight gap.`]
      : [])
  ]
  const standIns = "The previous close stands in for a bad open, and the squared return for a bad range."
  return Either.right({ values, notes, faults: unsound > 0 ? [`${account}. ${standIns}`] : [] })
})
