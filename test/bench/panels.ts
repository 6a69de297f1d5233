/** The benchmarks' data: daily returns in percent of 30 stocks, or of as many simulated ones where those are absent. */
import { existsSync, readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import * as Effect from "effect/Effect"
import { type FitConfig, fit } from "effect-garch"
import { InnovationLaw } from "effect-garch/distributions"
import { simulate } from "effect-garch/garch-model"
import { repeatFor } from "./timing.js"

export type Panel = ReadonlyArray<Float64Array>

const LENGTH = 4000
const folder = join(process.env.GARCH_REFERENCE_DIR ?? "../shared", "data", "stocks")

export const hasRealStocks = existsSync(folder)

const read = (file: string): Float64Array => {
  const [header, ...rows] = readFileSync(join(folder, file), "utf8").trim().split(/\r?\n/)
  const column = header.split(",").indexOf("Adj Close")
  const prices = rows.slice(-LENGTH - 1).map((row) => Number(row.split(",")[column]))
  return Float64Array.from(prices.slice(1), (price, t) => 100 * Math.log(price / prices[t]))
}

/** Persistence runs from 0.9 to 0.99, α from 0.03 to 0.11, and the shocks from t4 to t7. */
export const simulated = (seed: number, n = LENGTH): Float64Array => {
  const [alpha, persistence] = [0.03 + 0.02 * (seed % 5), 0.9 + (0.09 * seed) / 29]
  const parameters = { mu: 0.04, omega: 4 * (1 - persistence), alpha: [alpha], beta: [persistence - alpha] }
  const innovation = Effect.runSync(InnovationLaw.parse(`t:${4 + (seed % 4)}`))
  return Effect.runSync(simulate(parameters, { n, innovation, seed })).returns
}

export const stocks: Panel = hasRealStocks
  ? readdirSync(folder).sort().map(read)
  : Array.from({ length: 30 }, (_, seed) => simulated(seed))

/** Windows of `length` returns, of each stock in turn, spread evenly from its first return to its last. */
export const windows = (length: number, count: number): Panel => {
  const lastTurn = Math.max(1, Math.ceil(count / stocks.length) - 1)
  return Array.from({ length: count }, (_, index) => {
    const from = Math.round(((LENGTH - length) * Math.floor(index / stocks.length)) / lastTurn)
    return stocks[index % stocks.length].slice(from, from + length)
  })
}

/** All the returns, cut into series of each length. */
export const panels = [1000, LENGTH].map((length) => ({
  label: `${length.toLocaleString("en")} returns`,
  panel: windows(length, (stocks.length * LENGTH) / length)
}))

/** A column for each series, with a date for each day but Saturday and Sunday. */
export const toCsv = (panel: Panel): string => {
  const monday = Date.UTC(2000, 0, 3)
  const rows = Array.from(panel[0], (_, t) => {
    const date = new Date(monday + (t + 2 * Math.floor(t / 5)) * 86_400_000).toISOString().slice(0, 10)
    return `${date},${panel.map((returns) => returns[t].toFixed(4))}\n`
  })
  return `date,${panel.map((_, index) => `S${index + 1}`)}\n${rows.join("")}`
}

/** The mean milliseconds of `fit`, over whole turns through a panel that fill `budget` milliseconds. */
export const fitTime = (panel: Panel, config: FitConfig, budget: number): number =>
  repeatFor(budget, () => {
    for (const returns of panel) Effect.runSync(fit(returns, config))
  }) / panel.length
