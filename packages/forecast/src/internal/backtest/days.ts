/** The rows of a backtest. */
import type { Checked } from "@effect-garch/garch-model/Observations"
import { normalQuantile } from "@effect-garch/support/special"
import { dateAt, type Times } from "@effect-garch/time/Times"
import type { BacktestResult } from "../../BacktestResult.js"
import { type Position, profitOver, sideOf } from "../../Position.js"
import { holderRule, type PositionRisk, type RiskRule } from "../risk/money.js"
import { isBreach } from "../scores/losses.js"

export type Day = BacktestResult["forecasts"][number]

/** What is forecast, and when a model is refitted: from each day after the first window, the sum of `horizon` returns. */
export interface Schedule {
  readonly times: Times | null
  readonly window: number
  /** The position after the last day whose sum is known. */
  readonly end: number
  readonly expanding: boolean
  readonly refitEvery: number
  readonly horizon: number
  readonly levels: ReadonlyArray<number>
  readonly seed: number
  readonly position: Position | undefined
}

/** The schedule of one series, with its returns. */
export type Targets = Schedule & Checked

/** The distribution of a standardised sum moves slowly, so it is simulated again only after this many periods. */
export const PERIODS_PER_SIMULATION = 50

/** A forecast with its risk at each level, beside the return to the position that came, and the money `made`. */
export const dayOf = (
  { times, levels }: Schedule,
  index: number,
  { variance, risks }: { readonly variance: number; readonly risks: ReadonlyArray<PositionRisk> },
  { realized, made }: { readonly realized: number; readonly made: number }
): Day => {
  const [{ valueAtRisk, expectedShortfall, breach, money }, ...others] = risks.map((risk, i) => ({
    level: levels[i],
    ...risk,
    breach: isBreach({ realized, valueAtRisk: risk.valueAtRisk })
  }))
  const day: Day = { index, date: dateAt(times, index), variance, valueAtRisk, expectedShortfall, realized, breach }
  const priced = money === undefined ? day : { ...day, money: { ...money, realized: made } }
  return others.length === 0 ? priced : { ...priced, otherLevels: others }
}

/** The forecast of the sum that starts at `index`. */
export const dayAt = (
  targets: Targets,
  index: number,
  { mean, variance, rule }: { readonly mean: number; readonly variance: number; readonly rule: RiskRule }
): Day => {
  const { returns, horizon, position } = targets
  let sum = returns[index]
  for (let step = 1; step < horizon; step++) sum += returns[index + step]
  const made = position ? profitOver(position, returns.subarray(index, index + horizon)) : 0
  return dayOf(targets, index, { variance, risks: rule(mean, variance) }, { realized: sideOf(position) * sum, made })
}

/**
 * RiskMetrics (1996): σ²ₜ = λσ²ₜ₋₁ + (1 − λ)r²ₜ₋₁, with a mean of 0, normal shocks and H·σ² for a sum of H returns. It
 * starts from the first window's mean square. Until a price has moved there is no forecast.
 */
export const ewmaForecasts = (targets: Targets, decay: number): Array<Day> => {
  const { returns, window, horizon, levels } = targets
  const shocks = levels.map((level) => {
    const z = normalQuantile(level)
    return { valueAtRisk: -z, expectedShortfall: Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI) / level }
  })
  const days: Array<Day> = []
  let variance = returns.subarray(0, window).reduce((sum, value) => sum + (value * value) / window, 0)
  for (let index = 0; index < targets.end; index++) {
    if (index >= window && variance > 0)
      days.push(dayAt(targets, index, { mean: 0, variance: horizon * variance, rule: holderRule(shocks) }))
    variance = decay * variance + (1 - decay) * returns[index] ** 2
  }
  return days
}
