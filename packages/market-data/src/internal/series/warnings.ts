/** Signs that a series is not the record of a market: splits, filled-in days, stale quotes and holes. */
import type { DataWarning } from "../../Series.js"
import { day, formatDate, weekdayOf } from "../dates/calendar.js"
import { best, median, spread } from "../samples.js"
import { count, list } from "../wording.js"

export interface Inspected {
  readonly returns: Float64Array
  /** One more than the returns, or undefined when the file held returns. */
  readonly prices: Float64Array | undefined
  /** The time of each return. */
  readonly times: Float64Array | undefined
  /** The usual time from one observation to the next. */
  readonly spacing: number
  /** `on 2011-05-09` or `at line 7`, for a return. */
  readonly where: (index: number) => string
}

const splitRatios = [1.5, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50, 100, 1000]
const neighbours = 30
const mostJumps = 1000

/** The mean size of the returns around one, without the two largest, which may be a bad tick and its reversal. */
const localScale = (returns: Float64Array, index: number): number => {
  const sizes = returns
    .slice(Math.max(0, index - neighbours), index + neighbours + 1)
    .map(Math.abs)
    .sort()
    .subarray(0, -2)
  return sizes.length === 0 ? Number.POSITIVE_INFINITY : sizes.reduce((sum, size) => sum + size, 0) / sizes.length
}

const splitRatio = (size: number, scale: number): number | undefined => {
  const miss = (ratio: number) => Math.abs(size - 100 * Math.log(ratio))
  const ratio = best(splitRatios, (candidate) => -miss(candidate)) ?? 1
  // Real crashes reach a third, so 3 for 2 must be met closely and in a calm market.
  const fits = ratio < 2 ? miss(ratio) <= 3 && scale < 2 : miss(ratio) <= Math.max(5, Math.min(10, 4 * scale))
  return fits ? ratio : undefined
}

const jumps = ({ returns, prices, where }: Inspected): Array<DataWarning> => {
  if (prices === undefined) return []
  const large: Array<number> = []
  for (let i = 0; i < returns.length && large.length < mostJumps; i++) if (Math.abs(returns[i]) > 38) large.push(i)
  const found = large
    .map((index) => ({ index, size: Math.abs(returns[index]), scale: localScale(returns, index) }))
    .filter(({ size, scale }) => size > 10 * scale)
    .map((jump) => {
      const reverts = [-1, 1].some(
        (side) => Math.abs(returns[jump.index] + returns[jump.index + side]) < 0.2 * jump.size
      )
      // At either end there is no run of prices to confirm the new level.
      const atEnd = jump.index === 0 || jump.index === returns.length - 1
      return { ...jump, ratio: reverts || atEnd ? undefined : splitRatio(jump.size, jump.scale) }
    })
  const move = (index: number) => `from ${prices[index]} to ${prices[index + 1]} ${where(index)}`
  const splits = found.flatMap(({ index, ratio }) =>
    ratio ? [`${move(index)} (about ${returns[index] < 0 ? `${ratio} for 1` : `1 for ${ratio}`})`] : []
  )
  const others = found.filter(({ ratio, size }) => !ratio && size > 65).map(({ index }) => move(index))
  const warnings: Array<DataWarning> = []
  if (splits.length > 0) {
    const message = `The price jumps ${list(splits, 5)}, which looks like an unadjusted split. If it is one, choose an adjusted price with --column, or keep to one side of it with --from or --to.`
    warnings.push({ _tag: "PossibleSplit", message })
  }
  if (others.length > 0) {
    const message = `The price jumps ${list(others, 5)}, far more than on the days around. Check the data there: one wrong price can dominate a fit.`
    warnings.push({ _tag: "ExtremeJump", message })
  }
  return warnings
}

const isWeekend = (time: number): boolean => weekdayOf(time) % 6 === 0

/** How many returns pass a test, and how many of those are zero. */
const tally = (returns: Float64Array, test: (index: number) => boolean) => {
  let [all, zeros] = [0, 0]
  for (let i = 0; i < returns.length; i++) {
    if (!test(i)) continue
    all++
    if (returns[i] === 0) zeros++
  }
  return { all, zeros }
}

const filledWeekends = ({ returns, times }: Inspected): Array<DataWarning> => {
  if (times === undefined) return []
  const weekends = tally(returns, (i) => isWeekend(times[i]))
  const weekdays = tally(returns, (i) => !isWeekend(times[i]))
  const filled =
    weekends.zeros >= Math.max(6, 0.1 * returns.length) &&
    weekends.zeros / weekends.all > 0.4 + weekdays.zeros / weekdays.all
  const message = `Weekends look filled in with the last trading day's value: ${count(weekends.zeros)} of ${count(weekends.all)} Saturday and Sunday returns are zero. That understates volatility and blurs its clustering; remove those rows.`
  return filled ? [{ _tag: "FilledWeekends", message }] : []
}

const stalePrices = ({ returns, times, spacing, where }: Inspected, weekendsExplained: boolean): Array<DataWarning> => {
  const counts = (i: number) => !(weekendsExplained && times && isWeekend(times[i]))
  const { all, zeros } = tally(returns, counts)
  let [run, longest, lastOfLongest] = [0, 0, 0]
  for (let i = 0; i < returns.length; i++) {
    run = returns[i] === 0 ? run + 1 : 0
    if (run > longest) [longest, lastOfLongest] = [run, i]
  }
  const longRun = longest >= (spacing < day ? 60 : 10)
  if (!longRun && zeros < Math.max(5, 0.15 * all)) return []
  const message = `Prices look stale: ${Math.round((100 * zeros) / all)}% of returns are zero, with ${count(longest)} in a row starting ${where(lastOfLongest - longest + 1)}. Volatility estimates from such data are unreliable; consider a period of active trading, or weekly prices.`
  return [{ _tag: "StalePrices", message }]
}

const longGap = ({ times, spacing, prices }: Inspected): Array<DataWarning> => {
  if (times === undefined) return []
  let widest = 1
  for (let i = 2; i < times.length; i++) if (times[i] - times[i - 1] > times[widest] - times[widest - 1]) widest = i
  const gap = times[widest] - times[widest - 1]
  if (!(gap > 31 * day && gap > 6 * spacing)) return []
  const effect = prices ? "one return spans the whole gap" : "the returns on either side are taken as neighbours"
  const message = `There is no value between ${formatDate(times[widest - 1])} and ${formatDate(times[widest])}, so ${effect}. Keep to one side of it with --from or --to.`
  return [{ _tag: "LongGap", message }]
}

const standstills = (series: Inspected): Array<DataWarning> => {
  let zeros = 0
  for (let at = series.returns.indexOf(0); at >= 0; at = series.returns.indexOf(0, at + 1)) zeros++
  if (zeros < 5) return []
  const weekends = filledWeekends(series)
  return [...weekends, ...stalePrices(series, weekends.length > 0)]
}

export const inspect = (series: Inspected): Array<DataWarning> => [
  ...jumps(series),
  ...standstills(series),
  ...longGap(series)
]

/** The median time from one observation to the next; a day where there is no telling. */
export const usualSpacing = (times: Float64Array | undefined): number => {
  if (times === undefined || times.length < 2) return day
  return median(spread(1, times.length, 200).map((i) => times[i] - times[i - 1]))
}
