import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { chooseLikelihood } from "@effect-garch/estimators/chooseLikelihood"
import { gaussianQmle } from "@effect-garch/estimators/gaussianQmle"
import * as Series from "@effect-garch/estimators/Series"
import { efficiency } from "@effect-garch/inference/Efficiency"
import * as Factors from "@effect-garch/pipeline/Factors"
import type { Settings } from "@effect-garch/pipeline/Settings"
import * as Effect from "effect/Effect"

export interface Gain {
  readonly likelihood: QuasiLikelihood.Spec
  /** How many times the data a Gaussian fit would need to be as precise about the dynamics. */
  readonly worth: number
}

const candidates = ({ pool, likelihood }: Settings) => {
  if (typeof likelihood === "string") return pool
  const name = QuasiLikelihood.label(likelihood.spec)
  return [...pool.filter(({ spec }) => QuasiLikelihood.label(spec) !== name), likelihood]
}

/** The pool and any likelihood that was fixed, best first, on the Gaussian residuals. Empty if none has a scale. */
export const rankLikelihoods = (sample: Factors.Timed, settings: Settings): Effect.Effect<ReadonlyArray<Gain>> =>
  Effect.gen(function* () {
    const { returns, regressors } = (yield* Factors.learn(sample, settings)).adjusted
    const first = yield* gaussianQmle(yield* Series.make(returns, regressors), settings.model)
    const { ranking } = yield* chooseLikelihood(first.residuals, candidates(settings))
    const { gaussianA } = efficiency(first, { likelihood: QuasiLikelihood.gaussian, eta: 1 })
    return ranking
      .map(({ likelihood, A }) => ({ likelihood: likelihood.spec, worth: gaussianA / A }))
      .filter(({ worth }) => Number.isFinite(worth))
  }).pipe(Effect.orElseSucceed(() => []))
