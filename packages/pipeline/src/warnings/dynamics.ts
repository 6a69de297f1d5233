/** What the estimated dynamics give reason to doubt. */

import type { Qmle } from "@effect-garch/estimators/Qmle"
import { bindingKinds, bindingRules, gaussianBehind, hasNoNews } from "@effect-garch/estimators/stepFacts"
import { growthRate } from "@effect-garch/garch-model/growthRate"
import type { Stationarity } from "@effect-garch/garch-model/Stationarity"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import { efficiency } from "@effect-garch/inference/Efficiency"
import { mention } from "@effect-garch/support/mention"
import { meanSquareOf } from "@effect-garch/support/vectors"
import type { Estimate } from "../estimate.js"
import { isUnscaled } from "../unscaled.js"
import type { Warning } from "../Warning.js"
import { listNames, round, warn } from "../wording.js"
import { aboutReturn } from "./citedReturns.js"
import { fixedInVariance, hasChosenPersistence } from "./restrictions.js"
import { findVarianceBreak, gainOverConstant, standardizedShocks } from "./varianceBreak.js"

/** Below this δ, |e|^δ has so sharp a cusp that every return makes a spike in the likelihood of the mean. */
const leastSmoothPower = 0.5

/** δ, if it is that low. A two-step fit takes its mean from the Gaussian step, whose δ can be far lower than its own. */
export const lowPowerOf = (estimate: Estimate): number | undefined => {
  const ofMean = isUnscaled(estimate) ? estimate.last : gaussianBehind(estimate.first)
  const delta = Math.min(estimate.parameters.delta ?? 2, ofMean.parameters.delta ?? 2)
  return delta < leastSmoothPower && estimate.model.mean !== "zero" ? delta : undefined
}

/** A likelihood ratio that independent returns seldom reach, whatever the law of the shocks. */
const clusteringThreshold = 4
/** Heavy tails raise that threshold, by up to this factor. */
const mostKurtosisFactor = 3

const kurtosisFactor = (gaussian: Qmle): number => Math.max(1, 2 * efficiency(gaussian, gaussian).gaussianA)

const howToLift = ({ model }: Estimate): string =>
  model.unrestricted
    ? "The bound was kept, because beyond it the likelihood keeps rising and has no maximum."
    : `To lift the bound, as other programs do, pass ${mention("unrestricted", true)}.`

/** The kinds of constraint that have a warning of their own. */
const withOwnWarning = ["persistence", "stability", "mean", "factor", "shift"]

/** Under shocks like the residuals but of unit variance, as forecasts assume them. */
const isExplosive = ({ parameters, residuals, regressors }: Estimate): boolean => {
  const size = Math.sqrt(meanSquareOf(residuals))
  const shocks = new Float64Array(residuals.length)
  for (let t = 0; t < shocks.length; t++) shocks[t] = residuals[t] / size
  return growthRate(parameters, { residuals: shocks, regressors }) >= 0
}

