import { gaussianBehind } from "@effect-garch/estimators/stepFacts"
import type { Estimate } from "../../estimate.js"
import { isUnscaled } from "../../unscaled.js"

/** Below this δ, |e|^δ has so sharp a cusp that every return makes a spike in the likelihood of the mean. */
const leastSmoothPower = 0.5

/** δ, if it is that low. A two-step fit takes its mean from the Gaussian step, whose δ can be far lower than its own. */
export const lowPowerOf = (estimate: Estimate): number | undefined => {
  const ofMean = isUnscaled(estimate) ? estimate.last : gaussianBehind(estimate.first)
  const delta = Math.min(estimate.parameters.delta ?? 2, ofMean.parameters.delta ?? 2)
  return delta < leastSmoothPower && estimate.model.mean !== "zero" ? delta : undefined
}
