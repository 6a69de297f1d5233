import { normalQuantile } from "@effect-garch/support/special"
import { type Day, dayAt, endOf, type Targets } from "./days.js"
import { holderRule } from "./money.js"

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
  for (let index = 0; index < endOf(targets); index++) {
    if (index >= window && variance > 0)
      days.push(dayAt(targets, index, { mean: 0, variance: horizon * variance, rule: holderRule(shocks) }))
    variance = decay * variance + (1 - decay) * returns[index] ** 2
  }
  return days
}
