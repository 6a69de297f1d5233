/** What the same-day regressors of the variance give reason to doubt. */
import { bindingKinds } from "@effect-garch/estimators/stepFacts"
import { mention } from "@effect-garch/support/mention"
import type { Estimate } from "../estimate.js"
import { periodsBehind } from "../sameDay.js"
import type { Warning } from "../Warning.js"
import { warn } from "../wording.js"

/** An effect that rests on fewer periods than this is mostly their noise. */
const fewPeriods = 10

export const aboutSameDay = (estimate: Estimate, found: Array<Warning>): void => {
  const { last } = estimate
  const binding = bindingKinds(last)
  const onBound = (group: string) => last.convergence.boundary.filter((name) => name.startsWith(group))
  // In periods with x = 0, the bound is the one on ω itself.
  if (binding.includes("shift") || (last.parameters.shift && binding.includes("intercept"))) {
    warn(
      found,
      { _tag: "ShiftBound", parameters: ["omega", ...onBound("shift")] },
      "The shift is held by its constraint: omega plus the shift is 0 in some periods, and must not be negative.",
      "The likelihood is higher beyond that bound, so the effect may be understated, and the usual standard errors do not hold.",
      `${mention("varianceFactor")} has no such bound.`
    )
  }
  if (binding.includes("factor")) {
    warn(
      found,
      { _tag: "FactorBound", parameters: onBound("factor") },
      "A factor is held at its limit, because the returns in its periods are all but equal to the mean, which would take their variance to 0.",
      "Check that the market was open in them."
    )
  }
  for (const { coefficient, name, periods } of periodsBehind(estimate)) {
    const count = Math.round(periods)
    if (count >= fewPeriods) continue
    warn(
      found,
      { _tag: "RareEvent", parameters: [coefficient], count },
      `The effect of ${JSON.stringify(name)} rests on ${count === 1 ? "a single period" : `about ${count} periods`}, so its estimate is mostly noise.`,
      "Read its interval, not its estimate."
    )
  }
}
