import { mkdirSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { expect, it } from "vitest"
import { root, startProgram } from "./cli/harness.js"

/** Inside the repository, where "effect-garch" resolves to `dist/`. */
const folder = join(root, "generated/namedTypes")

/** Expressions, and what the compiler must call their types. */
const cases = Object.entries({
  "Effect.runSync(Garch.fit([]))": "FitResult",
  "Effect.runSync(Garch.bootstrap([]))": "Bootstrap",
  "Effect.runSync(Garch.selectOrder([]))": "OrderSelection",
  "Effect.runSync(Forecast.forecast(model))": "ForecastResult",
  "Effect.runSync(Forecast.forecast(model)).fit": "FitResult",
  "Effect.runSync(Forecast.backtest([]))": "BacktestResult",
  "Forecast.Filter.from(model)": "Filter",
  "({} as Garch.FitConfig)": "FitConfig",
  "({} as Forecast.ForecastConfig)": "ForecastConfig",
  "({} as Forecast.BacktestConfig)": "BacktestConfig",
  "await Promises.fit([])": "FitResult",
  "await Promises.forecast(model)": "ForecastResult",
  'await Promises.parseSeries("")': "Series"
})

it("type errors call the main types by their names", async () => {
  mkdirSync(folder, { recursive: true })
  const program = [
    'import * as Effect from "effect/Effect"',
    'import * as Garch from "effect-garch"',
    'import * as Forecast from "effect-garch/forecast"',
    'import * as Promises from "effect-garch/promise"',
    "declare const model: Garch.FitResult",
    ...cases.map(([expression], i) => `export const wrong${i}: number = ${expression}`)
  ]
  writeFileSync(join(folder, "main.ts"), program.join("\n"))
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ extends: "../../tsconfig.json", include: ["."] }))
  const { stdout } = await startProgram(process.execPath, ["node_modules/typescript/bin/tsc", "-p", folder]).finished
  const shown = Array.from(stdout.matchAll(/Type '(.*)' is not assignable to type 'number'/g), ([, name]) => name)
  expect(shown).toEqual(cases.map(([, name]) => name))
})
