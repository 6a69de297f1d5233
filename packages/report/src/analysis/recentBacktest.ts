import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import { backtest } from "@effect-garch/forecast/backtest"
import { contentIn } from "@effect-garch/forecast/Position"
import { type Checked, slice } from "@effect-garch/garch-model/Observations"
import type { FitConfig } from "@effect-garch/pipeline/FitConfig"
import { methodFor } from "@effect-garch/pipeline/methods/registry"
import { sliceTimes } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import * as Text from "../text/Text.js"
import type { ReportConfig } from "./ReportConfig.js"

/** What a report's backtest compares its model with: `auto`, or for `auto` itself the default model. */
export const rivalOf = (fit: FitConfig | undefined): { readonly name: string; readonly fit: FitConfig } =>
  methodFor(fit).choosesFromData ? { name: "garch", fit: {} } : { name: "auto", fit: { model: "auto" } }

/** Why there is no backtest, as a sentence. */
export interface NoBacktest {
  readonly reason: string
}

const USUAL_WINDOW = 1000
/** Half to fit and half to test: about a year of days each. */
const SHORTEST_SAMPLE = 500
/** This keeps a report quick however long the series, and still expects 100 breaches at 1%. */
const MOST_FORECASTS = 10_000

/** Counts returns from the start of the whole series again. */
const shifted = (result: BacktestResult, skipped: number): BacktestResult => {
  const shift = <Item extends { readonly index: number }>(items: ReadonlyArray<Item>) =>
    items.map((item) => ({ ...item, index: item.index + skipped }))
  const shiftRefits = (refits: BacktestResult["refits"]) => ({
    ...refits,
    failures: shift(refits.failures),
    doubts: shift(refits.doubts)
  })
  const { forecasts, refits, comparisons } = result
  return {
    ...result,
    ...(comparisons && { comparisons: comparisons.map((rival) => ({ ...rival, refits: shiftRefits(rival.refits) })) }),
    forecasts: shift(forecasts),
    warnings: result.warnings.map((item) =>
      item.index === undefined ? item : { ...item, index: item.index + skipped }
    ),
    refits: shiftRefits(refits)
  }
}

const USUAL_REFIT = 20

/** The window and the refits that suit `n` returns. By default refits are at least `leastRefit` apart. */
export const backtestPlan = (
  n: number,
  config: ReportConfig,
  leastRefit = 0
): { readonly window: number; readonly refitEvery: number } | NoBacktest => {
  if (config.backtest === false) return { reason: "The backtest was turned off." }
  if (config.window === undefined && n < SHORTEST_SAMPLE) {
    return { reason: `A backtest needs ${SHORTEST_SAMPLE} returns, and there are only ${Text.count(n)}.` }
  }
  const { window = Math.min(USUAL_WINDOW, n >> 1), refitEvery = Math.max(USUAL_REFIT, leastRefit) } = config
  return { window, refitEvery }
}

/** A backtest that suits the length of the series. */
export const recentBacktest = Effect.fnUntraced(function* (data: Checked, config: ReportConfig) {
  const { returns, times } = data
  const n = returns.length
  const plan = backtestPlan(n, config)
  if ("reason" in plan) return plan
  const { window, refitEvery } = plan
  const { scheme, level, fit, position, units } = config
  const skipped = Math.max(0, n - window - MOST_FORECASTS)
  const dates = times && sliceTimes(times, skipped)
  const recent = { ...slice(data, skipped), dates, ...contentIn(data.file) }
  const options = { window, refitEvery, scheme, level, fit, position, units }
  return yield* backtest(recent, { ...options, compare: [rivalOf(fit)] }).pipe(
    // A rival that fails must not take the model's own backtest with it.
    Effect.catchTag("AllRefitsFailed", "VarianceOverflow", () => backtest(recent, options)),
    Effect.map((result) => shifted(result, skipped)),
    Effect.catchTag("AllRefitsFailed", ({ message }) => Effect.succeed<NoBacktest>({ reason: message }))
  )
})
