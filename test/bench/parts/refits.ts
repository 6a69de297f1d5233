/** A day of a backtest that refits daily, against a cold `fit` of the same windows. */
import * as Effect from "effect/Effect"
import { backtest } from "effect-garch/forecast"
import { names as modelNames } from "../../../dist/garch-model/equations/registry.js"
import { printTable } from "../markdown.js"
import { fitTime, windows } from "../panels.js"
import { inTurns, time } from "../timing.js"

const window = 1000
const days = 100
const samples = windows(window + days, 60)
const someWindows = samples.flatMap((returns) => [0, days / 2, days].map((day) => returns.subarray(day, day + window)))

const rows = modelNames
  .filter((model) => ["garch", "auto"].includes(model))
  .map((model) => {
    const refit = () =>
      time(() => {
        for (const returns of samples) Effect.runSync(backtest(returns, { window, refitEvery: 1, fit: { model } }))
      }) /
      (samples.length * days)
    const cold = () => fitTime(someWindows, { model }, 1000)
    cold()
    const [before, daily, after] = inTurns(1, [cold, refit, cold])
    const fit = (before + after) / 2
    return [`\`${model}\``, daily, fit, daily / fit]
  })

printTable(["On a window of 1,000", "A daily refit, ms", "A cold fit, ms", "Ratio"], rows)
