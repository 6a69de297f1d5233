/** Moves in a price that no market made: unadjusted splits, changes of unit and bad ticks. */

import { mention } from "@effect-garch/support/mention"
import { meanOf } from "@effect-garch/support/vectors"
import type { DataWarning } from "../../Series.js"
import { best, median, range } from "../samples.js"
import { list } from "../wording.js"

export interface Prices {
  readonly prices: Float64Array
  /** `on 2011-05-09` or `at line 7`, for a price. */
  readonly where: (index: number) => string
  /** The volume beside a price; NaN where there is none. */
  readonly volume: (index: number) => number
}

/** A jump from price `index` to the next. A split has its `ratio`: 2 for two shares in place of one, 0.1 for the reverse of ten. */
interface Jump {
  readonly index: number
  readonly size: number
  readonly ratio: number | undefined
}

const splitRatios = [1.5, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50, 100, 1000]
const neighbours = 30
const mostJumps = 1000
/** Sizes are in percent log returns. The smallest split is 3 for 2, which is 40.5. */
const smallestJump = 38
const smallestWarned = 65
/** A jump is this many times the size of the returns around it. */
const standsOut = 10
const hundredfold = 100 * Math.log(100)
/** What the market may add to a change of unit on the same day. */
const unitSlack = 35
/** A crash brings many times the usual volume. A split only multiplies it by its ratio. */
const newsVolume = 4

export const logReturns = (prices: Float64Array): Float64Array =>
  prices.subarray(1).map((price, i) => 100 * (Math.log(price) - Math.log(prices[i])))

/** The mean size of the returns around one, without the two largest, which may be a bad tick and its reversal. */
const localScale = (returns: Float64Array, index: number): number => {
  const sizes = returns
    .slice(Math.max(0, index - neighbours), index + neighbours + 1)
    .map(Math.abs)
    .sort()
    .subarray(0, -2)
  return sizes.length === 0 ? Number.POSITIVE_INFINITY : meanOf(sizes)
}

const splitRatio = (move: number, scale: number): number | undefined => {
  const miss = (ratio: number) => Math.abs(Math.abs(move) - 100 * Math.log(ratio))
  const ratio = best(splitRatios, (candidate) => -miss(candidate)) ?? 1
  // Real crashes reach a third, so 3 for 2 must be met closely and in a calm market.
  const fits = ratio < 2 ? miss(ratio) <= 3 && scale < 2 : miss(ratio) <= Math.max(5, Math.min(10, 4 * scale))
  return fits ? ratio ** -Math.sign(move) : undefined
}

const findJumps = (returns: Float64Array, volume: Prices["volume"]): Array<Jump> => {
  const large: Array<number> = []
  for (let i = 0; i < returns.length && large.length < mostJumps; i++)
    if (Math.abs(returns[i]) > smallestJump) large.push(i)
  return large.flatMap((index) => {
    const [size, scale] = [Math.abs(returns[index]), localScale(returns, index)]
    if (!(size > standsOut * scale)) return []
    const reverts = [-1, 1].some((side) => Math.abs(returns[index] + returns[index + side]) < 0.2 * size)
    // At either end there is no run of prices to confirm the new level.
    const atEnd = index === 0 || index === returns.length - 1
    const ratio = reverts || atEnd ? undefined : splitRatio(returns[index], scale)
    const usualVolume = median(range(Math.max(0, index - neighbours), index + 1).map(volume))
    const isNews = usualVolume > 0 && volume(index + 1) > newsVolume * Math.max(1, ratio ?? 1) * usualVolume
    return [{ index, size, ratio: isNews ? undefined : ratio }]
  })
}

const termsOf = (ratio: number | undefined): string | undefined =>
  ratio === undefined ? undefined : ratio > 1 ? `${ratio} for 1` : `1 for ${Number((1 / ratio).toPrecision(4))}`