export const aboutDynamics = (
  estimate: Estimate,
  { persistence, longRunVariance }: Stationarity,
  found: Array<Warning>
): void => {
  const { parameters, first, last } = estimate
  const gaussian = gaussianBehind(first)
  const binding = bindingKinds(last)
  const capped = binding.includes("persistence")
  // Fixed values can fit worse than a constant variance however much the returns cluster.
  const fixed = fixedInVariance(estimate)
  const gain = fixed.length > 0 ? Number.POSITIVE_INFINITY : gainOverConstant(gaussian)
  const lacksNews = hasNoNews(parameters)
  if (lacksNews && !fixed.includes("alpha1")) {
    warn(
      found,
      "NoClustering",
      `${parameters.alpha.length > 0 ? "Alpha is 0" : "No shock moves the variance"}: the returns show no volatility clustering, so beta is not identified and has no standard error.`,
      "Take the variance as constant, or use a longer sample."
    )
  } else if (gain < clusteringThreshold * mostKurtosisFactor && gain < clusteringThreshold * kurtosisFactor(gaussian)) {
    warn(
      found,
      "NoClustering",
      "A constant variance fits about as well, so there is little evidence of volatility clustering and beta is barely identified.",
      "Do not rely on it, or use a longer sample."
    )
  }
  if (binding.includes("stability") && !lacksNews) {
    warn(
      found,
      { _tag: "StabilityBound", parameters: ["alpha1", "gamma1"] },
      "Alpha is held at the least value, for this gamma, at which the filter stays stable on new returns.",
      "The likelihood is higher beyond it, and neither has a standard error.",
      howToLift(estimate)
    )
  }
  if (binding.some((kind) => !withOwnWarning.includes(kind))) {
    warn(
      found,
      { _tag: "BoundaryEstimate", parameters: last.convergence.boundary },
      `The ${estimate.aggregation ? "second step" : "estimate"} lies on the edge of the allowed values for ${listNames(last.convergence.boundary, parameters)}.`,
      ...bindingRules(last).map((rule) => `The bound that binds is: ${rule}.`),
      "Standard errors do not hold there and are left out. The bootstrap gives a rough range; if a whole lag is 0, lower the order.",
      ...(binding.includes("memory") ? [howToLift(estimate)] : [])
    )
  }
  if (capped) {
    warn(
      found,
      { _tag: "PersistenceCapped", value: persistence },
      `Persistence is held at its cap of ${estimate.model.maxPersistence}, so alpha and beta have no standard errors.`,
      "Lift the cap to see what the data prefer."
    )
  }
  if (persistence >= 0.999 && !hasChosenPersistence(estimate, persistence)) {
    warn(
      found,
      { _tag: "NearIntegrated", value: persistence },
      longRunVariance === null && persistence > 1 - 1e-10
        ? `Persistence is ${persistence.toFixed(4)}, not below 1: there is no long-run variance, and forecasts keep rising.`
        : `Persistence is ${persistence.toFixed(4)}, almost 1: the half-life and the long-run variance are poorly determined.`,
      persistence > 1.1
        ? "So far above 1, the model does not describe these data: check them for errors and breaks."
        : "Trust short horizons only."
    )
  }
  const { unit } = first.series
  const levelRatio =
    Math.sqrt((longRunVariance ?? 0) / standardizedShocks(first, parameters.mu / unit).meanSquare) / unit
  // Under same-day regressors the level is that of periods with x = 0, and a change in the variance may be what they model.
  const hasColumns = parameters.factor !== undefined || parameters.shift !== undefined
  const hasLevel = persistence < 0.999 && !VarianceModel.of(estimate.model).equation.longMemory
  if (hasLevel && !(hasColumns && longRunVariance !== null) && (levelRatio > 2 || levelRatio < 0.5)) {
    warn(
      found,
      { _tag: "DoubtfulLongRun", ...(longRunVariance !== null && { value: levelRatio }) },
      longRunVariance === null
        ? "The model has no long-run variance under shocks with these tails, so forecasts drift to a level that the"
        : `The model's long-run volatility is ${round(levelRatio)} times the sample's, so forecasts drift to a level that the`,
      "data do not support. Trust short horizons only."
    )
  }
  if (persistence > 1 + 1e-10 && isExplosive(estimate)) {
    warn(
      found,
      "NotStrictlyStationary",
      "The fitted process is explosive (its Lyapunov exponent is not negative), which the standard errors assume it is not.",
      "Check the data for errors and breaks, or cap the persistence."
    )
  }
  const shift = persistence > 0.9 && !hasColumns ? findVarianceBreak(gaussian) : undefined
  if (shift) found.push(aboutReturn("VarianceBreak", shift.index, shift.ratio))
  const delta = lowPowerOf(estimate)
  if (delta !== undefined) {
    warn(
      found,
      { _tag: "LowPower", value: delta, parameters: ["mu", "delta"] },
      `Delta is only ${round(delta)}${delta === parameters.delta ? "" : " in the step that estimates the mean"}, so the likelihood has a spike at every return.`,
      "This may not be the highest, and the standard error of mu does not hold.",
      "Fix the power at 1 or 2, or use a longer sample."
    )
  }
  const gap = last.convergence.runnerUpGap
  if (gap !== null && gap < 2 && !lacksNews) {
    warn(
      found,
      { _tag: "SeveralMaxima", value: gap },
      `Quite different parameters fit almost as well (log-likelihood lower by ${round(gap)}), so the intervals are too narrow.`,
      "Use the bootstrap, a longer sample or lower orders."
    )
  }
}
