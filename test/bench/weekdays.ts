/**
 * What `auto` gains by the weekday factor on markets that trade every day, out of sample.
 *
 * Usage: npm run bench:weekdays -- REFERENCE_DIR
 */
import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { backtest } from "@effect-garch/forecast/backtest"
import { parseSeries } from "@effect-garch/market-data/read"
import * as Effect from "effect/Effect"
import { printTable } from "./markdown.js"
import { median } from "./panelsForAuto.js"

const folder = join(process.argv[2], "data", "coins")
const files = readdirSync(folder).sort()
const coins = files.map((file) =>
  Effect.runSync(parseSeries(readFileSync(join(folder, file)), { varianceRegressor: ["range"] }))
)

const row = (label: string, varianceRegressor: string, window: number) => {
  const gains = coins.map((series) => {
    const [without, withFactor] = (["none", undefined] as const).map((seasonal) => {
      const fit = { model: "auto", varianceRegressor, seasonal } as const
      return Effect.runSync(backtest(series, { window, refitEvery: 250, fit })).evaluation.qlike
    })
    return without - withFactor
  })
  return [label, ...[median(gains), ...gains].map((gain) => gain.toFixed(3))]
}

printTable(
  ["Gain in QLIKE", "Median", ...files.map((file) => file.replace(".csv", ""))],
  [
    row("OHLC bars", "range", 1000),
    row("Closes", "none", 1000),
    row("OHLC bars, window of 250", "range", 250),
    row("Closes, window of 100", "none", 100)
  ]
)
