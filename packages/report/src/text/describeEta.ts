/** The sentences on η, and on the bias that it removes. */

import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { estimate } from "@effect-garch/pipeline/estimate"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { configOf, fittedRegressors, fittedReturns, withoutFactor } from "@effect-garch/pipeline/fittedSample"
import { methodOf } from "@effect-garch/pipeline/methods/registry"
import { isUnscaled } from "@effect-garch/pipeline/unscaled"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Record from "effect/Record"
import * as Text from "./Text.js"

/** The warnings that call the standard error of η invalid, each with its reason. */
const invalidating: Readonly<Record<string, string | undefined>> = {
  HeavyTails: "the tails are too heavy",
  NotStrictlyStationary: "the process is explosive",
  SeveralMaxima: "the likelihood has several maxima"
}

/** Why the test of η = 1 does not hold for a fit, if it does not. */
export const whyEtaIsUntested = ({ warnings }: FitResult): string | undefined =>
  warnings.map(({ _tag }) => invalidating[_tag]).find((reason) => reason !== undefined)

const describeTest = (result: FitResult): string => {
  const { eta, etaTest, likelihood } = result
  const value = Text.significant(etaTest?.eta ?? eta.estimate)
  if (etaTest === null || etaTest.likelihoodChosen) return `${value}.`
  const reason = whyEtaIsUntested(result)
  if (reason !== undefined) return `${value}. There is no valid test of eta = 1: ${reason}.`
  const subject = isUnscaled(result) ? "this fit" : `an unscaled ${QuasiLikelihood.label(likelihood)} fit`
  const verdict = etaTest.pValue < 0.05 ? `${subject} is biased` : `no sign that ${subject} is biased`
  return `${value} (std. error ${Text.significant(etaTest.standardError, 2)}). Test of eta = 1: p-value ${Text.pValue(etaTest.pValue)}, so ${verdict}.`
}

/** The t fit is made on at most this many of the latest returns, so that a summary stays quick. */
const longestComparison = 100_000

/**
 * The fit that other packages run: Student's t with its degrees of freedom estimated. Its bias cannot be read from η
 * under the likelihood in use, since the estimated shape moves the scale too, so that fit is made here.
 */
const describeStudentFit = (result: FitResult): string | undefined => {
  const { model, volatilities } = result
  const own = volatilities.subarray(-longestComparison)
  const sample = {
    returns: fittedReturns(result, longestComparison),
    regressors: {
      ...fittedRegressors(result, longestComparison),
      ...Record.map(result.sameDayRegressors ?? {}, (values) => values.subarray(-longestComparison))
    }
  }
  const fitted = Effect.runSync(Effect.option(estimate(sample, { ...configOf(model), method: "mle", likelihood: "t" })))
  if (Option.isNone(fitted)) return undefined
  const { likelihood, volatilities: theirs } = fitted.value
  const bias = own.reduce((sum, volatility, t) => sum + (theirs[t] / volatility) ** 2, 0) / own.length - 1
  const period = own.length < volatilities.length ? ` on the last ${Text.count(own.length)} returns` : ""
  const effect =
    Math.abs(bias) < 0.0005
      ? "gives the same variance on average"
      : `puts the variance ${Text.percent(Math.abs(bias))} too ${bias > 0 ? "high" : "low"}`
  return `Against this fit, an ordinary t fit${period} (degrees of freedom estimated at ${Text.significant(likelihood.spec.shape, 3)}) ${effect}.`
}

/** η with its test, where that holds, and what an ordinary t fit makes of the same returns. */
export const describeEta = (result: FitResult): string | undefined => {
  if (methodOf(result).hasPrior || (result.etaTest === null && result.eta.estimate === 1)) return undefined
  const comparison = isUnscaled(result) ? undefined : describeStudentFit(withoutFactor(result))
  return comparison === undefined ? describeTest(result) : `${describeTest(result)} ${comparison}`
}
