/** Where a forecast stops being credible. */

import { toParameters } from "@effect-garch/inference/Coefficient"
import * as Factors from "@effect-garch/pipeline/Factors"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { shockMoments, stationarityOf } from "@effect-garch/pipeline/unscaled"
import type { Warning } from "@effect-garch/pipeline/Warning"

/** The factor by which a volatility forecast may pass both today's level and the sample's. */
const largestDrift = 1.5

/** The size of the sample's shocks, on the scale of the fit's σₜ. */
const sampleVolatility = (fit: FitResult): number => {
  const volatilities = Factors.adjustedVolatilities(fit)
  const squares = fit.residuals.reduce((sum, residual, t) => sum + (residual * volatilities[t]) ** 2, 0)
  return Math.sqrt(squares / fit.residuals.length / shockMoments(fit).meanSquare)
}

/**
 * A sound forecast moves from today's volatility towards the sample's. One whose long-run level is absent or absurd
 * leaves that range for good, and is not to be trusted from there on.
 */
export const longHorizon = (fit: FitResult, volatilities: ReadonlyArray<number>): Warning | undefined => {
  const { persistence, longRunVariance } = stationarityOf(fit, toParameters(fit.parameters))
  const sample = sampleVolatility(fit)
  const [today, last] = [volatilities[0], volatilities[volatilities.length - 1]]
  const [floor, ceiling] = [Math.min(today, sample) / largestDrift, Math.max(today, sample) * largestDrift]
  const rises = last > today
  const isBeyond = (volatility: number): boolean => (rises ? volatility > ceiling : volatility < floor)
  if (!isBeyond(last) || !isBeyond(Math.sqrt(longRunVariance ?? Infinity))) return undefined

  const horizon = volatilities.findLastIndex((volatility) => !isBeyond(volatility)) + 2
  const ratio = last / sample
  const remedy = rises ? "refit with a maximum persistence such as 0.99" : "fit a longer period"
  return {
    _tag: "LongHorizon",
    message:
      `Do not trust this forecast from horizon ${horizon} on. At a persistence of ${persistence.toFixed(4)} its volatility ` +
      `${rises ? "rises" : "falls"} to ${Number(ratio.toPrecision(2))} times the sample's by horizon ${volatilities.length}. ` +
      `Use a shorter horizon, or ${remedy}.`,
    horizon,
    value: ratio
  }
}
