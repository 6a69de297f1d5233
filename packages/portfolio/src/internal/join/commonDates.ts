/** Cutting dated assets down to the dates that all of them have. */
import { type LastPrice, priceBefore } from "@effect-garch/garch-model/LastPrice"
import { DAY, type Times, toDate } from "@effect-garch/time/Times"
import type { Asset } from "../../Asset.js"
import { NoCommonDates, quote } from "../../errors.js"
import type { PortfolioWarning } from "../../PortfolioWarning.js"
import { contentOf } from "./compatibility.js"

export interface Dated extends Asset {
  readonly times: Times
  readonly lastPrice?: LastPrice | undefined
}

/** The offsets from UTC of an asset's times, if it is intraday and its zone is known. */
const offsetsOf = ({ times: { milliseconds, intraday, offsets } }: Dated): ArrayLike<number> | undefined =>
  intraday && offsets?.length === milliseconds.length ? offsets : undefined

/** Whether the assets whose zones are known all have the same offsets. */
export const shareZone = (assets: ReadonlyArray<Dated>): boolean => {
  const [first, ...others] = assets.map(offsetsOf).filter((offsets) => offsets !== undefined)
  return others.every((offsets) => Array.prototype.every.call(offsets, (offset, t) => offset === first[t]))
}

/** Says that intraday assets without a zone were put on the clock of the first that has one. */
export const zoneWarnings = (assets: ReadonlyArray<Dated>): Array<PortfolioWarning> => {
  const known = assets.find(offsetsOf)
  const unknown = assets.filter((asset) => asset.times.intraday && !offsetsOf(asset))
  if (known === undefined || unknown.length === 0) return []
  const others = unknown.length > 1 ? ` and ${unknown.length - 1} more` : ""
  const message =
    `The times of ${quote(known.name)} have a time zone, but those of ${quote(unknown[0].name)}${others} have none, so they ` +
    `were taken to be in the same zone. If they are not, the correlations are wrong: write them with their offset from UTC, as in 2024-01-02 09:30-05:00.`
  return [{ _tag: "UnknownZone", message, count: unknown.length }]
}

/** One row of an asset: its time on its own clock, and how many of its returns have ended by then. */
interface Mark {
  readonly time: number
  readonly offset: number | undefined
  readonly ended: number
}

/**
 * Daily data are matched by their own calendar day, since markets close at different hours. An hour that a clock shows
 * twice counts once.
 */
const rowsOf = (asset: Dated): Array<Mark> => {
  const { times, firstPriceTime, firstPriceOffset } = asset
  const offsets = offsetsOf(asset)
  const rows: Array<Mark> = []
  const add = (moment: number, offset: number | undefined, ended: number) => {
    const time = times.intraday ? moment : Math.floor(moment / DAY) * DAY
    if (rows.length === 0 || time > rows[rows.length - 1].time) rows.push({ time, offset, ended })
  }
  if (firstPriceTime !== undefined && contentOf(asset) !== "returns") {
    add(firstPriceTime, offsets && (firstPriceOffset ?? offsets[0]), 0)
  }
  for (let t = 0; t < times.milliseconds.length; t++) add(times.milliseconds[t], offsets?.[t], t + 1)
  return rows
}

/** An asset's rows, by the date or the instant on which they are matched. */
interface Marks {
  readonly name: string
  readonly ends: ReadonlyMap<number, Mark>
}

const marksOf = (assets: ReadonlyArray<Dated>): Array<Marks> => {
  const known = assets.find(offsetsOf)
  const borrowed = new Map(known && rowsOf(known).map(({ time, offset }) => [time, offset]))
  return assets.map((asset) => {
    const ends = new Map<number, Mark>()
    let offset = known?.times.offsets?.[0] ?? 0
    for (const row of rowsOf(asset)) {
      offset = row.offset ?? borrowed.get(row.time) ?? offset
      ends.set(row.time - offset, row)
    }
    return { name: asset.name, ends }
  })
}

const describeSpan = ({ name, ends }: Marks): string => {
  const dates = [...ends.values()].map(({ time }) => time)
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

/** The value of the largest size, so that an event on any of the days counts, and a step stays a step. */
const largestOver = (values: ArrayLike<number>, from: number, to: number): number => {
  let largest = values[from]
  for (let t = from + 1; t < to; t++) if (Math.abs(values[t]) >= Math.abs(largest)) largest = values[t]
  return largest
}

/** An asset's prices on the last two common dates. */
const lastPriceOn = ({ returns }: Dated, last: LastPrice, rows: ReadonlyArray<Mark>): LastPrice => {
  const { previous, units, ...latest } = last
  const priceAt = ({ time, offset, ended }: Mark) => ({
    ...([latest, previous][returns.length - ended] ??
      priceBefore(last, sumOver(returns, ended, returns.length), units)),
    time,
    ...(offset !== undefined && { offset })
  })
  return { ...priceAt(rows[rows.length - 1]), previous: priceAt(rows[rows.length - 2]), units }
}

/**
 * Log returns and changes in a level are summed from one common date to the next, which is the same as taking them from
 * the joined prices. A regressor is summed over the same days, unless it is one of the `dummies`.
 * Returns that were given as such are
 * kept or left out as they are, since nothing says what period they cover. Each asset stays on its own clock.
 */
export const onCommonDates = <Item extends Dated>(
  assets: ReadonlyArray<Item>,
  dummies: ReadonlyArray<string>
): { readonly assets: Array<Item>; readonly lostDays: number } | NoCommonDates => {
  const marks = marksOf(assets)
  const addsUp = contentOf(assets[0]) !== "returns"
  const needed = addsUp ? 2 : 1
  let common = [...marks[0].ends.keys()]
  for (const asset of marks.slice(1)) {
    common = common.filter((date) => asset.ends.has(date))
    if (common.length < needed) return explainNone(marks, asset, needed)
  }
  const intraday = assets.some((asset) => asset.times.intraday)
  const joined = assets.map((asset, i) => {
    const rows = common.flatMap((date) => marks[i].ends.get(date) ?? [])
    const kept = rows.slice(needed - 1)
    const times = {
      milliseconds: Float64Array.from(kept, ({ time }) => time),
      intraday,
      ...(offsetsOf(asset) && { offsets: Float64Array.from(kept, ({ offset = 0 }) => offset) })
    }
    const cut = (values: ArrayLike<number>, merge = sumOver) =>
      Float64Array.from(kept, ({ ended }, t) => (addsUp ? merge(values, rows[t].ended, ended) : values[ended - 1]))
    const regressors = Object.entries(asset.regressors ?? {}).map(([name, values]) => [
      name,
      cut(values, dummies.includes(name) ? largestOver : sumOver)
    ])
    return {
      ...asset,
      times,
      returns: cut(asset.returns),
      // Coming values count from the asset's own last return.
      ...(kept[kept.length - 1].ended < asset.returns.length && { coming: undefined }),
      ...(asset.regressors && { regressors: Object.fromEntries(regressors) }),
      ...(addsUp && asset.lastPrice && { lastPrice: lastPriceOn(asset, asset.lastPrice, rows) }),
      ...(addsUp && { firstPriceTime: rows[0].time }),
      ...(addsUp && times.offsets && { firstPriceOffset: rows[0].offset })
    }
  })
  const everyDate = new Set<number>()
  for (const { ends } of marks) for (const [date, { ended }] of ends) if (ended > 0) everyDate.add(date)
  return { assets: joined, lostDays: everyDate.size - joined[0].times.milliseconds.length }
}
