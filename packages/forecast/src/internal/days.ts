/** The rows of a backtest. */
import { type Checked, dateAt } from "@effect-garch/garch-model/Observations"
import type { BacktestResult } from "../BacktestResult.js"
import { isBreach } from "./losses.js"
import { type Risk, riskOfReturn } from "./risk.js"

export type Day = BacktestResult["forecasts"][number]

/** What is forecast: from each day after the first window, the sum of `horizon` returns. */
export interface Targets extends Checked {
  readonly window: number
  readonly horizon: number
  readonly levels: ReadonlyArray<number>
}

/** The position after the last day whose sum is known. */
export const endOf = ({ returns, horizon }: Targets): number => returns.length - horizon + 1

/** The forecast of the sum that starts at `index`. `shocks` is the risk of its standardised value at each level. */
export const dayAt = (
  { returns, times, horizon, levels }: Targets,
  index: number,
  { mean, variance, shocks }: { readonly mean: number; readonly variance: number; readonly shocks: ReadonlyArray<Risk> }
): Day => {
  let realized = returns[index]
  for (let step = 1; step < horizon; step++) realized += returns[index + step]
  const [{ valueAtRisk, expectedShortfall, breach }, ...others] = shocks.map((shock, i) => {
    const risk = riskOfReturn(shock, mean, variance)
    return { level: levels[i], ...risk, breach: isBreach({ realized, valueAtRisk: risk.valueAtRisk }) }
  })
  const day = { index, date: dateAt(times, index), variance, valueAtRisk, expectedShortfall, realized, breach }
  return others.length === 0 ? day : { ...day, otherLevels: others }
}
