/** Made-up files for a first try. They come from a fixed seed, so they are the same every time. */
import * as RandomStream from "@effect-garch/distributions/RandomStream"

export const SAMPLE_TITLE = "Made-up sample data, not a real market"

const DAYS = 1500
const DAYS_A_QUARTER = 65
const DEGREES_OF_FREEDOM = 7

/** Weekday number `t`, counted from Monday 7 January 2019. */
const dateOf = (t: number): string => new Date(Date.UTC(2019, 0, 7 + t + 2 * Math.floor(t / 5))).toJSON().slice(0, 10)

/** Returns in percent from a GJR process with Student's t shocks, whose long-run variance is 1. */
const simulateReturns = (seed: number): Array<number> => {
  const random = RandomStream.make(seed)
  let variance = 1
  return Array.from({ length: DAYS }, () => {
    const chiSquare = Math.hypot(...Array.from({ length: DEGREES_OF_FREEDOM }, () => random.normal())) ** 2
    const value = Math.sqrt((variance * (DEGREES_OF_FREEDOM - 2)) / chiSquare) * random.normal()
    variance = 0.02 + (value < 0 ? 0.13 : 0.03) * value ** 2 + 0.9 * variance
    return value
  })
}

const pricesOf = (returns: ReadonlyArray<number>): Array<string> => {
  let price = 100
  return returns.map((value) => {
    price *= Math.exp((0.03 + value) / 100)
    return price.toFixed(2)
  })
}

const csvFile = (name: string, rows: ReadonlyArray<ReadonlyArray<string | number>>): File =>
  new File([`${rows.join("\n")}\n`], name, { type: "text/csv" })

const priceFile = (name: string, returns: Readonly<Record<string, ReadonlyArray<number>>>): File => {
  const columns = Object.values(returns).map(pricesOf)
  const rows = Array.from({ length: DAYS }, (_, t) => [dateOf(t), ...columns.map((column) => column[t])])
  return csvFile(name, [["Date", ...Object.keys(returns)], ...rows])
}

/** A stock that moves three times as much on the day of its earnings, and the dates of those, with the next one. */
export const sampleStock = (): Array<File> => {
  const earnings = Array.from({ length: DAYS / DAYS_A_QUARTER + 1 }, (_, quarter) => 12 + quarter * DAYS_A_QUARTER)
  const returns = simulateReturns(1).map((value, t) => (earnings.includes(t) ? 3 : 1) * 1.2 * value)
  return [
    priceFile("made-up-stock.csv", { Close: returns }),
    csvFile("made-up-earnings.csv", [["Date", "Timing"], ...earnings.map((t) => [dateOf(t), "before"])])
  ]
}

/** Three assets that follow one market to different degrees, and the shares held of each. */
export const samplePortfolio = (): Array<File> => {
  const market = simulateReturns(2)
  const asset = (seed: number, beta: number, ownVolatility: number) =>
    simulateReturns(seed).map((own, t) => beta * market[t] + ownVolatility * own)
  const assets = { Alder: asset(3, 1.1, 1), Birch: asset(4, 0.7, 0.8), Cedar: asset(5, 0.2, 0.5) }
  const shares = Object.keys(assets).map((name, i) => [name, 400 + 100 * i])
  return [priceFile("made-up-prices.csv", assets), csvFile("made-up-holdings.csv", [["Name", "Shares"], ...shares])]
}
