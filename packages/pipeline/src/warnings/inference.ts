/** What the standard errors, and the biases of an unscaled fit, give reason to doubt. */

import { hasSkew, isGaussian } from "@effect-garch/distributions/families/registry"
import { hasNoNews } from "@effect-garch/estimators/stepFacts"
import { isClosedUnderScale } from "@effect-garch/garch-model/restrictions"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import type * as Covariance from "@effect-garch/inference/Covariance"
import type { Efficiency } from "@effect-garch/inference/Efficiency"
import type { EtaTest } from "@effect-garch/inference/EtaTest"
import { tailIndex } from "@effect-garch/inference/TailIndex"
import { sumOf } from "@effect-garch/support/vectors"
import type { Estimate } from "../estimate.js"
import { methodOf } from "../methods/registry.js"
import type { Warning } from "../Warning.js"
import { labelOf, listNames, round, warn } from "../wording.js"
import { lowPowerOf } from "./dynamics.js"

/** A Gaussian step needs it for the whole variance equation. The second step takes only its scale from the first. */
const needingFourthMoment = ({ method, likelihood, model, parameters }: Estimate, names: ReadonlyArray<string>) => {
  const variance = VarianceModel.of(model)
  const ofVariance = names.filter((name) => variance.names.includes(name))
  const { needFourthMoment } = methodOf({ method })
  // Where σ cannot be rescaled, the noise of the scale moves every coefficient.
  const movesAll = model.targetVariance || (needFourthMoment === "scale" && !isClosedUnderScale(model))
  if (isGaussian(likelihood) || needFourthMoment === "all" || movesAll) return ofVariance
  if (needFourthMoment !== "scale") return []
  // A coefficient of 0 stays 0 under any scale, but its neighbours do not.
  const nearby = variance.join(parameters).map((value) => value || 0.01)
  const direction = VarianceModel.scaleDirection(variance, nearby)
  return ofVariance.filter((name) => direction[variance.names.indexOf(name)] !== 0)
}

export const aboutInference = (
  estimate: Estimate,
  facts: { readonly gain: Efficiency; readonly covariance: Covariance.Covariance },
  found: Array<Warning>
): void => {
  const { likelihood, parameters, first, last } = estimate
  const { gain, covariance } = facts
  // Hill's estimate is noisy and reads low on thin tails, so it counts only beside a kurtosis above 5.
  const tail = gain.gaussianA > 1 ? tailIndex(first.residuals) : null
  if (tail && tail.estimate < 4) {
    const invalid = needingFourthMoment(estimate, covariance.names)
    const doubted = lowPowerOf(estimate) === undefined ? invalid : [...invalid, "mu"]
    const valid = covariance.names.filter((name) => !doubted.includes(name))
    const affected = isGaussian(likelihood) ? invalid : [...invalid, "eta"]
    warn(
      found,
      { _tag: "HeavyTails", value: tail.estimate, parameters: affected },
      `The residuals' tail index is ${tail.estimate.toFixed(2)}, under 4, so their fourth moment may not exist.`,
      `Then the standard errors of ${[listNames(affected, parameters), ...(first === last ? [] : ["the first step"])].filter(Boolean).join(" and of ")} are not valid.`,
      isGaussian(likelihood)
        ? "The method two-step, with a likelihood that is not Gaussian, gives a valid one for beta."
        : valid.length > 0
          ? `Draw conclusions only from those of ${listNames(valid, parameters)}.`
          : "Draw no conclusions from them."
    )
  }
  const unexplained = covariance.names.filter(
    (name, i) => covariance.matrix[i][i] === null && !last.convergence.boundary.includes(name)
  )
  if (unexplained.length > 0 && !hasNoNews(parameters)) {
    warn(
      found,
      { _tag: "StandardErrorsUnavailable", parameters: unexplained },
      `There are no standard errors for ${listNames(unexplained, parameters)}: a step lies on a boundary or on a flat ridge of its likelihood.`,
      "The bootstrap gives a rough range."
    )
  }
}

/** How many standard errors the residuals' mean may lie from 0. It needs no fourth moment. */
const largestMeanScore = 2

const meanScore = (residuals: Float64Array): number =>
  sumOf(residuals) / Math.sqrt(residuals.reduce((sum, x) => sum + x * x, 0))

/** The biases are stated as measured, with no standard error of η to lean on. */
export const aboutUnscaled = (estimate: Estimate, etaTest: EtaTest | null, found: Array<Warning>): void => {
  const { model, likelihood, parameters, residuals, first } = estimate
  if (isGaussian(likelihood)) return
  if (etaTest) {
    const { eta, varianceBias } = etaTest
    warn(
      found,
      { _tag: "UnscaledBias", value: varianceBias },
      `This fit is biased unless the shocks follow ${labelOf(likelihood)} exactly. On these data eta is ${eta.toFixed(3)}, which puts`,
      `omega, alpha and the variances about ${round(100 * Math.abs(varianceBias))}% too ${eta > 1 ? "high" : "low"}. The method two-step removes the bias.`
    )
  }
  if (model.mean !== "zero" && Math.abs(meanScore(residuals)) > largestMeanScore) {
    warn(
      found,
      { _tag: "BiasedMean", parameters: ["mu"] },
      `The shocks are skewed${hasSkew(likelihood.spec) ? " in another way than the likelihood" : ""}, so mu is biased under ${labelOf(likelihood)}, and its interval with it: it is ${round(parameters.mu, 3)},`,
      `against ${round(first.parameters.mu, 3)} in the Gaussian fit. The method two-step removes the bias.`
    )
  }
}
