import { readFileSync } from "node:fs"

const rows = readFileSync(new URL("../../node_modules/vega-datasets/data/sp500-2000.csv", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split(","))
const ADJUSTED_CLOSE = 5
const returns = rows.slice(1).map((row, t) => 100 * Math.log(+row[ADJUSTED_CLOSE] / +rows[t][ADJUSTED_CLOSE]))

/** The lines of a dated panel of real returns, in which each column is the S&P 500 from another starting day. */
export function* panelLines(names: ReadonlyArray<string>, days: number): Generator<string> {
  yield `date,${names.join(",")}\n`
  for (let t = 0; t < days; t++) {
    const cells = names.map((_, column) => returns[(t + 37 * column) % returns.length].toFixed(4))
    yield `${rows[t][0]},${cells.join(",")}\n`
  }
}

/** S1, S2 and so on. */
export const seriesNames = (count: number): Array<string> => Array.from({ length: count }, (_, i) => `S${i + 1}`)

export const panel = (names: ReadonlyArray<string>, days: number): string => [...panelLines(names, days)].join("")
