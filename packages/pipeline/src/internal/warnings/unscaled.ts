/** The biases of an unscaled fit. They are stated as measured, with no standard error of η to lean on. */

import { hasSkew, isGaussian } from "@effect-garch/distributions/families/registry"
import type { EtaTest } from "@effect-garch/inference/EtaTest"
import { sumOf } from "@effect-garch/support/vectors"
import type { Estimate } from "../../estimate.js"
import { isUnscaled } from "../../unscaled.js"
import { labelOf, round, type Warnings, warning } from "./wording.js"

/** How many standard errors the residuals' mean may lie from 0. It needs no fourth moment. */
const largestMeanScore = 2

const meanScore = (residuals: Float64Array): number =>
  sumOf(residuals) / Math.sqrt(residuals.reduce((sum, x) => sum + x * x, 0))

export function* aboutUnscaled(estimate: Estimate, etaTest: EtaTest | null): Warnings {
  const { model, likelihood, parameters, residuals, first } = estimate
  if (!isUnscaled(estimate) || isGaussian(likelihood)) return
  if (etaTest) {
    const { eta, varianceBias } = etaTest
    yield warning(
      { _tag: "UnscaledBias", value: varianceBias },
      `This fit is biased unless the shocks follow ${labelOf(likelihood)} exactly. On these data eta is ${eta.toFixed(3)}, which puts`,
      `omega, alpha and the variances about ${round(100 * Math.abs(varianceBias))}% too ${eta > 1 ? "high" : "low"}. The method two-step removes the bias.`
    )
  }
  if (model.mean !== "zero" && Math.abs(meanScore(residuals)) > largestMeanScore) {
    yield warning(
      { _tag: "BiasedMean", parameters: ["mu"] },
      `The shocks are skewed${hasSkew(likelihood.spec) ? " in another way than the likelihood" : ""}, so mu is biased under ${labelOf(likelihood)}, and its interval with it: it is ${round(parameters.mu, 3)},`,
      `against ${round(first.parameters.mu, 3)} in the Gaussian fit. The method two-step removes the bias.`
    )
  }
}
