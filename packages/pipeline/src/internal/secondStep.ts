/** The second step of the two-step estimator: find f and η, then maximise. */
import { formOf } from "@effect-garch/distributions/families/registry"
import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { chooseLikelihood } from "@effect-garch/estimators/chooseLikelihood"
import { type ScaleNotIdentified, TooManyZeros } from "@effect-garch/estimators/Errors"
import { estimateScale } from "@effect-garch/estimators/estimateScale"
import { mixLikelihoods } from "@effect-garch/estimators/mixLikelihoods"
import type { Pool } from "@effect-garch/estimators/Pool"
import type { Qmle } from "@effect-garch/estimators/Qmle"
import { type ScaledOptions, scaledQmle } from "@effect-garch/estimators/scaledQmle"
import { hasCollapsed, hasTooManyZerosFor } from "@effect-garch/estimators/zeros"
import * as Effect from "effect/Effect"
import type { Settings } from "../Settings.js"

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

/** Also says which likelihood was given up, if the best on the first step's residuals collapsed on zeros. */
export const secondStep = Effect.fnUntraced(function* (
  first: Qmle,
  settings: Settings,
  search: Omit<ScaledOptions, "likelihood" | "eta">
) {
  const { series, residuals } = first
  const { likelihood: choice, model } = settings
  const maximize = ({ likelihood, eta }: Pick<Qmle, "likelihood" | "eta">) =>
    scaledQmle(series, model, { likelihood, eta, ...search })
  if (typeof choice === "object") {
    const eta = settings.eta ?? (yield* scaleOf(first, choice))
    return { second: yield* maximize({ likelihood: choice, eta }), abandoned: null }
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
    const second = yield* Effect.catchTag(maximize(candidate), "TooManyZeros", () => Effect.succeed(undefined))
    if (second !== undefined && !hasCollapsed(second, maxMeanSquare)) return { second, abandoned }
    abandoned ??= candidate.likelihood
    pool = lighterThan(pool, candidate.likelihood)
  }
  const eta = yield* estimateScale(residuals, QuasiLikelihood.gaussian)
  return { second: yield* maximize({ likelihood: QuasiLikelihood.gaussian, eta }), abandoned }
})
