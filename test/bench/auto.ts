/**
 * `auto` out of sample, against the losses of arch's TARCH-t and of log-HAR in reference/rivals.json, and our own default.
 *
 * Usage: npm run bench:auto -- REFERENCE_DIR [HORIZON...]
 */
import { readFileSync } from "node:fs"
import { join } from "node:path"
import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import { backtest } from "@effect-garch/forecast/backtest"
import { parseSeries } from "@effect-garch/market-data/read"
import type { FitConfig } from "@effect-garch/pipeline/FitConfig"
import * as Effect from "effect/Effect"
import { type Member, median, readPanels } from "./panelsForAuto.js"

type Losses = Pick<BacktestResult["evaluation"], "qlike" | "quantileLoss" | "breachRate">

const [folder, ...given] = process.argv.slice(2)
const horizons = given.length > 0 ? given.map(Number) : [10, 22, 60]
const auto: FitConfig = { model: "auto" }

const lossesOf = (series: Member["series"], fit: FitConfig, horizon = 1): Losses =>
  Effect.runSync(backtest(series, { window: 1000, refitEvery: 250, horizon, fit })).evaluation

const printRow = (cells: ReadonlyArray<string | number>): void => console.log(`| ${cells.join(" | ")} |`)

const compare = (
  label: string,
  members: ReadonlyArray<Member>,
  rivalOf: (member: Member) => Losses,
  horizon = 1
): void => {
  const rows = members.map((member) => {
    const fit = { ...auto, varianceRegressor: Object.keys(member.series.regressors ?? {}) }
    return { ...member, own: lossesOf(member.series, fit, horizon), rival: rivalOf(member) }
  })
  const gain = (part: typeof rows) => median(part.map(({ own, rival }) => rival.qlike - own.qlike)).toFixed(3)
  const wins = (loss: keyof Losses) => rows.filter(({ own, rival }) => own[loss] < rival[loss]).length
  const breaches = rows.reduce((sum, { own }) => sum + (100 * own.breachRate) / rows.length, 0)
  const halves = [true, false].map((half) => gain(rows.filter(({ isTuned }) => isTuned === half)))
  printRow([
    label,
    gain(rows),
    halves.join(", "),
    `${wins("qlike")} of ${rows.length}`,
    wins("quantileLoss"),
    `${breaches.toFixed(2)}%`
  ])
}

const program = Effect.gen(function* () {
  const rivals: Record<string, Record<string, Record<string, Losses>>> = JSON.parse(
    readFileSync(join(folder, "reference", "rivals.json"), "utf8")
  )
  const { dow, stocks, range, indices, currencies } = yield* readPanels(folder)
  printRow([
    "Data and rival",
    "Median gain in QLIKE",
    "On the tuning half, and the other",
    "QLIKE wins",
    "Quantile-loss wins",
    "Breaches"
  ])
  printRow(["---", "---:", "---:", "---:", "---:", "---:"])
  compare("Dow stocks; TARCH-t", dow, ({ name }) => rivals.dow[name]["tarch-t"])
  compare("S&P stocks, closes only; TARCH-t", stocks, ({ name }) => rivals.stocks[name]["tarch-t"])
  compare("S&P stocks with `range`; TARCH-t", range, ({ name }) => rivals.stocks[name]["tarch-t"])
  compare("Indices with realised variance; log-HAR", indices, ({ name }) => rivals.indices[name]["log-har"])
  compare("Currencies; our default", currencies, ({ series }) => lossesOf(series, {}))
  for (const horizon of horizons) {
    const defaults = new Map<string, Losses>()
    const ofDefault = ({ name, series }: Member): Losses => {
      const key = `${name} ${series.returns.length}`
      return defaults.get(key) ?? (defaults.set(key, lossesOf(series, {}, horizon)).get(key) as Losses)
    }
    compare(`Dow stocks, ${horizon} days; our default`, dow, ofDefault, horizon)
    compare(`S&P stocks, closes only, ${horizon} days; our default`, stocks, ofDefault, horizon)
    compare(`S&P stocks with \`range\`, ${horizon} days; our default`, range, ofDefault, horizon)
    compare(`Indices with realised variance, ${horizon} days; our default`, indices, ofDefault, horizon)
  }
  const hourly = yield* parseSeries(readFileSync(join(folder, "data", "intraday_eurusd_h1.csv")), {
    varianceRegressor: ["range"]
  })
  const [own, rival] = [auto, {}].map((fit) => lossesOf(hourly, fit))
  printRow([
    "Hourly EUR/USD; our default",
    (rival.qlike - own.qlike).toFixed(3),
    "",
    "",
    "",
    `${(100 * own.breachRate).toFixed(2)}%`
  ])
})

if (folder === undefined) console.error("Usage: npm run bench:auto -- REFERENCE_DIR")
else await Effect.runPromise(program)
