import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import type { Model } from "@effect-garch/garch-model/Model"
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import { span } from "@effect-garch/support/span"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import { checkLikelihoods } from "./checkLikelihoods.js"
import * as Problem from "./internal/Problem.js"
import { profile, type ShapeSearch, shapeSearches } from "./internal/profile.js"
import { accept, checkModel, checkStart, toQmle } from "./internal/step.js"
import type { Series } from "./Series.js"

/** The likelihood of a one-step fit, and where its search begins. */
export interface UnscaledOptions {
  /** A likelihood, or the name of a family whose shape is estimated too. */
  readonly likelihood: QuasiLikelihood | "student-t" | "generalized-gaussian"
  readonly start: Parameters
}

const resolve = (choice: UnscaledOptions["likelihood"]): [QuasiLikelihood, ShapeSearch | undefined] => {
  if (typeof choice !== "string") return [choice, undefined]
  const shapes = shapeSearches[choice]
  return [shapes.family(shapes.toShape(shapes.start)), shapes]
}

/**
 * What other packages do: maximises a non-Gaussian likelihood with η = 1, over the mean too. It is the MLE if the shocks
 * follow that likelihood. If they do not, it reports η²·ω and η²·α in place of ω and α, and skew biases its mean.
 */
export const unscaledQmle = Effect.fnUntraced(function* (series: Series, model: Model, options: UnscaledOptions) {
  const [likelihood, shapes] = resolve(options.likelihood)
  yield* checkModel(series, model)
  yield* checkStart(model, options.start)
  yield* checkLikelihoods([likelihood])
  const initial = Problem.make(series, model, { likelihood, eta: 1, hold: options.start })
  const { problem, found } = yield* Work.run(() => profile(initial, Problem.toTheta(initial, options.start), shapes))
  return yield* accept(toQmle(problem, found, shapes && { family: shapes.family }), found)
}, span("unscaledQmle"))
