/** A bar as one more row of a model's series: its return, its regressors and the price to remember. */
import { type Filter, nextVariance } from "@effect-garch/forecast/Filter"
import { lastRegressors, type PricedRows } from "@effect-garch/forecast/lastBar"
import { likelyScales } from "@effect-garch/forecast/Position"
import {
  levelOf,
  type Price,
  priceBefore,
  returnBetween,
  type Units,
  wholeOf
} from "@effect-garch/garch-model/LastPrice"
import { allRegressorNames } from "@effect-garch/garch-model/sameDay"
import { judgeJump, measureBar } from "@effect-garch/market-data/oneBar"
import { canLackRange } from "@effect-garch/pipeline/auto"
import { fittedReturns } from "@effect-garch/pipeline/fittedSample"
import type { Warning } from "@effect-garch/pipeline/Warning"
import { mention } from "@effect-garch/support/mention"
import { meanOf } from "@effect-garch/support/vectors"
import * as Either from "effect/Either"
import * as Predicate from "effect/Predicate"
import * as Struct from "effect/Struct"
import type { Bar } from "../Bar.js"
import { InvalidBar, NoLastPrice, type StaleBar } from "../errors.js"
import { type Placed, placeBar } from "./placeBar.js"

export interface ReadBar {
  readonly row: PricedRows
  readonly replaces: boolean
  readonly warnings: ReadonlyArray<Warning>
}

const closingKeys = ["close", "adjustedClose", "previousClose"] as const
const rangeKeys = ["open", "high", "low"] as const

const show = (value: unknown): string =>
  typeof value === "string"
    ? `the text ${JSON.stringify(value.slice(0, 40))}`
    : Predicate.isObject(value)
      ? "an object"
      : String(value)

/** An open, high or low that is absent or zero is left to the rules for a range, as in a file. */
const findFault = (bar: Bar, units: Units | undefined): string | undefined => {
  if (!Predicate.isRecord(bar)) return `it must be { date, close }, but is ${Array.isArray(bar) ? "a list" : show(bar)}`
  if (bar.close === undefined) return `it has no close, only the keys ${Object.keys(bar).slice(0, 10).join(", ")}`
  for (const key of closingKeys) {
    const value = key === "close" ? bar.close : (bar[key] ?? 1)
    if (!Number.isFinite(value)) return `its ${key} must be a finite number, but is ${show(value)}`
    if (value <= 0 && units !== "points") return `its ${key} is ${value}, and returns need positive prices`
  }
  const key = rangeKeys.find((name) => typeof (bar[name] ?? 0) !== "number")
  return key && `its ${key} must be a number, but is ${show(bar[key])}`
}

const knownUnits = ({ lastPrice, fit: { data } }: Filter): Units | undefined =>
  lastPrice?.units ?? (data.kind === "prices" ? "log-percent" : data.differenced && "points")

const lacking = (filter: Filter, units: Units | undefined, hasPrice: boolean): NoLastPrice => {
  const cause = filter.fit.data.kind === "prices" || filter.fit.data.differenced
  const price = `${filter.lastDate === null ? "" : `add its own last bar, of ${filter.lastDate}, or `}give the new bar its previousClose`
  const unit = `pass ${mention("units", "log-percent")}, or whichever of log-decimal, simple-percent, simple-decimal and points its returns are`
  const needs = [...(hasPrice ? [] : [price]), ...(units ? [] : [unit])].join("; and ")
  return new NoLastPrice({
    reason: `has no last price, as it was ${cause ? "saved without one, or last took bare returns" : "fitted to returns"}. Once, ${needs}`
  })
}

const doubtUnits = ({ fit, periodsPerYear }: Filter, units: Units): Array<Warning> => {
  const scales = likelyScales({ returns: fittedReturns(fit), periodsPerYear })
  if (units === "points" || scales.some((scale) => units.endsWith(scale))) return []
  const message = `The model's returns were taken as ${units}, but by their size they are in ${scales[0]} form. If so, each new return is wrong a hundredfold.`
  return [{ _tag: "DoubtfulUnits", message }]
}

