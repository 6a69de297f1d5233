/**
 * Inference on a factor or a shift that rests on few periods. Their scores sum to 0 at the estimate, so the sandwich sees
 * too little noise, and for a single day none. The likelihood ratio takes the shocks' spread from all periods instead.
 */
import { profileLikelihood } from "@effect-garch/estimators/profileLikelihood"
import type { Qmle } from "@effect-garch/estimators/Qmle"
import { tiedCoefficients } from "@effect-garch/estimators/stepFacts"
import * as Coefficients from "@effect-garch/garch-model/Coefficients"
import * as Coefficient from "@effect-garch/inference/Coefficient"
import * as Covariance from "@effect-garch/inference/Covariance"
import { profileInterval, ratioScale } from "@effect-garch/inference/profileInterval"
import { normalCdf, normalQuantile } from "@effect-garch/support/special"
import type { Work } from "@effect-garch/support/Work"
import type { Estimate } from "./estimate.js"
import type { FitResult } from "./FitResult.js"
import { methodOf } from "./methods/registry.js"
import { periodsBehind } from "./sameDay.js"

/** From this many periods on, the sandwich holds. */
const enoughPeriods = 100
/** A penalised fit has no likelihood ratio, and its Hessian holds from this many periods on. */
const enoughUnderPrior = 5

type Rare = ReturnType<typeof periodsBehind>[number]
type Verdicts = ReadonlyMap<string, Omit<Coefficient.Coefficient, "estimate">>

/** What makes the likelihood ratio χ², with Bartlett's correction for a variance that is measured on so few periods. */
const scaleFor = (step: Qmle, { periods }: Rare): number => ratioScale(step) * (1 + 1 / (3 * periods))

/** The p-value against no effect. */
export function* likelihoodRatioTest(step: Qmle, rare: Rare): Work<number | null> {
  const profile = profileLikelihood(step, rare.coefficient)
  const { deviance } = yield* profile.at(0, profile.estimate, true)
  return Number.isFinite(deviance) ? 2 * normalCdf(-Math.sqrt(Math.max(0, deviance) / scaleFor(step, rare))) : null
}

/** The standard error is the one that gives a Wald interval of the same width. */
function* byLikelihoodRatio(step: Qmle, rare: ReadonlyArray<Rare>, confidence: number): Work<Verdicts> {
  const verdicts = new Map<string, Omit<Coefficient.Coefficient, "estimate">>()
  for (const each of rare) {
    const interval = yield* profileInterval(step, each.coefficient, { confidence, cutScale: scaleFor(step, each) })
    verdicts.set(each.coefficient, {
      standardError: interval && (interval[1] - interval[0]) / (2 * normalQuantile((1 + confidence) / 2)),
      interval,
      pValue: yield* likelihoodRatioTest(step, each)
    })
  }
  return verdicts
}

const withVerdicts = (form: Coefficient.UsualForm, verdicts: Verdicts): Coefficient.UsualForm => ({
  ...form,
  ...Coefficients.map<Coefficient.Coefficient, Coefficient.Coefficient>(form, (own, name) => ({
    ...own,
    ...verdicts.get(name)
  }))
})

/** The covariance with those standard errors, and the correlations that it had. */
const rescaled = (covariance: Covariance.Covariance, verdicts: Verdicts): Covariance.Covariance => {
  const factor = (name: string): number =>
    verdicts.has(name)
      ? (verdicts.get(name)?.standardError ?? Number.NaN) / (Covariance.standardError(covariance, name) || Number.NaN)
      : 1
  return Covariance.transform(
    covariance,
    Object.fromEntries(covariance.names.map((name) => [name, { [name]: factor(name) }]))
  )
}

/** A fit with that inference in place of the usual, unless another kind of covariance was asked for. */
export function* withRareEvents(result: FitResult, estimate: Estimate): Work<FitResult> {
  const { hasPrior, defaults } = methodOf(estimate)
  const { first, last } = estimate
  const rare = periodsBehind(estimate).filter(
    ({ coefficient, periods }) =>
      periods < (hasPrior ? enoughUnderPrior : enoughPeriods) &&
      !tiedCoefficients(last).some(({ name }) => name === coefficient)
  )
  if (rare.length === 0 || result.covariance.kind !== defaults.covariance) return result
  const { confidence, firstStep } = result
  const none = { standardError: null, interval: null, pValue: null }
  const verdicts = hasPrior
    ? new Map(rare.map(({ coefficient }) => [coefficient, none]))
    : yield* byLikelihoodRatio(last, rare, confidence)
  const ofFirst = first === last ? verdicts : yield* byLikelihoodRatio(first, rare, confidence)
  const covariance = { ...result.covariance, ...rescaled(result.covariance, verdicts) }
  const parameters = withVerdicts(result.parameters, verdicts)
  const { shift } = Coefficient.scaleForm(estimate.parameters, covariance, { confidence })
  return {
    ...result,
    parameters,
    scaleForm: {
      ...result.scaleForm,
      ...(parameters.factor && { factor: parameters.factor }),
      ...(shift && { shift })
    },
    firstStep: { ...firstStep, parameters: withVerdicts(firstStep.parameters, ofFirst) },
    covariance
  }
}
