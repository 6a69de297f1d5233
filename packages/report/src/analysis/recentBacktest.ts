/** The backtests of a report, for one series and a portfolio alike: their schedules, and what they are compared with. */

import { minimumLength } from "@effect-garch/estimators/Series"
import * as Progress from "@effect-garch/executor/Progress"
import type { BacktestConfig } from "@effect-garch/forecast/BacktestConfig"
import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import type { FitConfig } from "@effect-garch/pipeline/FitConfig"
import { methodFor } from "@effect-garch/pipeline/methods/registry"
import { mention } from "@effect-garch/support/mention"
import * as Effect from "effect/Effect"
import * as Struct from "effect/Struct"
import * as Text from "../text/Text.js"
import type { ReportConfig } from "./ReportConfig.js"

/**
 * What a report's backtest compares its model with: `auto`, or for `auto` itself the default model. `auto` is told of
 * the same coming events as the model, or its forecast would look calmer for not knowing of them.
 */
export const rivalOf = (fit: FitConfig = {}): { readonly name: string; readonly fit: FitConfig } => {
  if (methodFor(fit).choosesFromData) return { name: "garch", fit: {} }
  const known = Struct.pick(fit, "events", "impliedVolatility", "holidays", "varianceFactor", "varianceShift")
  return { name: "auto", fit: { model: "auto", ...known } }
}

/** Why there is no backtest, as a sentence. */
export interface NoBacktest {
  readonly reason: string
}

/** Backtests the report's model and position on the returns from position `from` on. */
export type Backtester<E> = (
  options: Pick<BacktestConfig, "window" | "refitEvery" | "levels" | "horizon" | "seed">,
  from?: number
) => Effect.Effect<BacktestResult | NoBacktest, E>

/** For an error that spoils a backtest but not the rest of the report. */
export const noBacktest = ({ message }: { readonly message: string }) => Effect.succeed<NoBacktest>({ reason: message })

const USUAL_WINDOW = 1000
/** Half to fit and half to test: about a year of days each. */
const SHORTEST_SAMPLE = 500
const USUAL_REFIT = 20
/** This keeps a report quick however long the series, and still expects 100 breaches at 1%. */
export const MOST_FORECASTS = 10_000
/** The time of a backtest over the horizon grows with assets × horizon × forecasts. This allows 40 × 10 × 2,500. */
const MOST_STEPS = 1_000_000

/** Counts returns from the start of the whole series again. */
export const shifted = (result: BacktestResult, skipped: number): BacktestResult => {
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

export interface Plan {
  readonly window: number
  readonly refitEvery: number
}

/** The window and the refits that suit `n` returns. By default refits are at least `leastRefit` apart. */
export const backtestPlan = (n: number, config: ReportConfig, leastRefit = 0): Plan | NoBacktest => {
  if (config.backtest === false) return { reason: "The backtest was turned off." }
  if (config.window === undefined && n < SHORTEST_SAMPLE) {
    return { reason: `A backtest needs ${SHORTEST_SAMPLE} returns, and there are only ${Text.count(n)}.` }
  }
  const { window = Math.min(USUAL_WINDOW, n >> 1), refitEvery = Math.max(USUAL_REFIT, leastRefit) } = config
  return { window, refitEvery }
}

/** To save time, further backtests refit five times as seldom as the first, up to about a year of days, unless told. */
export const sparserPlan = ({ window, refitEvery }: Plan, config: ReportConfig): Plan => ({
  window,
  refitEvery: config.refitEvery ?? Math.max(refitEvery, Math.min(5 * refitEvery, 250))
})

/** With fewer stretches that do not overlap, not even one breach of a 95% VaR is expected. */
const FEWEST_STRETCHES = 20

/** What a report forecasts. Its own level is the first. */
export interface Targets {
  readonly levels: ReadonlyArray<number>
  readonly horizon: number
  readonly seed: number | undefined
}

/** The backtest of the risk over the whole horizon, on the last of `n` returns. Null if the horizon is one period. */
export const horizonBacktest = <E>(
  run: Backtester<E>,
  options: Plan & Targets,
  { n, assets }: { readonly n: number; readonly assets: number }
): Effect.Effect<BacktestResult | NoBacktest | null, E> => {
  const { window, horizon } = options
  if (horizon === 1) return Effect.succeed(null)
  const stretches = Math.floor((n - window) / horizon)
  if (stretches < FEWEST_STRETCHES) {
    const reason = `A backtest needs ${FEWEST_STRETCHES} stretches of that length that do not overlap, and the history after the first ${Text.count(window)} returns has ${stretches === 0 ? "none" : `only ${stretches}`}.`
    return Effect.succeed({ reason })
  }
  const mostForecasts = Math.min(MOST_FORECASTS, Math.floor(MOST_STEPS / (assets * horizon)))
  if (mostForecasts / horizon < FEWEST_STRETCHES) {
    const reason = `That would take too long for a report. Run a backtest by itself, with ${mention("horizon", horizon)}.`
    return Effect.succeed({ reason })
  }
  return run(options, Math.max(0, n - window - (horizon - 1) - mostForecasts))
}

/**
 * The forecast of the last of `n` returns, from a fit to those before it. That is what the report said one period
 * earlier. Null if the model cannot be fitted without the last return.
 */
export const previousForecast = <E>(
  run: Backtester<E>,
  n: number,
  level: number
): Effect.Effect<BacktestResult["forecasts"][number] | null, E> =>
  n - 1 < minimumLength
    ? Effect.succeed(null)
    : run({ window: n - 1, levels: [level] }).pipe(
        Effect.map((result) => ("reason" in result ? null : result.forecasts[0])),
        Effect.provideService(Progress.Listener, Progress.Listener.defaultValue())
      )
