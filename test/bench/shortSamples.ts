/**
 * What `auto` gains on short samples by shrinking its tail, out of sample. Every second series of each set, from the
 * first on, was used for tuning; this measures the others.
 *
 * Usage: npm run bench:short-samples -- REFERENCE_DIR [HORIZON]
 */
import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { backtest } from "@effect-garch/forecast/backtest"
import { parseSeries } from "@effect-garch/market-data/read"
import { penalized } from "@effect-garch/pipeline/methods/penalized"
import * as Effect from "effect/Effect"
import { printTable } from "./markdown.js"
import { type Member, readPanels } from "./panelsForAuto.js"

const [folder, horizon = "1"] = process.argv.slice(2)
const { dow, indices } = await Effect.runPromise(readPanels(folder))
const recent = readdirSync(join(folder, "data", "recent"))
  .sort()
  .map((name, index): Member => {
    const content = readFileSync(join(folder, "data", "recent", name))
    const series = Effect.runSync(parseSeries(content, { varianceRegressor: ["range"] }))
    return { name, series, isTuned: index % 2 === 0 }
  })

const measure = (members: ReadonlyArray<Member>, window: number, shrinksTail: boolean) => {
  Object.assign(penalized, { shrinksTail })
  const total = { days: 0, breaches: 0, quantileLoss: 0, loss: 0 }
  for (const { series } of members.filter(({ isTuned }) => !isTuned)) {
    const fit = { model: "auto", varianceRegressor: Object.keys(series.regressors ?? {}) } as const
    const refitEvery = horizon === "1" ? 60 : 250
    const { forecasts, evaluation } = Effect.runSync(
      backtest(series, { window, refitEvery, horizon: Number(horizon), fit })
    )
    total.days += forecasts.length
    total.quantileLoss += evaluation.quantileLoss
    for (const { realized, valueAtRisk, expectedShortfall } of forecasts) {
      if (-realized <= valueAtRisk) continue
      total.breaches++
      total.loss -= realized / expectedShortfall
    }
  }
  return {
    ...total,
    rate: `${((100 * total.breaches) / total.days).toFixed(2)}%`,
    ratio: (total.loss / total.breaches).toFixed(2)
  }
}

printTable(
  ["Data", "Returns", "Breaches", "Loss over ES", "Fall in quantile loss"],
  Object.entries({ recent, dow, indices }).flatMap(([label, members]) =>
    (horizon === "1" ? [80, 150, 250, 1000] : [80, 250]).map((window) => {
      const [own, shrunk] = [false, true].map((shrinks) => measure(members, window, shrinks))
      const fall = `${(100 * (1 - shrunk.quantileLoss / own.quantileLoss)).toFixed(1)}%`
      return [label, String(window), `${own.rate} → ${shrunk.rate}`, `${own.ratio} → ${shrunk.ratio}`, fall]
    })
  )
)
