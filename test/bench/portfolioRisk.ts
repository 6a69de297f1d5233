/**
 * How portfolios' risk figures hold. `coverage` tests the intervals of a and b on simulated pairs. A horizon, such as 1 or
 * 10, backtests three portfolios of the recent stocks in GARCH_REFERENCE_DIR, under the model named next or else `auto`.
 */
import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import * as RandomStream from "@effect-garch/distributions/RandomStream"
import { parseSeries } from "@effect-garch/market-data"
import * as Portfolio from "@effect-garch/portfolio"
import * as Effect from "effect/Effect"
import { printTable } from "./markdown.js"

const [task = "1", model] = process.argv.slice(2)
const percent = (count: number, total: number): string => `${((100 * count) / total).toFixed(2)}%`

const SAMPLES = 400

/** GARCH(1,1) margins, DCC correlations about 0.5, and bivariate t(8) shocks. */
const simulatePair = (a: number, b: number, days: number, seed: number): Array<Portfolio.Asset> => {
  const random = RandomStream.make(seed)
  const returns = [new Float64Array(days), new Float64Array(days)]
  const target = [1, 1, 0.5]
  let [q, variances] = [target, [1, 1]]
  for (let t = -500; t < days; t++) {
    const chiSquare = -2 * Math.log(random.uniform() * random.uniform() * random.uniform() * random.uniform())
    const [rho, common] = [q[2] / Math.sqrt(q[0] * q[1]), random.normal()]
    const z = [common, rho * common + Math.sqrt(1 - rho ** 2) * random.normal()].map(
      (x) => x * Math.sqrt(6 / chiSquare)
    )
    for (const i of [0, 1]) if (t >= 0) returns[i][t] = Math.sqrt(variances[i]) * z[i]
    variances = variances.map((variance, i) => 0.03 + (0.07 * z[i] ** 2 + 0.9) * variance)
    q = [z[0] ** 2, z[1] ** 2, z[0] * z[1]].map((news, k) => (1 - a - b) * target[k] + a * news + b * q[k])
  }
  return returns.map((own, i) => ({ name: `asset ${i}`, returns: own }))
}

/** A sample without a standard error counts as a miss. */
const coverage = (a: number, b: number, days: number): Array<string> => {
  const found = Array.from(
    { length: SAMPLES },
    (_, seed) => Effect.runSync(Portfolio.fit(simulatePair(a, b, days, seed))).correlation
  )
  const covered = (name: "a" | "b", truth: number) =>
    percent(
      found.filter((each) => Math.abs(each[name] - truth) < 1.96 * (each.standardErrors?.[name] ?? 0)).length,
      SAMPLES
    )
  return [`a = ${a}, b = ${b}, ${days} days`, covered("a", a), covered("b", b)]
}

const breaches = (horizon: number): Array<Array<string>> => {
  const folder = join(process.env.GARCH_REFERENCE_DIR ?? "../shared", "data", "recent")
  const assets = readdirSync(folder)
    .sort()
    .map((file) => ({
      name: file.replace(".csv", ""),
      ...Effect.runSync(parseSeries(readFileSync(join(folder, file))))
    }))
  const weigh = (weight: (i: number) => number) =>
    Object.fromEntries(assets.flatMap(({ name }, i) => (weight(i) === 0 ? [] : [[name, weight(i)]])))
  const portfolios = {
    "Five stocks": weigh((i) => (i % 8 === 0 ? 0.2 : 0)),
    Equal: weigh(() => 1 / assets.length),
    "Long-short": weigh((i) => (i % 2 === 0 ? 2 : -2) / assets.length)
  }
  return Object.entries(portfolios).map(([label, weights]) => {
    const config = { weights, horizon, refitEvery: 250, fit: { model: model === "garch" ? model : "auto" } } as const
    const { forecasts } = Effect.runSync(Portfolio.backtest(assets, config))
    const inCrash = forecasts.filter(({ date }) => /^2020-0[234]/.test(date ?? ""))
    const [all, crash] = [forecasts, inCrash].map((days) => days.filter(({ breach }) => breach).length)
    return [label, String(forecasts.length), percent(all, forecasts.length), `${crash} of ${inCrash.length}`]
  })
}

if (task === "coverage") {
  printTable(["Truth", "a", "b"], [coverage(0.03, 0.95, 4000), coverage(0.05, 0.9, 4000), coverage(0.03, 0.95, 1000)])
} else printTable(["Weights", "Forecasts", "Breaches", "February to April 2020"], breaches(Number(task)))
