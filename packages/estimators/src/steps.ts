/** The maximisations that methods are made of. */

import { familyNamed, type ShapedName } from "@effect-garch/distributions/families/registry"
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { entries } from "@effect-garch/garch-model/Coefficients"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import type { Model } from "@effect-garch/garch-model/Model"
import { InvalidParameters, type Parameters } from "@effect-garch/garch-model/Parameters"
import { isClosedUnderScale } from "@effect-garch/garch-model/restrictions"
import { timesTransposed } from "@effect-garch/support/matrices"
import { step } from "@effect-garch/support/span"
import { meanSquareOf } from "@effect-garch/support/vectors"
import type * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import { checkLikelihoods } from "./checkLikelihoods.js"
import { InvalidLikelihood } from "./Errors.js"
import { accept, betaProfileOf, checkModel, checkStart, logMaximum, toQmle } from "./internal/estimationStep.js"
import { filter } from "./internal/kernels/filter.js"
import { holdingShocks } from "./internal/kernels/heldShocks.js"
import { hasCusp } from "./internal/kernels/location.js"
import { memberAt } from "./internal/problem/Family.js"
import { onHeldShocks } from "./internal/problem/onHeldShocks.js"
import * as Problem from "./internal/problem/Problem.js"
import { refineMeanAtCusps } from "./internal/search/meanAtCusps.js"
import { search } from "./internal/search/search.js"
import { searchWithMean } from "./internal/search/searchArma.js"
import type { Qmle, SearchOptions } from "./Qmle.js"
import type { Series } from "./Series.js"

/**
 * The first step: Gaussian quasi maximum likelihood, which is consistent whatever the distribution of the shocks. The
 * mean is estimated with the rest.
 */
export const gaussianQmle = (series: Series, model: Model, options: Partial<SearchOptions> = {}) =>
  Effect.flatMap(checkModel(series, model), () => {
    const fit = step("gaussianQmle", () => maximizeGaussian(series, model, options), logMaximum)
    return options.start ? Effect.zipRight(checkStart(model, options.start), fit) : fit
  })

function* maximizeGaussian(series: Series, model: Model, options: Partial<SearchOptions>) {
  const problem = Problem.make(series, model, { likelihood: QuasiLikelihood.gaussian, eta: 1 })
  const start = options.start && Problem.toTheta(problem, options.start)
  const { estimateOnly, local } = options
  const plan = { start, estimateOnly, local, earlier: betaProfileOf(options.earlier, problem) }
  return accept(problem, yield* (start && local ? search : searchWithMean)(problem, plan))
}

/** The likelihood of the second step, and where its search begins. */
export interface ScaledOptions extends SearchOptions {
  readonly likelihood: QuasiLikelihood.QuasiLikelihood
  /** The scale from `estimateScale`, or the true one if the law of the shocks is known (Theorems 1 and 2). */
  readonly eta: number
  /** Usually the first step's parameters. The mean is held at theirs. */
  readonly start: Parameters
  /** The first step's parameters, if `start` has other ones for the variance. A mean that uses the variance needs them. */
  readonly meanFrom?: Parameters
}

/**
 * The second step: maximises Σ log f(eₜ/(η·σₜ)) − log(η·σₜ) with η fixed. The mean is held, because estimating it
 * under a non-Gaussian likelihood is inconsistent for skewed shocks.
 */
export const scaledQmle = Effect.fnUntraced(function* (series: Series, model: Model, options: ScaledOptions) {
  const { likelihood, eta, start } = options
  yield* checkModel(series, model)
  yield* checkStart(model, start)
  yield* checkStart(model, options.meanFrom)
  yield* checkLikelihoods([likelihood])
  if (!(eta > 0 && Number.isFinite(eta))) return yield* new InvalidParameters({ reason: `eta is ${eta}, not above 0` })
  const given = entries(start).map(([name]) => name)
  const missing = MeanModel.of(model).names.filter((name) => !given.includes(name))
  if (missing.length > 0) {
    return yield* new InvalidParameters({ reason: `the start needs the mean that is held: ${missing.join(", ")}` })
  }
  return yield* uncheckedScaledQmle(series, model, options)
})

/** The same where all that it is given comes from earlier steps on this series and model, which have checked it. */
export const uncheckedScaledQmle = (series: Series, model: Model, options: ScaledOptions) =>
  step("scaledQmle", () => maximizeScaled(series, model, options), logMaximum)

function* maximizeScaled(series: Series, model: Model, options: ScaledOptions) {
  const { likelihood, eta, start, meanFrom = start, estimateOnly, local } = options
  const problem = holdingShocks(Problem.make(series, model, { likelihood, eta, hold: start }), meanFrom)
  const earlier = betaProfileOf(options.earlier, problem)
  return accept(
    problem,
    yield* search(problem, { start: Problem.toTheta(problem, start), estimateOnly, local, earlier })
  )
}

