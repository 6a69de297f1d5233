/** A day of a backtest that refits daily, against a cold `fit` of the same windows. */
import * as Effect from "effect/Effect"
import { fit } from "effect-garch"
import { backtest } from "effect-garch/forecast"
import { Recursion } from "effect-garch/garch-model"
import { Coefficient } from "effect-garch/inference"
import { names as modelNames } from "../../../dist/garch-model/equations/registry.js"
import { printTable } from "../markdown.js"
import { fitTime, windows } from "../panels.js"
import { time } from "../timing.js"

const window = 1000
const days = 100
const samples = windows(window + days, 60)

const rows = modelNames
  .filter((model) => ["garch", "auto"].includes(model))
  .map((model) => {
    const refitted: Array<number> = []
    const fitted: Array<number> = []
    let [daily, cold] = [0, 0]
    fitTime(windows(window, 120), { model }, 1000)
    for (const returns of samples) {
      daily += time(() => {
        const { forecasts } = Effect.runSync(backtest(returns, { window, refitEvery: 1, fit: { model } }))
        for (const { variance } of forecasts) refitted.push(variance)
      })
      for (let day = 0; day < days; day++) {
        const began = performance.now()
        const { parameters, state } = Effect.runSync(fit(returns.subarray(day, day + window), { model }))
        cold += performance.now() - began
        fitted.push(Recursion.nextVariance(Coefficient.toParameters(parameters), state))
      }
    }
    const count = fitted.length
    const apart = fitted.filter((variance, day) => Math.abs(Math.sqrt(refitted[day] / variance) - 1) > 0.01).length
    return [`\`${model}\``, daily / count, cold / count, daily / cold, `${apart} of ${count.toLocaleString("en")}`]
  })

printTable(
  ["On a window of 1,000", "A daily refit, ms", "A cold fit, ms", "Ratio", "Volatility forecasts over 1% apart"],
  rows
)
