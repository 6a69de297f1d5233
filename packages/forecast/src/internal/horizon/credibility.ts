/** Where a forecast stops being credible. */

import { perModel } from "@effect-garch/garch-model/perModel"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import { toParameters } from "@effect-garch/inference/Coefficient"
import * as Factors from "@effect-garch/pipeline/Factors"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { fittedReturns } from "@effect-garch/pipeline/fittedSample"
import { shockMoments, stationarityOf } from "@effect-garch/pipeline/unscaled"
import type { Filter } from "../../Filter.js"
import type { RiskWarning } from "../../RiskWarning.js"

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
export const longHorizon = (fit: FitResult, volatilities: ReadonlyArray<number>): RiskWarning | undefined => {
  if (volatilities.length === 1) return undefined
  const { persistence, longRunVariance } = stationarityOf(fit, toParameters(fit.parameters))
  const sample = sampleVolatility(fit)
  const [today, last] = [volatilities[0], volatilities[volatilities.length - 1]]
  const [floor, ceiling] = [Math.min(today, sample) / largestDrift, Math.max(today, sample) * largestDrift]
  const rises = last > today
  const isBeyond = (volatility: number): boolean => (rises ? volatility > ceiling : volatility < floor)
  if (!isBeyond(last) || !isBeyond(Math.sqrt(longRunVariance ?? Infinity))) return undefined

  const horizon = volatilities.findLastIndex((volatility) => !isBeyond(volatility)) + 2
  const ratio = last / sample
  const canCap = !fit.model.fix && !VarianceModel.of(fit.model).equation.isIntegrated
  const ifRising = canCap ? "refit with a maximum persistence such as 0.99" : "a model with a lower persistence"
  const remedy = rises ? ifRising : "fit a longer period"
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

/** The next volatility may be this many times the largest return seen, and this share of the usual return. */
const highestRatio = 1.5
const lowestRatio = 0.1

const sizesOf = (returns: ArrayLike<number>) => {
  let [largest, sum] = [0, 0]
  for (let t = 0; t < returns.length; t++) {
    largest = Math.max(largest, Math.abs(returns[t]))
    sum += Math.abs(returns[t])
  }
  return { largest, mean: sum / returns.length }
}

const fittedSizes = perModel((fit: FitResult) => sizesOf(fittedReturns(fit)))

/** An extreme return can throw a recursion, EGARCH's above all, far outside anything that the returns have shown. */
export const implausibleStart = ({ fit, recent }: Filter, volatility: number): RiskWarning | undefined => {
  const [sample, latest] = [fittedSizes(fit), sizesOf(recent)]
  const [largest, usual] = [Math.max(sample.largest, latest.largest), Math.min(sample.mean, latest.mean)]
  const isTooHigh = volatility > highestRatio * largest
  if (!isTooHigh && !(volatility < lowestRatio * usual)) return undefined
  const value = volatility / (isTooHigh ? largest : usual)
  return {
    _tag: "ImplausibleVolatility",
    message:
      `Do not trust this forecast at any horizon. The volatility of the next period is ${value.toPrecision(2)} times ` +
      `the size of the ${isTooHigh ? "largest" : "average"} return seen. Check the last returns for errors. If they are ` +
      "right, use a model that reacts less to an extreme one, such as auto.",
    horizon: 1,
    value
  }
}
