import type * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { entries } from "@effect-garch/garch-model/Coefficients"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import type { Model } from "@effect-garch/garch-model/Model"
import { InvalidParameters, type Parameters } from "@effect-garch/garch-model/Parameters"
import { span } from "@effect-garch/support/span"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import { checkLikelihoods } from "./checkLikelihoods.js"
import { accept, betaProfileOf, checkModel, checkStart, toQmle } from "./internal/estimationStep.js"
import * as Problem from "./internal/problem/Problem.js"
import { search } from "./internal/search/search.js"
import type { SearchOptions } from "./Qmle.js"
import type { Series } from "./Series.js"

/** The likelihood of the second step, and where its search begins. */
export interface ScaledOptions extends SearchOptions {
  readonly likelihood: QuasiLikelihood.QuasiLikelihood
  /** The scale from `estimateScale`, or the true one if the law of the shocks is known (Theorems 1 and 2). */
  readonly eta: number
  /** Usually the first step's parameters. The mean is held at theirs. */
  readonly start: Parameters
}

/**
 * The second step: maximises Σ log f(eₜ/(η·σₜ)) − log(η·σₜ) with η fixed. The mean is held, because estimating it
 * under a non-Gaussian likelihood is inconsistent for skewed shocks.
 */
export const scaledQmle = Effect.fnUntraced(function* (series: Series, model: Model, options: ScaledOptions) {
  const { likelihood, eta, start, estimateOnly, local } = options
  yield* checkModel(series, model)
  yield* checkStart(model, start)
  yield* checkLikelihoods([likelihood])
  if (!(eta > 0 && Number.isFinite(eta))) return yield* new InvalidParameters({ reason: `eta is ${eta}, not above 0` })
  const given = entries(start).map(([name]) => name)
  const missing = MeanModel.of(model).names.filter((name) => !given.includes(name))
  if (missing.length > 0) {
    return yield* new InvalidParameters({ reason: `the start needs the mean that is held: ${missing.join(", ")}` })
  }
  const problem = Problem.make(series, model, { likelihood, eta, hold: start })
  const plan = {
    start: Problem.toTheta(problem, start),
    estimateOnly,
    local,
    earlier: betaProfileOf(options.earlier, problem)
  }
  const found = yield* Work.run(() => search(problem, plan))
  return yield* accept(toQmle(problem, found), found)
}, span("scaledQmle"))
