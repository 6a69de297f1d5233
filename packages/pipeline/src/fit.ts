import { span } from "@effect-garch/support/span"
import * as Effect from "effect/Effect"
import { estimateWith, type FitError } from "./estimate.js"
import type { FitConfig } from "./FitConfig.js"
import type { FitResult } from "./FitResult.js"
import { infer } from "./internal/infer.js"
import * as Settings from "./internal/Settings.js"

/**
 * Fits a GARCH model to returns in any units: by default GARCH(1,1) with a constant mean, by two-step non-Gaussian
 * QMLE under the likelihood that suits the data best, with sandwich standard errors.
 *
 * @example
 * ```ts
 * import { fit } from "effect-garch"
 *
 * declare const returns: ReadonlyArray<number>
 * const program = fit(returns, { likelihood: { family: "student-t", shape: 4 }, p: 2, q: 1 })
 * ```
 */
export const fit = (returns: ArrayLike<number>, config: FitConfig = {}): Effect.Effect<FitResult, FitError> =>
  Effect.gen(function* () {
    const settings = yield* Settings.resolve(config)
    const estimate = yield* estimateWith(returns, settings)
    return yield* infer(estimate, settings)
  }).pipe(
    // Only a warm start can be invalid, and there is none.
    Effect.catchTag("InvalidParameters", Effect.die),
    span("fit")
  )
