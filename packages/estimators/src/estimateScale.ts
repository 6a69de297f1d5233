import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { span } from "@effect-garch/support/span"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import { checkLikelihoods } from "./checkLikelihoods.js"
import { ScaleNotIdentified } from "./Errors.js"
import { solveScale, toSample } from "./scale.js"

/**
 * The estimate of η: the scale that maximises Σ log f(εₜ/η) − log η on the first step's residuals, and so solves
 * Σ 1 + h(εₜ/η) = 0. An unscaled fit under the same likelihood would report η·σ in place of σ.
 */
export const estimateScale = Effect.fnUntraced(function* (
  residuals: ArrayLike<number>,
  likelihood: QuasiLikelihood.QuasiLikelihood
) {
  yield* checkLikelihoods([likelihood])
  const sample = yield* toSample(residuals)
  const scale = yield* Work.run(() => solveScale(likelihood, sample))
  if (scale === undefined) return yield* new ScaleNotIdentified({ likelihood: QuasiLikelihood.label(likelihood.spec) })
  yield* Effect.logDebug("estimated eta", scale.eta)
  return scale.eta
}, span("estimateScale"))
