/** What gives reason to doubt the mean: autocorrelation that it leaves, its roots, its regressors and its premium. */

import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import { premiumOf } from "@effect-garch/garch-model/means/premium"
import { combination, isMeasured } from "@effect-garch/garch-model/sameDay"
import { meanRoots } from "@effect-garch/inference/meanRoots"
import { mention } from "@effect-garch/support/mention"
import { centred, meanOf, meanSquareOf } from "@effect-garch/support/vectors"
import type { Estimate } from "../estimate.js"
import { methodOf } from "../methods/registry.js"
import type { Warning } from "../Warning.js"
import { round, warn } from "../wording.js"

/** Returns this autocorrelated may be levels. */
const suspectAutocorrelation = 0.5
/** This much at lag 1 moves the variance of a long sum by a quarter. Liquid stocks seldom reach it. */
const materialAutocorrelation = 0.12
/** In standard errors. */
const clearAutocorrelation = 4

/** At lag 1. That of returns has no known error under clustering, and one crash can make it; that of residuals has. */
const autocorrelationOf = (residuals: Float64Array) => {
  const n = residuals.length
  const mean = meanOf(residuals)
  let squares = 0
  let products = 0
  let productSquares = 0
  let previous = 0
  for (let t = 0; t < n; t++) {
    const deviation = residuals[t] - mean
    const product = deviation * previous
    squares += deviation * deviation
    products += product
    productSquares += product * product
    previous = deviation
  }
  return { value: products / squares, score: products / Math.sqrt(productSquares) }
}

const aboutAutocorrelation = (
  { method, model, residuals, first }: Estimate,
  mean: MeanModel.MeanModel,
  found: Array<Warning>
): void => {
  const addLag = () =>
    methodOf({ method }).choosesFromData
      ? `a model other than ${model.variance} with ${mention("ar", 1)}`
      : mention("ar", 1)
  const ofReturns = first.series.autocorrelation
  if (mean.lags + mean.regressors.length === 0 && Math.abs(ofReturns) > suspectAutocorrelation) {
    warn(
      found,
      { _tag: "Autocorrelated", value: ofReturns },
      `Each value predicts the next (autocorrelation ${round(ofReturns)}), which the model's mean cannot capture.`,
      `Check that these are returns, not levels. For returns, use ${addLag()} so that the mean follows the last one.`
    )
    return
  }
  const { value, score } = autocorrelationOf(residuals)
  if (Math.abs(value) > materialAutocorrelation && Math.abs(score) > clearAutocorrelation) {
    warn(
      found,
      { _tag: "Autocorrelated", value },
      `Each residual predicts the next (autocorrelation ${round(value)}), so risk over several periods is misjudged.`,
      mean.lags === 0
        ? `Use ${addLag()} or ${mention("ma", 1)} for a mean that allows for it.`
        : `Give the mean more lags with ${mention("ar")} or ${mention("ma")}.`
    )
  }
}

/**
 * How near the unit circle the estimate of a unit root falls. An AR root is within 30/n in all but one sample in a
 * thousand (Dickey and Fuller). An MA root converges only as 1/√n here, since the first shock is taken as known.
 */
const unitRootReach = (side: "ar" | "ma", n: number): number =>
  Math.min(0.2, Math.max(0.002, side === "ar" ? 30 / n : 3 / Math.sqrt(n)))

/** A pair of roots that adds less than this to the log-likelihood can be found in white noise. */
const chanceGain = 20

const unitRootCause = {
  ar: `Check that these are returns, not levels, or lower ${mention("ar")}.`,
  ma: `Check that the returns were not differenced once too often, or lower ${mention("ma")}.`
}

