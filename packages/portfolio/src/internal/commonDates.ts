/** Cutting dated assets down to the dates that all of them have. */
import { DAY, type Times, toDate } from "@effect-garch/time/Times"
import type { Asset } from "../Asset.js"
import { NoCommonDates, quote } from "../errors.js"
import { contentOf } from "./compatibility.js"

export interface Dated extends Asset {
  readonly times: Times
}

/** The dates of an asset's rows, and for each the number of its returns that have ended by then. */
interface Marks {
  readonly name: string
  readonly ends: ReadonlyMap<number, number>
}

/** Daily data are matched by the day, since markets close at different hours. An hour shown twice counts once. */
const marksOf = (asset: Dated): Marks => {
  const { name, times, firstPriceTime } = asset
  const ends = new Map<number, number>()
  let latest = Number.NEGATIVE_INFINITY
  const add = (time: number, ended: number) => {
    const key = times.intraday ? time : Math.floor(time / DAY) * DAY
    if (key > latest) ends.set(key, ended)
    latest = Math.max(latest, key)
  }
  if (firstPriceTime !== undefined && contentOf(asset) !== "returns") add(firstPriceTime, 0)
  for (let t = 0; t < times.milliseconds.length; t++) add(times.milliseconds[t], t + 1)
  return { name, ends }
}

const describeSpan = ({ name, ends }: Marks): string => {
  const dates = [...ends.keys()]
  return `${quote(name)} runs from ${toDate(dates[0])} to ${toDate(dates[dates.length - 1])}`
}

const explainNone = (marks: ReadonlyArray<Marks>, culprit: Marks, needed: number): NoCommonDates => {
  const sharedWith = ({ ends }: Marks) => [...culprit.ends.keys()].filter((date) => ends.has(date)).length
  const other = marks.find((asset) => asset !== culprit && sharedWith(asset) < needed)
  return new NoCommonDates({
    reason: other
      ? `${describeSpan(other)} and ${describeSpan(culprit)}, and they share no period. Give data for the same days, dated alike`
      : `${describeSpan(culprit)}, and shares no period with all the assets before it. Leave it out, or give data for the same days`
  })
}

const sumOver = (values: ArrayLike<number>, from: number, to: number): number => {
  let sum = values[from]
  for (let t = from + 1; t < to; t++) sum += values[t]
  return sum
}

/**
 * Log returns and changes in a level are summed from one common date to the next, which is the same as taking them from
 * the joined prices. A regressor is a variance, so it is summed over the same days. Returns that were given as such are
 * kept or left out as they are, since nothing says what period they cover.
 */
export const onCommonDates = <Item extends Dated>(
  assets: ReadonlyArray<Item>
): { readonly assets: Array<Item>; readonly lostDays: number } | NoCommonDates => {
  const marks = assets.map(marksOf)
  const addsUp = contentOf(assets[0]) !== "returns"
  const needed = addsUp ? 2 : 1
  let common = [...marks[0].ends.keys()]
  for (const asset of marks.slice(1)) {
    common = common.filter((date) => asset.ends.has(date))
    if (common.length < needed) return explainNone(marks, asset, needed)
  }
  const milliseconds = Float64Array.from(common.slice(needed - 1))
  const times = { milliseconds, intraday: assets.some((asset) => asset.times.intraday) }
  const joined = assets.map((asset, i) => {
    const ends = common.map((date) => marks[i].ends.get(date) ?? 0)
    const cut = (values: ArrayLike<number>) =>
      milliseconds.map((_, t) => (addsUp ? sumOver(values, ends[t], ends[t + 1]) : values[ends[t] - 1]))
    const regressors = Object.entries(asset.regressors ?? {}).map(([name, values]) => [name, cut(values)])
    return {
      ...asset,
      times,
      returns: cut(asset.returns),
      ...(asset.regressors && { regressors: Object.fromEntries(regressors) }),
      ...(addsUp && { firstPriceTime: common[0] })
    }
  })
  const everyDate = new Set<number>()
  for (const { ends } of marks) for (const [date, ended] of ends) if (ended > 0) everyDate.add(date)
  return { assets: joined, lostDays: everyDate.size - milliseconds.length }
}
