/** The prices with which a series of returns ends. From them the next price gives the next return. */
import { oneOf } from "@effect-garch/support/options"
import * as Schema from "effect/Schema"

/** What a return is. With `points` it is a change in a level, and the amount is the money made on a rise of 1. */
export const Units = oneOf("log-percent", "log-decimal", "simple-percent", "simple-decimal", "points")
export type Units = typeof Units.Type

export const isLogarithmic = (units: Units): boolean => units.startsWith("log")

/** The return that is 1 as a decimal. */
export const wholeOf = (units: Units): number => (units.endsWith("percent") ? 100 : 1)

const Price = Schema.Struct({
  close: Schema.Finite,
  /** Set if the returns are those of adjusted closes. */
  adjustedClose: Schema.optional(Schema.Finite),
  /** Milliseconds since 1970 on the data's own clock, and by how many that clock is ahead of UTC, where these are known. */
  time: Schema.optional(Schema.Number.pipe(Schema.between(-8e15, 8e15))),
  offset: Schema.optional(Schema.Finite),
  /** The prices of any regressors that enter the model as their returns. */
  regressors: Schema.optional(Schema.Record({ key: Schema.String, value: Schema.Finite.pipe(Schema.positive()) })),
  /** How many bars in a row have closed where they opened. The range of the next bar depends on it. */
  flatBars: Schema.optional(Schema.NonNegativeInt)
})
export type Price = typeof Price.Type

/** The last price, the one before it, and how a return follows from the two. */
export const LastPrice = Schema.Struct({ ...Price.fields, previous: Price, units: Units })
export type LastPrice = typeof LastPrice.Type

/** The price that returns are taken from. */
export const levelOf = ({ close, adjustedClose = close }: Price): number => adjustedClose

/** The return from one price to the next. */
export const returnBetween = (from: Price, to: Price, units: Units): number => {
  const [before, after] = [levelOf(from), levelOf(to)]
  if (units === "points") return after - before
  return wholeOf(units) * (isLogarithmic(units) ? Math.log(after) - Math.log(before) : after / before - 1)
}

/** Whether two returns differ by no more than the rounding of prices such as these. */
export const isSameReturn = (one: number, other: number, last: LastPrice): boolean =>
  Math.abs(one - other) <= 1e-11 * (last.units === "points" ? Math.abs(levelOf(last)) : wholeOf(last.units))

/** Whether returns end with this price. They do not once a program has cut or rescaled them. */
export const endsWith = (last: LastPrice, value: number, time: number | undefined): boolean =>
  (time === undefined || last.time === undefined || time === last.time) &&
  isSameReturn(value, returnBetween(last.previous, last, last.units), last)

/** The closes that stood before a return of this `value`. */
export const priceBefore = ({ close, adjustedClose }: Price, value: number, units: Units): Price => {
  const growth = isLogarithmic(units) ? Math.exp(value / wholeOf(units)) : 1 + value / wholeOf(units)
  const undo = (level: number) => (units === "points" ? level - value : level / growth)
  return { close: undo(close), ...(adjustedClose !== undefined && { adjustedClose: undo(adjustedClose) }) }
}