/** A move of this many volatilities is seldom the market's. */
const UNLIKELY = 4

/** The closes to remember. Without an adjusted close, a bar is taken to be adjusted as much as the one before. */
const closesOf = (filter: Filter, before: Price, { close, adjustedClose }: Bar, warnings: Array<Warning>): Price => {
  if (before.adjustedClose === undefined) return { close }
  if (typeof adjustedClose === "number") return { close, adjustedClose }
  const ratio = before.adjustedClose / before.close
  if (Math.abs(ratio - 1) < 1e-6) return { close, adjustedClose: close }
  const [fromTraded, fromAdjusted] = [before.close, before.adjustedClose].map(
    (p) => 100 * Math.abs(Math.log(close / p))
  )
  const isAdjusted = fromAdjusted < fromTraded && fromTraded > UNLIKELY * Math.sqrt(nextVariance(filter))
  const message =
    `The model follows adjusted closes, but the bar has no adjustedClose. Its close was compared with the last ` +
    `${isAdjusted ? "adjusted close" : "close as traded"}, ${isAdjusted ? before.adjustedClose : before.close}.`
  warnings.push({ _tag: "AdjustedClose", message })
  return isAdjusted ? { close: close / ratio, adjustedClose: close } : { close, adjustedClose: close * ratio }
}

/** The price from which the bar's return runs, if anything tells it. */
const priceBeforeBar = (filter: Filter, bar: Bar, placed: Placed, units: Units, warnings: Array<Warning>) => {
  const { lastPrice, recent } = filter
  const { previousClose, close, adjustedClose } = bar
  const remembered = lastPrice && (placed.replaces ? lastPrice.previous : Struct.omit(lastPrice, "previous", "units"))
  const isAdjusted = remembered ? remembered.adjustedClose !== undefined : /adj/i.test(String(filter.fit.data.column))
  const withAdjusted = (price: number): Price => ({
    close: price,
    ...(isAdjusted && { adjustedClose: price * (adjustedClose ? adjustedClose / close : 1) })
  })
  if (typeof previousClose !== "number") {
    if (remembered || !placed.replaces) return remembered
    return priceBefore(withAdjusted(close), recent[recent.length - 1], units)
  }
  if (remembered && Math.abs(previousClose - remembered.close) > 1e-6 * Math.abs(previousClose)) {
    const message = `The return runs from the bar's previousClose, ${previousClose}, and not from the model's, ${remembered.close}. That is right after a split or a dividend.`
    warnings.push({ _tag: "PreviousClose", message })
  }
  return { ...(remembered ?? (placed.replaces ? {} : placed.last)), ...withAdjusted(previousClose) }
}

/** A change in a level that is this many times the recent ones is in other units, or a bad tick. */
const LEAP = 30

const doubtJump = ({ recent }: Filter, from: Price, to: Price, units: Units): Warning | undefined => {
  const size = Math.abs(returnBetween(from, to, units === "points" ? units : "log-percent"))
  const scale = meanOf(recent.map(Math.abs)) * (units === "points" ? 1 : 100 / wholeOf(units))
  const jump =
    units === "points"
      ? size > LEAP * scale && scale > 0 && { terms: undefined }
      : judgeJump(returnBetween(from, to, "log-percent"), scale)
  if (!jump) return undefined
  const move = `The price jumps from ${levelOf(from)} to ${levelOf(to)}`
  const message = jump.terms
    ? `${move} (about ${jump.terms}), which looks like an unadjusted split. If it is one, add the bar again with a previousClose that is adjusted for it.`
    : `${move}, far more than in the bars before. If the price is wrong or in other units, add the bar again with the right one.`
  return { _tag: jump.terms ? "PossibleSplit" : "ExtremeJump", message, index: 0 }
}

/**
 * The regressors that the model uses. They may stand beside the prices, as in a row of a file. A same-day one may have
 * been announced, and a correction need not repeat any.
 */
