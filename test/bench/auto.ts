/**
 * `auto` out of sample, against our own default and against the losses of arch's TARCH-t and of log-HAR in
 * reference/rivals.json and reference/rivals-recent.json.
 *
 * Usage: npm run bench:auto -- REFERENCE_DIR [--held-out] [HORIZON...]
 *
 * One period ahead is always scored. `--held-out` scores only the stocks that `auto` was not tuned on, and no further horizon
 * unless one is given.
 */
import { readFileSync } from "node:fs"
import { join } from "node:path"
import { parseArgs } from "node:util"
import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import { backtest } from "@effect-garch/forecast/backtest"
import { parseSeries } from "@effect-garch/market-data/read"
import type { FitConfig } from "@effect-garch/pipeline/FitConfig"
import { meanOf } from "@effect-garch/support/vectors"
import * as Effect from "effect/Effect"
import { type Member, median, readHeldOut, readPanels } from "./panelsForAuto.js"

type Losses = Pick<BacktestResult["evaluation"], "qlike" | "quantileLoss" | "breachRate">

/** The losses of each series, by the rival's name. */
type Rivals = Record<string, Record<string, Losses>>

const { positionals, values } = parseArgs({ allowPositionals: true, options: { "held-out": { type: "boolean" } } })
const [folder, ...given] = positionals
const horizons = given.length > 0 || values["held-out"] ? given.map(Number) : [10, 22, 60]
const auto: FitConfig = { model: "auto" }

const lossesOf = (series: Member["series"], fit: FitConfig, horizon = 1): Losses =>
  Effect.runSync(backtest(series, { window: 1000, refitEvery: 250, horizon, fit })).evaluation

/** The default model's losses. It uses no regressor, so a stock with and without its range is backtested once. */
const defaultAt = (horizon: number) => {
  const known = new Map<string, Losses>()
  return ({ name, series }: Member): Losses => {
    const key = `${name} ${series.returns.length}`
    const losses = known.get(key) ?? lossesOf(series, {}, horizon)
    known.set(key, losses)
    return losses
  }
}

const readReference = (file: string) => JSON.parse(readFileSync(join(folder, "reference", file), "utf8"))

const printRow = (cells: ReadonlyArray<string | number>): void => console.log(`| ${cells.join(" | ")} |`)

const breaches = (runs: ReadonlyArray<Losses>): string =>
  `${(100 * meanOf(runs.map(({ breachRate }) => breachRate))).toFixed(2)}%`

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
  const gains = (part: typeof rows) => part.map(({ own, rival }) => rival.qlike - own.qlike)
  const wins = (loss: keyof Losses) => rows.filter(({ own, rival }) => own[loss] < rival[loss]).length
  const halves = [true, false].map((half) => rows.filter(({ isTuned }) => isTuned === half))
  printRow([
    label,
    median(gains(rows)).toFixed(3),
    meanOf(gains(rows)).toFixed(3),
    halves[0].length === 0 ? "" : halves.map((half) => median(gains(half)).toFixed(3)).join(", "),
    `${wins("qlike")} of ${rows.length}`,
    wins("quantileLoss"),
    breaches(rows.map(({ own }) => own)),
    breaches(rows.map(({ rival }) => rival))
  ])
}

const heldOutRows = Effect.gen(function* () {
  const rivals: Rivals = readReference("rivals-recent.json")
  const range = yield* readHeldOut(folder, "range")
  const closes = yield* readHeldOut(folder, "none")
  compare("Held-out stocks with `range`; TARCH-t", range, ({ name }) => rivals[name]["tarch-t"])
  compare("Held-out stocks, closes only; TARCH-t", closes, ({ name }) => rivals[name]["tarch-t"])
  for (const horizon of horizons) {
    compare(`Held-out stocks with \`range\`, ${horizon} days; our default`, range, defaultAt(horizon), horizon)
  }
})

const tunedRows = Effect.gen(function* () {
  const rivals: Record<string, Rivals> = readReference("rivals.json")
  const { dow, stocks, range, indices, currencies } = yield* readPanels(folder)
  compare("Dow stocks; TARCH-t", dow, ({ name }) => rivals.dow[name]["tarch-t"])
  compare("S&P stocks, closes only; TARCH-t", stocks, ({ name }) => rivals.stocks[name]["tarch-t"])
  compare("S&P stocks with `range`; TARCH-t", range, ({ name }) => rivals.stocks[name]["tarch-t"])
  compare("Indices with realised variance; log-HAR", indices, ({ name }) => rivals.indices[name]["log-har"])
  compare("Currencies; our default", currencies, defaultAt(1))
  for (const horizon of horizons) {
    const ofDefault = defaultAt(horizon)
    compare(`Dow stocks, ${horizon} days; our default`, dow, ofDefault, horizon)
    compare(`S&P stocks, closes only, ${horizon} days; our default`, stocks, ofDefault, horizon)
    compare(`S&P stocks with \`range\`, ${horizon} days; our default`, range, ofDefault, horizon)
    compare(`Indices with realised variance, ${horizon} days; our default`, indices, ofDefault, horizon)
  }
  const hourly = yield* parseSeries(readFileSync(join(folder, "data", "intraday_eurusd_h1.csv")), {
    varianceRegressor: ["range"]
  })
  const [own, rival] = [auto, {}].map((fit) => lossesOf(hourly, fit))
  const gain = (rival.qlike - own.qlike).toFixed(3)
  printRow(["Hourly EUR/USD; our default", gain, gain, "", "", "", breaches([own]), breaches([rival])])
})

const program = Effect.gen(function* () {
  const figures = [
    "Median gain in QLIKE",
    "Mean gain",
    "Median on the tuning half, and the other",
    "QLIKE wins",
    "Quantile-loss wins",
    "Breaches",
    "The rival's breaches"
  ]
  printRow(["Data and rival", ...figures])
  printRow(["---", ...figures.map(() => "---:")])
  yield* heldOutRows
  if (!values["held-out"]) yield* tunedRows
})

if (folder === undefined) console.error("Usage: npm run bench:auto -- REFERENCE_DIR [--held-out] [HORIZON...]")
else await Effect.runPromise(program)
