/** The paper's estimator: a Gaussian fit, then a likelihood f and its scale η from the residuals, and a fit under those. */

import { formOf } from "@effect-garch/distributions/families/registry"
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { checkLikelihoods } from "@effect-garch/estimators/checkLikelihoods"
import { chooseLikelihood } from "@effect-garch/estimators/chooseLikelihood"
import { type ScaleNotIdentified, TooManyZeros } from "@effect-garch/estimators/Errors"
import { estimateScale } from "@effect-garch/estimators/estimateScale"
import { mixLikelihoods } from "@effect-garch/estimators/mixLikelihoods"
import type { Pool } from "@effect-garch/estimators/Pool"
import type { Qmle } from "@effect-garch/estimators/Qmle"
import { hasUnstableFilter } from "@effect-garch/estimators/stepFacts"
import { rescaledQmle, scaledQmle, uncheckedScaledQmle } from "@effect-garch/estimators/steps"
import { hasCollapsed, hasTooManyZerosFor } from "@effect-garch/estimators/zeros"
import { aggregate } from "@effect-garch/inference/aggregate"
import * as Effect from "effect/Effect"
import { exampleOf, lacksShape } from "../likelihoodInput.js"
import { gaussianStep, startAfter } from "./gaussian.js"
import type { Method, RecipeSettings, Warm } from "./Method.js"

const blameZeros = ({ series }: Qmle, likelihood: string): TooManyZeros =>
  new TooManyZeros({ likelihood, zeros: series.zeros, n: series.standardized.length })

/** η under a likelihood that the user fixed. Where it has none and zeros abound, they are the cause to name. */
export const scaleOf = (first: Qmle, likelihood: QuasiLikelihood.QuasiLikelihood) =>
  Effect.catchTag(
    estimateScale(first.residuals, likelihood),
    "ScaleNotIdentified",
    (error): Effect.Effect<never, TooManyZeros | ScaleNotIdentified> =>
      first.series.zeros > 0.1 * first.residuals.length ? blameZeros(first, error.likelihood) : error
  )

/** A likelihood that was chosen for the user is held to a closer fit than one that the user fixed. */
const maxMeanSquare = 1.15

/** The β of a density exp(−c·|x|^β), if that is one of its shapes. */
const powerOf = ({ spec }: QuasiLikelihood.QuasiLikelihood) => (formOf(spec)?.kind === "power" ? spec.shape : null)

/** Power likelihoods charge more for the move that ends a run of zeros than any t does, and more as the shape rises. */
const lighterThan = (pool: Pool, likelihood: QuasiLikelihood.QuasiLikelihood): Pool =>
  pool.filter((candidate) => {
    const power = powerOf(candidate)
    return power !== null && power > (powerOf(likelihood) ?? 1) && power < 2
  })

const unlessCollapsed = <E>(error: E) =>
  error instanceof TooManyZeros ? Effect.succeed(undefined) : Effect.fail(error)

/** Fits under the user's likelihood, or under the best of the pool on the first step's residuals that does not collapse on zeros. */
function* secondStep(gaussian: Qmle, first: Qmle, settings: RecipeSettings, warm: Warm | undefined) {
  const { series, residuals } = first
  const { likelihood: choice, model } = settings
  const maximize = ({ likelihood, eta }: Pick<Qmle, "likelihood" | "eta">) =>
    (warm ? scaledQmle : uncheckedScaledQmle)(series, model, {
      likelihood,
      eta,
      start: startAfter(gaussian, warm),
      meanFrom: gaussian.parameters,
      estimateOnly: warm !== undefined,
      local: warm?.local === true,
      earlier: warm?.earlier?.last
    })
  if (typeof choice === "object") {
    yield* checkLikelihoods([choice])
    const eta = settings.eta ?? (yield* scaleOf(first, choice))
    return { last: yield* maximize({ likelihood: choice, eta }), abandoned: null }
  }

  let abandoned: QuasiLikelihood.QuasiLikelihood | null = null
  let pool: Pool = settings.pool.filter((likelihood) => !hasTooManyZerosFor(series, likelihood))
  if (pool.length === 0) abandoned = settings.pool[0]
  while (pool.length > 0) {
    const mixes: boolean = choice === "mixture" && abandoned === null
    const candidate: Pick<Qmle, "likelihood" | "eta"> = yield* (mixes ? mixLikelihoods : chooseLikelihood)(
      residuals,
      pool
    )
    const second = yield* Effect.catchAll(maximize(candidate), unlessCollapsed)
    if (second !== undefined && !hasCollapsed(second, maxMeanSquare)) return { last: second, abandoned }
    abandoned ??= candidate.likelihood
    pool = lighterThan(pool, candidate.likelihood)
  }
  const eta = yield* estimateScale(residuals, QuasiLikelihood.gaussian)
  return { last: yield* maximize({ likelihood: QuasiLikelihood.gaussian, eta }), abandoned }
}

export const twoStep: Method<"two-step"> = {
  name: "two-step",
  label: "two-step QMLE",
  defaults: { likelihood: "auto", covariance: "sandwich" },
  rules: ({ method, likelihood, covariance }) => [
    [
      lacksShape(likelihood),
      "likelihood",
      `needs a shape, such as ${exampleOf(likelihood)}, with the method ${method}. Or use auto`
    ],
    [
      covariance === "hessian" || covariance === "opg",
      "covariance",
      `cannot be ${covariance} with the method ${method}: that ignores the first step. Use sandwich or theory`
    ]
  ],
  recipe: Effect.fnUntraced(function* (series, settings, { warm }) {
    const gaussian = yield* gaussianStep(series, settings.model, warm)
    const first = settings.firstStep ? yield* rescaledQmle(gaussian, settings.firstStep) : gaussian
    const { last, abandoned } = yield* secondStep(gaussian, first, settings, warm)
    // The premium was estimated with the first step's variance, and may not go with another.
    if (hasUnstableFilter(last)) return { last: gaussian, lacksSecondStep: true as const }
    return { first, last, abandoned }
  }),
  hasFirstStep: true,
  needFourthMoment: "scale",
  estimatesEta: true,
  takesOtherScale: true
}

/** The weighted average of both steps that has the least variance. */
export const aggregated: Method<"aggregated"> = {
  ...twoStep,
  name: "aggregated",
  label: "aggregated QMLE",
  combine: aggregate,
  needFourthMoment: "all",
  takesOtherScale: false
}