/** Whether a latest move is a jump, among returns of mean size `scale`. One that looks like a split has its `terms`. */
export const judgeJump = (move: number, scale: number) => {
  const size = Math.abs(move)
  if (!(size > smallestJump && size > standsOut * scale)) return undefined
  const terms = termsOf(splitRatio(move, scale))
  return terms || size > smallestWarned ? { terms } : undefined
}

const describe = ({ prices, where }: Prices, { index, ratio }: Jump): string => {
  const terms = termsOf(ratio)
  return `from ${prices[index]} to ${prices[index + 1]} ${where(index + 1)}${terms ? ` (about ${terms})` : ""}`
}

/** How many times a return changes the unit a hundredfold: 1 from pounds to pence, −1 back, and otherwise 0. */
const unitSteps = (move: number): number => {
  const steps = Math.round(move / hundredfold)
  return steps !== 0 && Math.abs(move - steps * hundredfold) < unitSlack ? steps : 0
}

/** `adjusted` names the file's column of adjusted prices, if it has one besides this. */
export const jumpWarnings = (
  series: Prices,
  returns: Float64Array,
  adjusted: () => string | number | undefined
): Array<DataWarning> => {
  const jumps = findJumps(returns, series.volume)
  if (jumps.length === 0) return []
  const warn = (_tag: DataWarning["_tag"], found: ReadonlyArray<Jump>, rest: string): Array<DataWarning> => {
    const message = `The price jumps ${list(found, 5, (jump) => describe(series, jump))}, ${rest}.`
    return found.length === 0 ? [] : [{ _tag, message, indices: found.map(({ index }) => index) }]
  }
  const others = jumps.filter(({ ratio, size }) => !ratio && size > smallestWarned)
  const column = adjusted()
  const remedy = column === undefined ? mention("repair", true) : mention("column", column)
  return [
    ...warn(
      "PossibleSplit",
      jumps.filter(({ ratio }) => ratio),
      `which looks like an unadjusted split. If it is one, pass ${remedy}`
    ),
    ...warn(
      "ExtremeJump",
      others,
      `far more than on the days around. Check the data there: one wrong price can dominate a fit${others.some(({ index }) => unitSteps(returns[index])) ? `. To mend prices that are off a hundredfold, pass ${mention("repair", true)}` : ""}`
    )
  ]
}

/** Takes changes of unit out of the returns, and describes each run of prices that is not in the usual unit. */
const repairUnits = ({ prices, where }: Prices, returns: Float64Array) => {
  const powers = new Int32Array(prices.length)
  for (let i = 0; i < returns.length; i++) powers[i + 1] = powers[i] + unitSteps(returns[i])
  const usual = median(powers)
  const changes: Array<string> = []
  for (let first = 0, last = 0; first < prices.length; first = ++last) {
    while (powers[last + 1] === powers[first]) last++
    const excess = powers[first] - usual
    if (excess === 0) continue
    const run =
      first === last
        ? `the price ${prices[first]} ${where(first)}`
        : `the prices from that ${where(first)} to that ${where(last)}`
    changes.push(`${excess > 0 ? "divided" : "multiplied"} ${run} by ${100 ** Math.abs(excess)}`)
  }
  return { returns: returns.map((move) => move - hundredfold * unitSteps(move)), changes }
}

/** The returns without hundredfold ticks and splits, and a warning that lists every change. */
export const repair = (series: Prices, given: Float64Array) => {
  const { returns, changes } = repairUnits(series, given)
  for (const jump of findJumps(returns, series.volume)) {
    if (jump.ratio === undefined) continue
    returns[jump.index] += 100 * Math.log(jump.ratio)
    changes.push(`took the jump ${describe(series, jump)} for a split, and adjusted the prices before it`)
  }
  const message = `Repaired the prices: ${changes.join("; ")}.`
  const warnings: Array<DataWarning> = changes.length === 0 ? [] : [{ _tag: "Repaired", message }]
  return { returns, warnings }
}
