/** Regressors in the mean that are prices, such as a market index. A return is explained by their returns, not their levels. */
import { mention } from "@effect-garch/support/mention"
import * as Effect from "effect/Effect"
import { NoSeries } from "../../errors.js"
import { wordSet, wordsOf } from "../cells/words.js"
import { isPriceRole } from "../headers/roles.js"
import type { Field } from "../layout/Layout.js"
import { quote } from "../wording.js"
import type { ColumnTask } from "./ColumnTask.js"
import { detectNumberFormat } from "./decimalMark.js"
import { describe } from "./kind.js"
import { readValues, rowReader } from "./values.js"

/** These wander as prices do, but it is their level that a mean depends on. */
const levelWords = wordSet("yield yields spread spreads rate rates vix vol volatility variance volume rv iv ratio")

/** Unlike a trend or a dummy, a price often rises and often falls. */
const leastShareOfMoves = 0.05

/** Fewer values, as in a daily update, are too few to wander. They are prices if each is close to the last, and they count nothing. */
const fewestValues = 30

const followsClosely = (values: Float64Array): boolean => {
  const isClose = (value: number, i: number) => Math.abs(Math.log(value / values[i])) < (value < 5 ? 0.03 : 0.25)
  return new Set(values).size > 1 && !values.every(Number.isInteger) && values.subarray(1).every(isClose)
}

const looksLikePrices = (values: Float64Array, { role, title }: Field): boolean => {
  const { positives, wanders, scatters } = describe(values)
  if (positives < 0.95 * values.length || wordsOf(title).some((word) => levelWords.has(word))) return false
  if (isPriceRole(role)) return !scatters
  if (values.length < fewestValues) return followsClosely(values)
  const moves = (sign: number) => values.filter((value, i) => sign * (value - values[i - 1]) > 0).length
  return wanders && Math.min(moves(1), moves(-1)) > leastShareOfMoves * values.length
}

/** The names of those regressors: as `priceRegressor` gives them, or else judged by their values in `rows`. */
export const findPriceRegressors = Effect.fnUntraced(function* (
  { sameDay, layout, options }: ColumnTask,
  rows: Uint32Array
) {
  const inMean = sameDay.filter(({ option }) => option === "meanRegressor")
  const given = options.priceRegressor?.filter((name) => name !== "none").map(String)
  const names = given ?? []
  for (const { name, field } of given ? [] : inMean) {
    if (field === undefined) continue
    const mark = options.decimal ?? (yield* detectNumberFormat(layout, field, rows, false)).mark
    const read = rowReader({ layout, field, timeline: undefined, mark, missing: options.missing ?? [] }, rows)
    const { observations } = yield* readValues(read, rows)
    if (observations.values.length > 0 && looksLikePrices(observations.values, field)) names.push(name)
  }
  for (const name of names) {
    const uses = sameDay.filter((column) => column.name === name).map(({ option }) => option)
    if (uses.length > 0 && uses.every((option) => option === "meanRegressor")) continue
    const isInMean = uses.includes("meanRegressor")
    return yield* new NoSeries({
      reason: isInMean
        ? `${quote(name)} is taken for prices in the mean, so it cannot also enter the variance as it stands`
        : `${quote(name)} is not named by ${mention("meanRegressor")}`,
      remedy: isInMean
        ? `Copy the column, or pass ${mention("priceRegressor", ["none"])}`
        : `Name it there, or leave it out of ${mention("priceRegressor")}`
    })
  }
  return names
})
