/** From point estimates to a `FitResult`: standard errors, efficiency, criteria and warnings. */

import { isGaussian } from "@effect-garch/distributions/families/registry"
import { isMixture } from "@effect-garch/distributions/QuasiLikelihood"
import { estimatedShapes, tiedCoefficients } from "@effect-garch/estimators/stepFacts"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import { aggregateCovariance } from "@effect-garch/inference/aggregate"
import * as Coefficient from "@effect-garch/inference/Coefficient"
import * as Covariance from "@effect-garch/inference/Covariance"
import { efficiency } from "@effect-garch/inference/Efficiency"
import * as EtaTest from "@effect-garch/inference/EtaTest"
import { informationCriteria } from "@effect-garch/inference/InformationCriteria"
import { span } from "@effect-garch/support/span"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import * as Struct from "effect/Struct"
import type { Estimate } from "./estimate.js"
import * as Factors from "./Factors.js"
import type { FitResult } from "./FitResult.js"
import { formatFor } from "./formatVersion.js"
import { isSearch } from "./likelihoodInput.js"
import { methodOf } from "./methods/registry.js"
import { scaleOf } from "./methods/twoStep.js"
import { withRareEvents } from "./rareEvents.js"
import type { Settings } from "./Settings.js"
import { stationarityOf } from "./unscaled.js"
import { estimateWarnings } from "./warnings/estimateWarnings.js"
import { aboutUnscaled, inferenceWarnings } from "./warnings/inference.js"
import { fixedInVariance } from "./warnings/restrictions.js"

/** The names of the numbers that were estimated, or follow from those. η is not one of them: it only moves the scale. */
export const estimatedNames = ({ model, last }: Estimate): Array<string> =>
  [
    ...MeanModel.of(model).names,
    ...VarianceModel.of(model).names,
    ...estimatedShapes(last).map(([name]) => name)
  ].filter((name) => !tiedCoefficients(last).some((tie) => tie.isFixed && tie.name === name))

/** What the information criteria charge for. A targeted ω follows from the sample's variance, which is an estimate too. */
export const parameterCount = (estimate: Estimate): number =>
  estimatedNames(estimate).length -
  tiedCoefficients(estimate.last).filter(({ isFixed }) => !isFixed).length +
  Number(estimate.model.targetVariance === true) +
  Factors.degreesOfFreedom(estimate)

const covariances = (estimate: Estimate, { covariance: kind, eta }: Settings) => {
  const { first, last, aggregation } = estimate
  if (!methodOf(estimate).estimatesEta) {
    const final = Covariance.oneStep(last, kind)
    return { final, first: first === last ? final : Covariance.oneStep(first, kind), prefix: "" }
  }
  const joint = Covariance.twoStep(
    { first, second: last, knownEta: eta !== undefined },
    kind === "theory" ? kind : "sandwich"
  )
  const final = aggregation ? aggregateCovariance(joint, aggregation.weight) : joint
  return kind === "theory"
    ? { final, first: Covariance.oneStep(first, kind), prefix: "" }
    : { final, first: joint, prefix: "first." }
}

/** A prior keeps every weight above 0, so its distance from 0 is no evidence. A factor and a shift have no prior. */
const withoutPValues = (result: FitResult): FitResult => {
  const strip = <Form extends object>(form: Form): Form => {
    const one = (coefficient: Coefficient.Coefficient) => ({ ...coefficient, pValue: null })
    return Object.fromEntries(
      Object.entries(form).map(([key, value]) => [
        key,
        key === "factor" || key === "shift" ? value : Array.isArray(value) ? value.map(one) : one(value)
      ])
    ) as Form
  }
  const parameters = strip(result.parameters)
  return { ...result, parameters, scaleForm: strip(result.scaleForm), firstStep: { ...result.firstStep, parameters } }
}

export const infer = Effect.fnUntraced(function* (estimate: Estimate, settings: Settings) {
  const { method, model, likelihood, parameters, logLikelihood, residuals, first, last } = estimate
  const { confidence } = settings
  const { estimatesEta, hasPrior } = methodOf(estimate)
  const covariance = covariances(estimate, settings)
  const errorOf = (name: string): number | null => Covariance.standardError(covariance.final, name)

  // Efficiency and the test of η = 1 need the estimate of η, which not every method has made.
  const hasEta = (estimatesEta && settings.eta === undefined) || isGaussian(likelihood)
  const eta = hasEta ? last.eta : yield* scaleOf(first, likelihood)
  const gain = efficiency(first, { likelihood, eta })
  const etaError = hasEta ? errorOf("eta") : EtaTest.standardError(first, { likelihood, eta }, gain)
  const tested = hasPrior ? null : EtaTest.fromEstimate(likelihood, { eta, sampleError: etaError, first })
  const etaTest = tested && isSearch(settings.likelihood) ? { ...tested, likelihoodChosen: true as const } : tested

  const names = estimatedNames(estimate)
  const skipped = MeanModel.of(model).p
  const reported = { kind: settings.covariance, ...Covariance.select(covariance.final, names) }
  const [shape = null, skew] = estimatedShapes(last).map(([name, value]) =>
    Coefficient.make(value, errorOf(name), confidence)
  )
  const stationarity = stationarityOf(estimate, parameters)
  const result: FitResult = {
    formatVersion: formatFor(model, [likelihood.spec, first.likelihood.spec]),
    data: { n: residuals.length, column: null, kind: null, firstDate: null, lastDate: null },
    method,
    model,
    likelihood: likelihood.spec,
    parameters: Coefficient.usualForm(parameters, covariance.final, { confidence }),
    scaleForm: Coefficient.scaleForm(parameters, covariance.final, { confidence, fixed: fixedInVariance(estimate) }),
    // The interval and the p-value are the test's.
    eta:
      hasEta && etaTest
        ? { ...Coefficient.make(eta, etaTest.standardError, confidence, 1), standardError: etaError }
        : Coefficient.make(last.eta, null),
    shape,
    ...(skew && { skew }),
    logLikelihood,
    informationCriteria: informationCriteria(
      isMixture(likelihood) || hasPrior ? Number.NaN : logLikelihood,
      parameterCount(estimate),
      residuals.length
    ),
    efficiency: gain,
    aggregationWeight: estimate.aggregation?.weight ?? null,
    etaTest,
    ...(estimate.prior && { prior: estimate.prior }),
    stationarity,
    firstStep: {
      likelihood: first.likelihood.spec,
      parameters: Coefficient.usualForm(first.parameters, covariance.first, { confidence, prefix: covariance.prefix }),
      logLikelihood: first.logLikelihood - Factors.logJacobian(estimate),
      convergence: first.convergence
    },
    confidence,
    covariance: reported,
    convergence: last.convergence,
    warnings: [
      ...estimateWarnings(estimate, stationarity),
      ...(hasPrior ? [] : inferenceWarnings(estimate, { gain, covariance: reported })),
      ...aboutUnscaled(estimate, etaTest)
    ],
    presample: estimate.presample,
    state: estimate.state,
    ...(estimate.regressors && { regressors: estimate.regressors }),
    ...Struct.pick(estimate, "sameDayRegressors", "regressorFactors"),
    ...(skipped > 0 && {
      firstReturns: Array.from(first.series.standardized.subarray(0, skipped), (value) => value * first.series.unit)
    }),
    ...Factors.pick(estimate),
    volatilities: estimate.volatilities,
    residuals
  }
  const final = estimate.sameDayRegressors ? yield* Work.run(() => withRareEvents(result, estimate)) : result
  return hasPrior ? withoutPValues(final) : final
}, span("inference"))
