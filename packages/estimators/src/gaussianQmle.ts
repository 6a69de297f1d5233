import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import type { Model } from "@effect-garch/garch-model/Model"
import { span } from "@effect-garch/support/span"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import { accept, betaProfileOf, checkModel, checkStart, toQmle } from "./internal/estimationStep.js"
import * as Problem from "./internal/problem/Problem.js"
import { search } from "./internal/search/search.js"
import { searchWithMean } from "./internal/search/searchArma.js"
import type { SearchOptions } from "./Qmle.js"
import type { Series } from "./Series.js"

/**
 * The first step: Gaussian quasi maximum likelihood, which is consistent whatever the law of the shocks. The
 * mean is estimated with the rest.
 */
export const gaussianQmle = Effect.fnUntraced(function* (
  series: Series,
  model: Model,
  options: Partial<SearchOptions> = {}
) {
  yield* checkModel(series, model)
  yield* checkStart(model, options.start)
  const problem = Problem.make(series, model, { likelihood: QuasiLikelihood.gaussian, eta: 1 })
  const start = options.start && Problem.toTheta(problem, options.start)
  const { estimateOnly, local } = options
  const earlier = betaProfileOf(options.earlier, problem)
  const found = yield* Work.run(() =>
    (start && local ? search : searchWithMean)(problem, { start, estimateOnly, local, earlier })
  )
  return yield* accept(toQmle(problem, found), found)
}, span("gaussianQmle"))
