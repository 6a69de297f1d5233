import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { methodOf } from "@effect-garch/pipeline/methods/registry"
import { type LowerTail, lowerTail } from "./lowerTail.js"

export interface Risk {
  readonly valueAtRisk: number
  readonly expectedShortfall: number
}

/** The law of a fit's shocks up to `highestLevel`, from its residuals. */
export const shockLaw = (
  { method, residuals }: Pick<FitResult, "method" | "residuals">,
  highestLevel: number
): LowerTail => lowerTail(residuals, highestLevel, { borrow: !methodOf({ method }).usesLowerTailAlone })

/** The same rule for any sample that stands in for a method's residuals. */
export const shockLawUnder =
  (method: FitResult["method"]) =>
  (residuals: Float64Array, highestLevel: number): LowerTail =>
    shockLaw({ method, residuals }, highestLevel)

/** The risk of a draw from a law. Losses are positive. */
export const riskOf = (law: LowerTail, level: number): Risk => ({
  valueAtRisk: -law.quantile(level),
  expectedShortfall: -law.mean(level)
})

/** The risk of a return with this mean and variance, from that of its standardised shock. */
export const riskOfReturn = (shock: Risk, mean: number, variance: number): Risk => ({
  valueAtRisk: Math.sqrt(variance) * shock.valueAtRisk - mean,
  expectedShortfall: Math.sqrt(variance) * shock.expectedShortfall - mean
})
