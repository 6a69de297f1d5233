/** Information criteria for rival models. Log-likelihoods compare only under one likelihood, so all get the same. */

import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import type { Model } from "@effect-garch/garch-model/Model"
import type { Sample } from "@effect-garch/garch-model/Observations"
import { isClosedUnderScale } from "@effect-garch/garch-model/restrictions"
import { InformationCriteria, informationCriteria } from "@effect-garch/inference/InformationCriteria"
import { oneOf } from "@effect-garch/support/options"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Schema from "effect/Schema"
import { type Estimate, estimateAfresh, estimateWith } from "../estimate.js"
import { InvalidConfig } from "../FitConfig.js"
import { parameterCount } from "../infer.js"
import type { Settings } from "../Settings.js"

export const Criterion = oneOf("bic", "aic", "hqic")

/** How one model fared. */
export const Score = Schema.Struct({
  logLikelihood: Schema.NullOr(Schema.Finite),
  informationCriteria: Schema.NullOr(InformationCriteria),
  /** Why it could not be fitted. */
  error: Schema.NullOr(Schema.Struct({ _tag: Schema.String, message: Schema.String }))
})
export type Score = typeof Score.Type

/** What the first `count` returns add to the log-likelihood. */
const openingTerms = ({ likelihood, eta, residuals, volatilities }: Estimate, count: number): number =>
  residuals
    .subarray(0, count)
    .reduce((sum, z, t) => sum + likelihood.logDensity(z / eta) - Math.log(eta * volatilities[t]), 0)

const score = (outcome: Either.Either<Estimate, NonNullable<Score["error"]>>, skipped: number): Score =>
  Either.match(outcome, {
    onLeft: ({ _tag, message }) => ({ logLikelihood: null, informationCriteria: null, error: { _tag, message } }),
    onRight: (estimate) => {
      const logLikelihood = estimate.logLikelihood - openingTerms(estimate, skipped)
      const criteria = informationCriteria(logLikelihood, parameterCount(estimate), estimate.residuals.length - skipped)
      return { logLikelihood, informationCriteria: criteria, error: null }
    }
  })

/**
 * Scores each of `models`, and fails only if `base` cannot be fitted. `auto` chooses its likelihood for `base` and
 * keeps it. So does `mixture`, whose own objective is no density. A shape that is estimated stays free, and is counted.
 * Each AR lag has one residual of 0 for nothing, so rivals that differ in them are scored on the returns after the longest.
 */
export const scoreModels = Effect.fnUntraced(function* (
  sample: Sample,
  settings: Settings,
  base: Model,
  models: ReadonlyArray<Model>
) {
  const choice = settings.likelihood === "mixture" ? "auto" : settings.likelihood
  const fitted = yield* estimateAfresh(sample, { ...settings, model: base, likelihood: choice })
  const likelihood = choice === "auto" ? fitted.likelihood : choice
  if (typeof likelihood === "object" && QuasiLikelihood.isMixture(likelihood)) {
    return yield* new InvalidConfig({ option: "likelihood", reason: "cannot be a mixture here, which is no density" })
  }
  const lags = models.map((model) => MeanModel.of(model).p)
  const skipped = new Set(lags).size > 1 ? Math.max(...lags) : 0
  // A model that cannot choose its scale takes the base's η. Its own would make up for a volatility of the wrong size.
  const etaFor = (model: Model) => (isClosedUnderScale(model) ? settings.eta : fitted.eta)
  const fitEach = (shared: Pick<Settings, "method" | "likelihood">) =>
    Effect.forEach(models, (model) =>
      Effect.either(estimateWith(sample, { ...settings, ...shared, model, eta: etaFor(model) }))
    )
  const asked = fitted.lacksSecondStep ? undefined : yield* fitEach({ method: settings.method, likelihood })
  // If one model has only its Gaussian step, that is the one likelihood that all of them have.
  const isComplete = asked && !asked.some((outcome) => Either.isRight(outcome) && outcome.right.lacksSecondStep)
  const used = isComplete ? likelihood : QuasiLikelihood.gaussian
  const outcomes = isComplete ? asked : yield* fitEach({ method: "gaussian", likelihood: used })
  return {
    likelihood: typeof used === "string" ? used : QuasiLikelihood.label(used.spec),
    scores: outcomes.map((outcome) => score(outcome, skipped))
  }
})

/** Best first, and those that failed last. Ties keep their order. */
export const ranked = <Candidate extends Score>(
  candidates: ReadonlyArray<Candidate>,
  criterion: typeof Criterion.Type
): Array<Candidate> => {
  const value = ({ informationCriteria }: Score) => informationCriteria?.[criterion] ?? Number.MAX_VALUE
  return candidates.toSorted((a, b) => value(a) - value(b))
}