const regressorsOf = (filter: Filter, bar: Bar, replaces: boolean, previous: Price, range: number | undefined) => {
  const { fit, sameDay } = filter
  const prices: Record<string, number> = {}
  const known = (name: string) =>
    name === "range" ? range : replaces ? lastRegressors(filter)[name] : sameDay?.[name]?.coming[0]
  const values: Record<string, Float64Array> = {}
  for (const name of allRegressorNames(fit.model)) {
    const own: unknown = bar.regressors?.[name] ?? Reflect.get(bar, name)
    const given = own ?? known(name)
    if (typeof given === "number" && fit.data.priceRegressors?.includes(name)) {
      const before = previous.regressors?.[name]
      if (before === undefined) {
        return new NoLastPrice({
          reason: `has no last price of its regressor ${JSON.stringify(name)}. Resume it on a series that has both`
        })
      }
      prices[name] = own === given ? given : before * Math.exp(given / 100)
      if (!(prices[name] > 0))
        return new InvalidBar({ reason: `the model takes ${JSON.stringify(name)} as a price, but it is ${given}` })
      values[name] = Float64Array.of(
        own === given ? returnBetween({ close: before }, { close: given }, "log-percent") : given
      )
    } else if (typeof given === "number") values[name] = Float64Array.of(given)
    else if (name !== "range") {
      const found = given === undefined ? "it has none" : `it is ${show(given)}`
      return new InvalidBar({
        reason: `the model needs a number as ${JSON.stringify(name)} in its regressors, but ${found}`
      })
    } else if (!canLackRange(fit)) {
      return new InvalidBar({ reason: "the model uses the range, so it needs an open, a high and a low" })
    }
  }
  return { regressors: values, prices: fit.data.priceRegressors && { regressors: prices } }
}

export const readBar = (
  filter: Filter,
  bar: Bar,
  givenUnits: Units | undefined
): Either.Either<ReadBar, InvalidBar | StaleBar | NoLastPrice> => {
  const known = knownUnits(filter)
  const units = known ?? givenUnits
  const fault =
    givenUnits && givenUnits !== units
      ? `the model's returns are ${units}, so it cannot give one in ${givenUnits}`
      : findFault(bar, units)
  if (fault) return Either.left(new InvalidBar({ reason: fault }))
  const placing = placeBar(filter, bar.date)
  if (Either.isLeft(placing)) return Either.left(placing.left)
  const { moment, intraday, replaces } = placing.right
  const warnings = [...placing.right.warnings]
  const previous = units && priceBeforeBar(filter, bar, placing.right, units, warnings)
  if (!units || !previous) return Either.left(lacking(filter, units, replaces || typeof bar.previousClose === "number"))
  if (!known) warnings.push(...doubtUnits(filter, units))

  const closes = closesOf(filter, previous, bar, warnings)
  const value = returnBetween(previous, closes, units)
  const jump = doubtJump(filter, previous, closes, units)
  if (jump) warnings.push(jump)

  const flatBars = bar.open === bar.close ? (previous.flatBars ?? 0) + 1 : 0
  const percent = wholeOf(units) / 100
  const hasRange = units !== "points" && typeof bar.high === "number" && typeof bar.low === "number"
  const range = hasRange ? measureBar(bar, value / percent, flatBars) : undefined
  const found = regressorsOf(filter, bar, replaces, previous, range && range.value * percent ** 2)
  if (found instanceof Error) return Either.left(found)
  const { regressors, prices } = found
  if (range?.fault && (regressors.range || range.isContradictory)) {
    const standIn = regressors.range
      ? " The previous close stands in for a bad open, and the squared return for a bad range."
      : ""
    warnings.push({ _tag: "InvalidRange", message: `The bar has ${range.fault}.${standIn}` })
  }

  const lastPrice = { ...closes, ...moment, ...prices, ...(flatBars > 0 && { flatBars }), previous, units }
  const dates = moment.time === undefined ? null : { milliseconds: Float64Array.of(moment.time), intraday }
  return Either.right({
    row: { returns: Float64Array.of(value), dates, regressors, lastPrice, coming: bar.coming },
    replaces,
    warnings
  })
}
