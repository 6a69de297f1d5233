/** What the standard errors, and the biases of an unscaled fit, give reason to doubt. */

import { hasSkew, isGaussian } from "@effect-garch/distributions/families/registry"
import { hasNoNews } from "@effect-garch/estimators/stepFacts"
import { isClosedUnderScale } from "@effect-garch/garch-model/restrictions"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import * as Covariance from "@effect-garch/inference/Covariance"
import type { Efficiency } from "@effect-garch/inference/Efficiency"
import type { EtaTest } from "@effect-garch/inference/EtaTest"
import { tailIndex } from "@effect-garch/inference/TailIndex"
import { sumOf } from "@effect-garch/support/vectors"
import type { Estimate } from "../estimate.js"
import { methodOf } from "../methods/registry.js"
import { isUnscaled } from "../unscaled.js"
import { labelOf, listNames, round, type Warnings, warning } from "../wording.js"
import { lowPowerOf } from "./dynamics.js"

/** A Gaussian step needs it for the whole variance equation. The second step takes only its scale from the first. */
const needsFourthMoment = ({ method, likelihood, model, parameters }: Estimate, name: string): boolean => {
  const variance = VarianceModel.of(model)
  const index = variance.names.indexOf(name)
  const { needFourthMoment } = methodOf({ method })
  // Where σ cannot be rescaled, the noise of the scale moves every coefficient.
  const movesAll = model.targetVariance || (needFourthMoment === "scale" && !isClosedUnderScale(model))
  if (isGaussian(likelihood) || needFourthMoment === "all" || movesAll) return index >= 0
  // A coefficient of 0 stays 0 under any scale, but its neighbours do not.
  const nearby = variance.join(parameters).map((value) => value || 0.01)
  return needFourthMoment === "scale" && index >= 0 && VarianceModel.scaleDirection(variance, nearby)[index] !== 0
}

export function* inferenceWarnings(
  estimate: Estimate,
  facts: { readonly gain: Efficiency; readonly covariance: Covariance.Covariance }
): Warnings {
  const { likelihood, parameters, first, last } = estimate
  const { gain, covariance } = facts
  // Hill's estimate is noisy and reads low on thin tails, so it counts only beside a kurtosis above 5.
  const tail = gain.gaussianA > 1 ? tailIndex(first.residuals) : null
  if (tail && tail.estimate < 4) {
    const invalid = covariance.names.filter((name) => needsFourthMoment(estimate, name))
    const doubted = lowPowerOf(estimate) === undefined ? invalid : [...invalid, "mu"]
    const valid = covariance.names.filter((name) => !doubted.includes(name))
    const affected = isGaussian(likelihood) ? invalid : [...invalid, "eta"]
    yield warning(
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
    (name) => Covariance.standardError(covariance, name) === null && !last.convergence.boundary.includes(name)
  )
  if (unexplained.length > 0 && !hasNoNews(parameters)) {
    yield warning(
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
