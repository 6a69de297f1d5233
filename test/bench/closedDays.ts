/**
 * How many of the next year's expected dates are right, on real files, after histories of several lengths.
 *
 * Usage: npm run bench:closed-days -- REFERENCE_DIR
 */
import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import type { ReadOptions } from "@effect-garch/market-data/ReadOptions"
import { parseSeries } from "@effect-garch/market-data/read"
import { datesAfter, TRADING_DAYS } from "@effect-garch/time/Calendar"
import { sliceTimes, type Times, toDate } from "@effect-garch/time/Times"
import { record } from "@effect-garch/time/TradingDays"
import * as Effect from "effect/Effect"
import { printTable } from "./markdown.js"

const data = join(process.argv[2], "data")
const histories = [80, 250, 500, 1250]

/** The days on which New York closed at short notice: attacks, funerals and a hurricane. */
const unscheduled = ["2001-09-11", "2004-06-11", "2007-01-02", "2012-10-29", "2018-12-05"]

const read = (file: string, options: ReadOptions = {}): Array<Times> => {
  const { dates } = Effect.runSync(parseSeries(readFileSync(join(data, file)), options))
  return dates ? [dates] : []
}

const inFolder = (folder: string) => readdirSync(join(data, folder)).flatMap((file) => read(join(folder, file)))

/** Files share their dates, so each starts on other days. Without a `history`, nothing is learnt. */
const measure = (files: ReadonlyArray<Times>, history: number | undefined, leftOut: ReadonlyArray<string>): string => {
  const total = { years: 0, onTheirStep: 0, tradingDays: 0 }
  const stride = files.length > 1 ? 4 * files.length : 20
  for (const [index, times] of files.entries()) {
    const dates = Array.from(times.milliseconds, (time) => toDate(time))
    for (let end = Math.max(...histories) + 4 * index; end + TRADING_DAYS <= dates.length; end += stride) {
      const [origin, year] = [dates[end - 1], dates.slice(end, end + TRADING_DAYS)]
      if (leftOut.some((date) => date > origin && date < year[TRADING_DAYS - 1])) continue
      const known = history ? record(undefined, sliceTimes(times, end - history, end)) : undefined
      const expected = datesAfter(origin, TRADING_DAYS, TRADING_DAYS, known)
      const traded = new Set<string | null>(dates.slice(end, end + 2 * TRADING_DAYS))
      total.years++
      total.onTheirStep += expected.filter((date, step) => date === year[step]).length
      total.tradingDays += expected.filter((date) => traded.has(date)).length
    }
  }
  const percent = (count: number) => `${((100 * count) / TRADING_DAYS / total.years).toFixed(1)}%`
  return `${percent(total.onTheirStep)} (${percent(total.tradingDays)})`
}

const row = (label: string, files: ReadonlyArray<Times>, leftOut: ReadonlyArray<string> = []) => [
  label,
  ...[undefined, ...histories].map((history) => measure(files, history, leftOut))
]

const stocks = [...inFolder("recent"), ...inFolder("stocks")]
const index = (name: string) => read(`indices/${name}.csv`, { column: "return" })
console.log("The share of dates that are right for their step, and in brackets the share that are trading days.\n")
printTable(
  ["Dates", "Nothing learnt", ...histories.map((count) => `${count} returns`)],
  [
    row(`${stocks.length} US stocks, years with no unscheduled closure`, stocks, unscheduled),
    row("The same, all years", stocks),
    row("ECB", read("ecb_eurofxref_hist.csv", { column: "USD" })),
    row("Hong Kong", read("hongkong_0005.csv")),
    ...["ftse", "dax", "aord", "bvsp"].map((name) => row(name, index(name)))
  ]
)
