/**
 * The annualised volatility of the minimum-variance portfolio out of sample, and the breaches of the equal-weight one, on
 * the two panels in the folder GARCH_REFERENCE_DIR.
 */

import type { FitConfig } from "@effect-garch/pipeline"
import * as Portfolio from "@effect-garch/portfolio"
import { cholesky, fromRows, solve } from "@effect-garch/support/triangle"
import { dot } from "@effect-garch/support/vectors"
import * as Effect from "effect/Effect"
import { type Member, readPanels } from "./panelsForAuto.js"

const schedule = { window: 1000, refitEvery: 250 }
const DECAY = 0.99

const annualized = (returns: ReadonlyArray<number>): string => {
  const mean = returns.reduce((sum, value) => sum + value, 0) / returns.length
  return Math.sqrt((252 * returns.reduce((sum, value) => sum + (value - mean) ** 2, 0)) / returns.length).toFixed(2)
}

/** Under an exponentially weighted covariance matrix, which the first window starts. */
const underEwma = (assets: ReadonlyArray<Portfolio.Asset>): Array<number> => {
  const days = Array.from(assets[0].returns, (_, t) => assets.map(({ returns }) => returns[t]))
  let covariance = assets.map(() => assets.map(() => 0))
  return days.flatMap((day, t) => {
    const factor = t < schedule.window ? undefined : cholesky(fromRows(covariance), 0)
    covariance = covariance.map((row, i) => row.map((value, j) => DECAY * value + (1 - DECAY) * day[i] * day[j]))
    if (factor === undefined) return []
    const weights = solve(
      factor,
      day.map(() => 1)
    )
    const gains = assets[0].kind === "prices" ? day.map((value) => 100 * Math.expm1(value / 100)) : day
    return dot(weights, gains) / weights.reduce((sum, weight) => sum + weight, 0)
  })
}

const leastVariance = (assets: ReadonlyArray<Portfolio.Asset>, fit: FitConfig, shrinkage?: number) =>
  Effect.map(
    Portfolio.backtest(assets, { ...schedule, weights: "minimum-variance", fit, shrinkage }),
    ({ forecasts }) => annualized(forecasts.map(({ realized }) => realized))
  )

const row = Effect.fnUntraced(function* (label: string, members: ReadonlyArray<Member>) {
  const assets = members.map(({ name, series }) => ({ name, ...series }))
  const { evaluation } = yield* Portfolio.backtest(assets, { ...schedule, fit: { model: "auto" } })
  const cells = [
    label,
    yield* leastVariance(assets, { method: "gaussian" }),
    annualized(underEwma(assets)),
    yield* leastVariance(assets, { model: "auto" }, 0),
    yield* leastVariance(assets, { model: "auto" }),
    `${evaluation.breaches} of ${evaluation.days} (p = ${evaluation.kupiec.pValue.toFixed(2)})`
  ]
  console.log(`| ${cells.join(" | ")} |`)
})

const folder = process.env.GARCH_REFERENCE_DIR
if (folder === undefined) throw new Error("Set GARCH_REFERENCE_DIR to the folder that holds data/.")
const { dow, range } = await Effect.runPromise(readPanels(folder))
console.log("| Panel | Gaussian DCC | EWMA 0.99 | auto, no ridge | auto | Equal weights: 1% breaches |")
await Effect.runPromise(Effect.all([row("30 Dow stocks", dow), row("30 S&P 500 stocks", range)]))
