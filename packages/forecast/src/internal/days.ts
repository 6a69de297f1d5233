/** The rows of a backtest. */
import type { Checked } from "@effect-garch/garch-model/Observations"
import { dateAt } from "@effect-garch/time/Times"
import type { BacktestResult } from "../BacktestResult.js"
import { type Position, profitOver, sideOf } from "../Position.js"
import { isBreach } from "./losses.js"
import type { PositionRisk, RiskRule } from "./money.js"

export type Day = BacktestResult["forecasts"][number]

/** What is forecast: from each day after the first window, the sum of `horizon` returns. */
export interface Targets extends Checked {
  readonly window: number
  readonly horizon: number
  readonly levels: ReadonlyArray<number>
  readonly position?: Position | undefined
}

/** The position after the last day whose sum is known. */
export const endOf = ({ returns, horizon }: Targets): number => returns.length - horizon + 1

/** A forecast with its risk at each level, beside the return to the position that came, and the money `made`. */
export const dayOf = (
  { times, levels }: Pick<Targets, "times" | "levels">,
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
