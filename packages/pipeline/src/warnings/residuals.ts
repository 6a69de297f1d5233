/** What the residuals give reason to doubt. */
import type { Estimate } from "../estimate.js"
import { methodOf } from "../methods/registry.js"
import type { Warning } from "../Warning.js"
import { round, warn } from "../wording.js"
import { aboutReturn } from "./citedReturns.js"
import { misfitsLevel } from "./restrictions.js"

/** Their mean square, and the index of the largest. */
const sizesOf = (residuals: Float64Array) => {
  let squares = 0
  let at = 0
  for (let t = 0, largest = 0; t < residuals.length; t++) {
    const square = residuals[t] * residuals[t]
    squares += square
    if (square <= largest) continue
    largest = square
    at = t
  }
  return { meanSquare: squares / residuals.length, at }
}

export const aboutResiduals = (estimate: Estimate, found: Array<Warning>): void => {
  const { method, residuals, aggregation } = estimate
  const { meanSquare, at } = sizesOf(residuals)
  const largest = residuals[at] ** 2
  // In a short sample one point can inflate the variance so far that its own residual stays under 10.
  if (largest > 100 || (largest > 25 && largest > 0.25 * meanSquare * residuals.length))
    found.push(aboutReturn("Outlier", at, residuals[at]))
  if (methodOf({ method }).estimatesEta && Math.abs(Math.log(meanSquare)) > Math.log(1.25) && !misfitsLevel(estimate)) {
    warn(
      found,
      { _tag: "StepsDisagree", value: meanSquare },
      `The final residuals have mean square ${round(meanSquare, 3)}, not about 1, so the two steps disagree on the level of`,
      "volatility. Check for outliers, stale prices, a change of regime or a wrong eta."
    )
  }
  if (aggregation && aggregation.weight !== aggregation.bestWeight) {
    warn(
      found,
      { _tag: "WeightAdjusted", value: aggregation.weight },
      aggregation.bestWeight === null
        ? "The likelihood is Gaussian, so both steps agree and there is nothing to aggregate. Choose another likelihood."
        : `The best weight, ${round(aggregation.bestWeight, 3)}, would break a constraint, so ${aggregation.weight} was used. Prefer the method two-step.`
    )
  }
}