const aboutRoots = (
  { parameters, residuals }: Estimate,
  { names, p, q }: MeanModel.MeanModel,
  found: Array<Warning>
): void => {
  const n = residuals.length
  const { largest, separation } = meanRoots(parameters)
  const cancels = p > 0 && q > 0 && (n * separation ** 2) / 2 < chanceGain
  if (cancels) {
    warn(
      found,
      { _tag: "CancellingRoots", value: separation, parameters: names.filter((name) => /^(ar|ma)\d/.test(name)) },
      "An AR root and an MA root nearly cancel, so quite different values of ar and ma fit about as well, and their",
      `standard errors and p-values do not hold. Lower both ${mention("ar")} and ${mention("ma")} by one.`
    )
  }
  const sides = (["ar", "ma"] as const).filter((side) => 1 - largest[side] < unitRootReach(side, n))
  if (sides.length > 0) {
    const value = Math.max(...sides.map((side) => largest[side]))
    warn(
      found,
      { _tag: "UnitRoot", value, parameters: names.filter((name) => sides.some((side) => name.startsWith(side))) },
      `A root of ${sides.join(" and one of ")} is on or near the unit circle (its inverse has size ${value.toFixed(4)}), so the mean's`,
      "standard errors and long forecasts are unreliable.",
      sides.length === 1 && !cancels ? unitRootCause[sides[0]] : `Lower both ${mention("ar")} and ${mention("ma")}.`
    )
  }
}

/** What is known the period before seldom explains this share of a return's variance. */
const leastExplained = 0.01

const aboutSlopes = (
  { model, parameters, sameDayRegressors = {}, residuals, volatilities }: Estimate,
  found: Array<Warning>
): void => {
  const { meanRegressor: all = [] } = model
  const names = all.filter((name) => isMeasured(sameDayRegressors[name]))
  if (names.length === 0) return
  const slopes = names.map((name) => parameters.slope?.[all.indexOf(name)] ?? 0)
  const columns = names.map((name) => sameDayRegressors[name])
  const explained = meanSquareOf(centred(residuals.map((_, t) => combination(slopes, columns, 0, t))))
  const share = explained / (explained + meanSquareOf(residuals.map((residual, t) => residual * volatilities[t])))
  if (share < leastExplained) return
  warn(
    found,
    { _tag: "SpecificVolatility", value: share },
    `The same period's ${names.map((name) => JSON.stringify(name)).join(" and ")} ${names.length > 1 ? "explain" : "explains"} ${round(100 * share)}% of the variance, and the volatility is only that of the rest: the specific volatility.`,
    "Unless the regressors are known in advance, as a market's return is not, a value at risk from it is too low.",
    "For the whole risk, fit without them."
  )
}

/** By how many volatilities the mean may move when the volatility doubles. A market's premium is far smaller. */
const largestResponse = 2

const aboutPremium = (
  { parameters: { inMean, premium = 0 }, volatilities, lacksSecondStep }: Estimate,
  found: Array<Warning>
): void => {
  if (inMean === undefined) return
  if (lacksSecondStep) {
    warn(
      found,
      { _tag: "UnstablePremium", parameters: ["premium"] },
      "This is the Gaussian fit alone. Under the second step's variance, a premium of this size would give quite another mean than the one that was fitted.",
      `Use a longer sample, or leave out ${mention("inMean")}.`
    )
  }
  const [premiumAt, variance] = [premiumOf(inMean, premium), meanSquareOf(volatilities)]
  const response = Math.abs(premiumAt(4 * variance) - premiumAt(variance)) / Math.sqrt(variance)
  if (response > largestResponse) {
    warn(
      found,
      { _tag: "UnstablePremium", value: response, parameters: ["mu", "premium"] },
      `The premium is so large that twice the volatility would move the mean by ${round(response)} volatilities.`,
      "That happens when the volatility moves too little to tell the premium from mu. Do not rely on either, or on forecasts of the mean."
    )
  }
}

export const aboutMean = (estimate: Estimate, found: Array<Warning>): void => {
  const mean = MeanModel.of(estimate.model)
  aboutAutocorrelation(estimate, mean, found)
  if (mean.lags > 0) aboutRoots(estimate, mean, found)
  if (mean.regressors.length > 0) aboutSlopes(estimate, found)
  if (mean.usesVariance) aboutPremium(estimate, found)
}
