import { familyNamed, type ShapedName } from "@effect-garch/distributions/families/registry"
import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import type { Model } from "@effect-garch/garch-model/Model"
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import { span } from "@effect-garch/support/span"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import { checkLikelihoods } from "./checkLikelihoods.js"
import { accept, checkModel, checkStart, toQmle } from "./internal/estimationStep.js"
import { hasCusp } from "./internal/kernels/location.js"
import { memberAt } from "./internal/problem/Family.js"
import * as Problem from "./internal/problem/Problem.js"
import { refineMeanAtCusps } from "./internal/search/meanAtCusps.js"
import type { Found } from "./internal/search/search.js"
import { searchWithMean } from "./internal/search/searchArma.js"
import type { Series } from "./Series.js"

/** The likelihood of a one-step fit, and where its search begins. */
export interface UnscaledOptions {
  /** A likelihood, or the name of a family whose shapes are estimated too. */
  readonly likelihood: QuasiLikelihood | ShapedName
  readonly start: Parameters
}

const resolve = (choice: UnscaledOptions["likelihood"]): Pick<Problem.Problem, "likelihood" | "family"> => {
  if (typeof choice !== "string") return { likelihood: choice }
  const family = familyNamed(choice)
  const starts = family.shapes.map(({ start }) => start)
  return { likelihood: memberAt(family, starts), family }
}

function* maximize(problem: Problem.Problem, start: Parameters): Work.Work<Found> {
  const found = yield* searchWithMean(problem, { start: Problem.toTheta(problem, start) })
  const isRough = Problem.fitsMean(problem) && hasCusp(Problem.likelihoodAt(problem, found.theta))
  return isRough ? yield* refineMeanAtCusps(problem, found) : found
}

/**
 * What other packages do: maximises a non-Gaussian likelihood with η = 1, over the mean too. It is the MLE if the shocks
 * follow that likelihood. If they do not, it reports η²·ω and η²·α in place of ω and α, and skew biases its mean.
 */
export const unscaledQmle = Effect.fnUntraced(function* (series: Series, model: Model, options: UnscaledOptions) {
  const { likelihood, family } = resolve(options.likelihood)
  yield* checkModel(series, model)
  yield* checkStart(model, options.start)
  yield* checkLikelihoods([likelihood])
  const problem = { ...Problem.make(series, model, { likelihood, eta: 1 }), family }
  const found = yield* Work.run(() => maximize(problem, options.start))
  return yield* accept(toQmle({ ...problem, likelihood: Problem.likelihoodAt(problem, found.theta) }, found), found)
}, span("unscaledQmle"))