/** The factor on σ that gives the residuals a mean square of 1. The presample does not scale with it, so it takes a few rounds. */
function* unitFactor(problem: Problem.Problem, theta: ReadonlyArray<number>): Work.Work<number> {
  let factor = 1
  for (let round = 0; round < 50; round++) {
    const meanSquare = meanSquareOf(filter(problem, problem.variance.rescale.at([...theta, factor])).residuals)
    factor *= Math.sqrt(meanSquare)
    if (Math.abs(meanSquare - 1) < 1e-13) break
    yield
  }
  return factor
}

/**
 * A first step other than the Gaussian (Theorem 5): fits any likelihood unscaled, then rescales σ so that the
 * residuals have mean square 1. The Gaussian fit gives it the mean and a start. Its `logLikelihood` is the unscaled
 * maximum, and its `eta` the scale that the rescaling implies.
 */
export const rescaledQmle = Effect.fnUntraced(function* (gaussian: Qmle, likelihood: QuasiLikelihood.QuasiLikelihood) {
  yield* checkLikelihoods([likelihood])
  if (!isClosedUnderScale(gaussian.model)) {
    const reason = "a first step under it must be rescaled, which this model's restrictions prevent"
    return yield* new InvalidLikelihood({ likelihood: QuasiLikelihood.label(likelihood.spec), reason })
  }
  return yield* step("rescaledQmle", () => maximizeAndRescale(gaussian, likelihood), logMaximum)
})

function* maximizeAndRescale(gaussian: Qmle, likelihood: QuasiLikelihood.QuasiLikelihood) {
  const { series, parameters } = gaussian
  // A cap applies to the final estimate. Here it would bind on the unscaled α, which is biased.
  const model = { ...gaussian.model, maxPersistence: null }
  const problem = holdingShocks(Problem.make(series, model, { likelihood, eta: 1, hold: parameters }), parameters)
  const unscaled = yield* search(problem, { start: Problem.toTheta(problem, parameters) })
  const accepted = accept(problem, unscaled)
  if (accepted instanceof Error) return accepted

  const factor = yield* unitFactor(onHeldShocks(problem), unscaled.theta)
  const { rescale } = problem.variance
  const theta = rescale.at([...unscaled.theta, factor])
  const size = theta.length
  // The Hessian in the new θ is Jᵀ·H·J, where J holds the old θ's derivatives in the new.
  const back = rescale.jacobian([...theta, 1 / factor])
  const columns = theta.map((_, j) => back.map((row) => row[j]))
  const old = theta.map((_, i) => [...unscaled.hessian.subarray(i * size, (i + 1) * size)])
  const hessian = Float64Array.from(timesTransposed(columns, timesTransposed(columns, old)).flat())
  // η is estimated from these residuals, so they must be those of the likelihood.
  const filtered = problem.heldShocks && {
    ...filter(problem, theta),
    residuals: filter(onHeldShocks(problem), theta).residuals
  }
  return toQmle({ ...problem, eta: 1 / factor }, { ...unscaled, filtered, theta, hessian }, gaussian)
}

/** The likelihood of a one-step fit, and where its search begins. */
export interface UnscaledOptions {
  /** A likelihood, or the name of a family whose shapes are estimated too. */
  readonly likelihood: QuasiLikelihood.QuasiLikelihood | ShapedName
  readonly start: Parameters
}

const resolve = (choice: UnscaledOptions["likelihood"]): Pick<Problem.Problem, "likelihood" | "family"> => {
  if (typeof choice !== "string") return { likelihood: choice }
  const family = familyNamed(choice)
  const starts = family.shapes.map(({ start }) => start)
  return { likelihood: memberAt(family, starts), family }
}

function* maximizeUnscaled(problem: Problem.Problem, start: Parameters) {
  const first = yield* searchWithMean(problem, { start: Problem.toTheta(problem, start) })
  const isRough = Problem.fitsMean(problem) && hasCusp(Problem.likelihoodAt(problem, first.theta))
  const found = isRough ? yield* refineMeanAtCusps(problem, first) : first
  return accept({ ...problem, likelihood: Problem.likelihoodAt(problem, found.theta) }, found)
}

/**
 * The ordinary one-step fit, as in other packages: maximises a non-Gaussian likelihood with η = 1, over the mean too.
 * It is the MLE if the shocks follow that likelihood. If they do not, it reports η²·ω and η²·α in place of ω and α, and
 * skew biases its mean.
 */
export const unscaledQmle = Effect.fnUntraced(function* (series: Series, model: Model, options: UnscaledOptions) {
  const { likelihood, family } = resolve(options.likelihood)
  yield* checkModel(series, model)
  yield* checkStart(model, options.start)
  yield* checkLikelihoods([likelihood])
  const problem = { ...Problem.make(series, model, { likelihood, eta: 1 }), family }
  return yield* step("unscaledQmle", () => maximizeUnscaled(problem, options.start), logMaximum)
})
