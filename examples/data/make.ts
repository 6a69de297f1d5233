/**
 * Writes the made-up files that the guides use. No company here exists, and no price is real.
 *
 * Usage: npx tsx examples/data/make.ts FOLDER
 */
import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { RandomStream } from "effect-garch/distributions"

const DAY = 86_400_000
const LAST_DAY = Date.UTC(2024, 3, 19)
const DAYS = 2001
/** The moves within a day, which give a bar its high and low. */
const MOVES = 40

const random = RandomStream.make(1)

const toDate = (time: number) => new Date(time).toISOString().slice(0, 10)

/** Every weekday is a trading day. */
const dates = Array.from({ length: 2 * DAYS }, (_, back) => LAST_DAY - back * DAY)
  .filter((time) => ![0, 6].includes(new Date(time).getUTCDay()))
  .slice(0, DAYS)
  .reverse()
  .map(toDate)

/** Dates a fixed number of weeks apart, from the start of the sample to `last`. */
const everyWeeks = (weeks: number, last: string) =>
  Array.from({ length: DAYS }, (_, back) => toDate(Date.parse(last) - back * weeks * 7 * DAY))
    .filter((date) => date >= dates[0])
    .reverse()

const normals = (count: number) => Array.from({ length: count }, () => random.normal())

/** A normal variable times this has Student's t distribution, with 8 degrees of freedom and a variance of 1. */
const heavyTail = () => Math.sqrt(6 / normals(8).reduce((sum, x) => sum + x * x, 0))

const market = dates.map(() => ({ moves: normals(MOVES), tail: heavyTail() }))

interface Stock {
  readonly firstPrice: number
  /** The long-run volatility of an ordinary day, in percent. */
  readonly volatility: number
  /** The factor by which each day's variance is multiplied. */
  readonly factor: (day: number) => number
}

/** Daily bars from a GJR model with α = 0.03, γ = 0.08 and β = 0.9. The correlation of two stocks drifts from 0.2 to 0.6. */
const barsOf = ({ firstPrice, volatility, factor }: Stock) => {
  let close = firstPrice
  let variance = volatility ** 2
  return market.map(({ moves, tail }, day) => {
    const correlation = 0.4 + 0.2 * Math.sin(day / 100)
    const size = tail * Math.sqrt((variance * factor(day)) / MOVES)
    const previousClose = close
    const prices = moves.map((common) => {
      const move = Math.sqrt(correlation) * common + Math.sqrt(1 - correlation) * random.normal()
      close *= Math.exp((size * move) / 100)
      return close
    })
    const shock = (100 * Math.log(close / previousClose)) / Math.sqrt(factor(day))
    variance = 0.03 * volatility ** 2 + (shock < 0 ? 0.11 : 0.03) * shock ** 2 + 0.9 * variance
    return { open: prices[0], high: Math.max(...prices), low: Math.min(...prices), close }
  })
}

// Each company reports every quarter, after the close, which multiplies the next day's variance.
const reports = {
  ANVIL: everyWeeks(13, "2024-07-25"),
  BAGEL: everyWeeks(13, "2024-08-13"),
  CANOE: everyWeeks(13, "2024-08-21")
}
const after = (days: ReadonlyArray<string>, factor: number) => (day: number) =>
  days.includes(dates[day - 1]) ? factor : 1
const anvil = barsOf({ firstPrice: 80, volatility: 1.4, factor: after(reports.ANVIL, 12) })
const bagel = barsOf({ firstPrice: 50, volatility: 0.9, factor: after(reports.BAGEL, 8) })
const canoe = barsOf({ firstPrice: 120, volatility: 1.8, factor: after(reports.CANOE, 8) })

// A central bank meets every six weeks, which triples that day's variance. A reform changes nothing.
const meetings = everyWeeks(6, "2024-03-20")
const isMeeting = (day: number) => meetings.includes(dates[day])
const index = barsOf({ firstPrice: 1000, volatility: 0.9, factor: (day) => (isMeeting(day) ? 3 : 1) })

const [folder] = process.argv.slice(2)

const write = (name: string, header: string, rows: ReadonlyArray<ReadonlyArray<string | number>>) =>
  writeFileSync(join(folder, name), `${[header, ...rows.map((cells) => cells.join(","))].join("\n")}\n`)

const cents = (...prices: Array<number>) => prices.map((price) => price.toFixed(2))

if (folder === undefined) console.log("Usage: npx tsx examples/data/make.ts FOLDER")
else {
  write(
    "ANVIL.csv",
    "date,open,high,low,close",
    anvil.map(({ open, high, low, close }, day) => [dates[day], ...cents(open, high, low, close)])
  )
  write(
    "earnings.csv",
    "symbol,date,time",
    Object.entries(reports).flatMap(([symbol, days]) => days.map((date) => [symbol, date, "AMC"]))
  )
  write(
    "stocks.csv",
    "date,ANVIL,BAGEL,CANOE",
    dates.map((date, day) => [date, ...cents(anvil[day].close, bagel[day].close, canoe[day].close)])
  )
  write("holdings.csv", "symbol,shares", [
    ["ANVIL", 4000],
    ["BAGEL", 9000],
    ["CANOE", 2500]
  ])
  write(
    "policy.csv",
    "date,close,meeting,reform",
    dates.map((date, day) => [date, ...cents(index[day].close), Number(isMeeting(day)), Number(date >= "2021-01-04")])
  )
}
