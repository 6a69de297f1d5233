/** Information criteria for rival models. Log-likelihoods compare only under one likelihood, so all get the same. */

import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import type { Model } from "@effect-garch/garch-model/Model"
import type { Sample } from "@effect-garch/garch-model/Observations"
import { InformationCriteria, informationCriteria } from "@effect-garch/inference/InformationCriteria"
import { oneOf } from "@effect-garch/support/options"
import * as Effect from "effect/Effect"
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

const score = (sample: Sample, settings: Settings, skipped: number): Effect.Effect<Score> =>
  Effect.match(estimateWith(sample, settings), {
    onFailure: ({ _tag, message }) => ({ logLikelihood: null, informationCriteria: null, error: { _tag, message } }),
    onSuccess: (estimate) => {
      const logLikelihood = estimate.logLikelihood - openingTerms(estimate, skipped)
      const criteria = informationCriteria(logLikelihood, parameterCount(estimate), sample.returns.length - skipped)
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
  return {
    likelihood: typeof likelihood === "string" ? likelihood : QuasiLikelihood.label(likelihood.spec),
    scores: yield* Effect.forEach(models, (model) => score(sample, { ...settings, model, likelihood }, skipped))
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
