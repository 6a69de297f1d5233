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
import { mention } from "@effect-garch/support/mention"
import { step } from "@effect-garch/support/span"
import type * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import type * as Types from "effect/Types"
import type { Estimate } from "./estimate.js"
import * as Factors from "./Factors.js"
import type { FitResult } from "./FitResult.js"
import { formatFor } from "./formatVersion.js"
import { isSearch } from "./likelihoodInput.js"
import { methodOf } from "./methods/registry.js"
import { scaleOf } from "./methods/twoStep.js"
import { withRareEvents } from "./rareEvents.js"
import type { Settings } from "./Settings.js"
import { isUnscaled, stationarityOf } from "./unscaled.js"
import type { Warning } from "./Warning.js"
import { estimateWarnings } from "./warnings/estimateWarnings.js"
import { aboutInference, aboutUnscaled } from "./warnings/inference.js"
import { fixedInVariance } from "./warnings/restrictions.js"

/** The names of the numbers that were estimated, or follow from those. η is not one of them: it only moves the scale. */
export const estimatedNames = ({ model, last }: Estimate): Array<string> => {
  const names = MeanModel.of(model).names.concat(VarianceModel.of(model).names)
  for (const [name] of estimatedShapes(last)) names.push(name)
  const ties = tiedCoefficients(last)
  return ties.length === 0 ? names : names.filter((name) => !ties.some((tie) => tie.isFixed && tie.name === name))
}

/** What the information criteria charge for. A targeted ω follows from the sample's variance, which is an estimate too. */
export const parameterCount = (estimate: Estimate, names = estimatedNames(estimate)): number =>
  names.length -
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

/** Under Wald's intervals, the warning on a short sample offers the others. */
const offerProfile = (warning: Warning): Warning =>
  warning._tag === "ShortSample"
    ? {
        ...warning,
        message: `${warning.message} For intervals that hold better, pass ${mention("interval", "profile")}.`
      }
    : warning

/** The parts of a result that only some models have. */
const addOptionalParts = (result: Types.Mutable<FitResult>, estimate: Estimate, settings: Settings): void => {
  const { prior, regressors, sameDayRegressors, regressorFactors, first } = estimate
  if (prior) result.prior = prior
  // The shared model's lists of names are frozen.
  if (regressors || sameDayRegressors) result.model = structuredClone(result.model)
  if (regressors) result.regressors = regressors
  if (sameDayRegressors) result.sameDayRegressors = sameDayRegressors
  if (regressorFactors) result.regressorFactors = regressorFactors
  const skipped = MeanModel.of(estimate.model).p
  const { standardized, unit } = first.series
  if (skipped > 0) result.firstReturns = Array.from(standardized.subarray(0, skipped), (value) => value * unit)
  if (settings.hasFactors) Object.assign(result, Factors.pick(estimate))
}

/** `foundEta` is the η of a method that did not estimate it. */
const resultOf = (estimate: Estimate, settings: Settings, foundEta: number | undefined): FitResult => {
  const { method, model, likelihood, parameters, logLikelihood, residuals, first, last } = estimate
  const { confidence } = settings
  const { hasPrior, combine } = methodOf(estimate)
  const covariance = covariances(estimate, settings)

  const scaled = { likelihood, eta: foundEta ?? last.eta }
  const gain = efficiency(first, scaled)
  const sampleError =
    foundEta === undefined
      ? Covariance.standardError(covariance.final, "eta")
      : EtaTest.standardError(first, scaled, gain)
  const etaTest = hasPrior ? null : EtaTest.fromEstimate(likelihood, { eta: scaled.eta, sampleError, first })
  if (etaTest && isSearch(settings.likelihood)) Object.assign(etaTest, { likelihoodChosen: true })
  // The interval and the p-value are the test's.
  const isTested = foundEta === undefined && etaTest !== null
  const eta = Coefficient.make(last.eta, isTested ? etaTest.standardError : null, confidence, 1)
  if (isTested) Object.assign(eta, { standardError: sampleError })

  const names = estimatedNames(estimate)
  const reported = { kind: settings.covariance, names, matrix: Covariance.select(covariance.final, names).matrix }
  const shapes = estimatedShapes(last).map(([name, value]) =>
    Coefficient.make(value, Covariance.standardError(covariance.final, name), confidence)
  )
  const stationarity = stationarityOf(estimate, parameters)
  const warnings = estimateWarnings(estimate, stationarity)
  if (!hasPrior) aboutInference(estimate, { gain, covariance: reported }, warnings)
  if (isUnscaled(estimate)) aboutUnscaled(estimate, etaTest, warnings)

  const data = { n: residuals.length, column: null, kind: null, firstDate: null, lastDate: null }
  const firstStep = {
    likelihood: { ...first.likelihood.spec },
    parameters: Coefficient.usualForm(first.parameters, covariance.first, { confidence, prefix: covariance.prefix }),
    logLikelihood: first.logLikelihood - (settings.hasFactors ? Factors.logJacobian(estimate) : 0),
    convergence: first.convergence
  }
  const result: Types.Mutable<FitResult> = {
    formatVersion: formatFor(model, first.likelihood.spec, likelihood.spec),
    data,
    method,
    // The estimate shares its model and its likelihoods with other fits.
    model: { ...model },
    likelihood: { ...likelihood.spec },
    parameters: Coefficient.usualForm(parameters, covariance.final, { confidence }),
    scaleForm: Coefficient.scaleForm(parameters, covariance.final, { confidence, fixed: fixedInVariance(estimate) }),
    eta,
    shape: shapes[0] ?? null,
    logLikelihood,
    informationCriteria: informationCriteria(
      isMixture(likelihood) || hasPrior ? Number.NaN : logLikelihood,
      parameterCount(estimate, names),
      residuals.length
    ),
    efficiency: gain,
    aggregationWeight: estimate.aggregation?.weight ?? null,
    etaTest,
    stationarity,
    firstStep,
    confidence,
    covariance: reported,
    convergence: last.convergence,
    warnings: hasPrior || combine || settings.interval === "profile" ? warnings : warnings.map(offerProfile),
    presample: estimate.presample,
    state: estimate.state,
    volatilities: estimate.volatilities,
    residuals
  }
  if (shapes.length > 1) result.skew = shapes[1]
  addOptionalParts(result, estimate, settings)
  return result
}

function* inferWith(estimate: Estimate, settings: Settings, foundEta?: number): Work.Work<FitResult> {
  const plain = resultOf(estimate, settings, foundEta)
  const result = estimate.sameDayRegressors ? yield* withRareEvents(plain, estimate) : plain
  return methodOf(estimate).hasPrior ? withoutPValues(result) : result
}

export const infer = (
  estimate: Estimate,
  settings: Settings
): Effect.Effect<FitResult, Effect.Effect.Error<ReturnType<typeof scaleOf>>> => {
  // Efficiency and the test of η = 1 need the estimate of η, which not every method has made.
  const hasEta = (methodOf(estimate).estimatesEta && settings.eta === undefined) || isGaussian(estimate.likelihood)
  return hasEta
    ? step("inference", () => inferWith(estimate, settings))
    : Effect.flatMap(scaleOf(estimate.first, estimate.likelihood), (eta) =>
        step("inference", () => inferWith(estimate, settings, eta))
      )
}
