/** Section 6: what the scale η shows about ordinary non-Gaussian fits of one series. */
import type { Observations, ObservationsError } from "@effect-garch/garch-model/Observations"
import type { FitError } from "@effect-garch/pipeline/estimate"
import type { FitConfig } from "@effect-garch/pipeline/FitConfig"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import { fit } from "@effect-garch/pipeline/fit"
import * as Effect from "effect/Effect"

/** The model for `empiricalStudy`. As in the paper, the default is GARCH(1,1) with a zero mean. */
export type EmpiricalOptions = Pick<FitConfig, "model" | "p" | "q" | "mean" | "presample" | "maxPersistence">

/** The four fits of section 6. */
export interface EmpiricalStudy {
  readonly gaussian: FitResult
  /** The two-step fit, with its likelihood chosen from the standard pool. */
  readonly twoStep: FitResult
  /** The ordinary generalised Gaussian fit, with its shape estimated. */
  readonly unscaled: FitResult
  /** The two-step fit at that shape. Its η and `etaTest` measure the bias that estimating the shape leaves. */
  readonly rescaled: FitResult
}

/** Runs the paper's analysis of Citigroup on any returns. */
export const empiricalStudy = <Given extends Observations>(
  observations: Given,
  options: EmpiricalOptions = {}
): Effect.Effect<EmpiricalStudy, FitError | ObservationsError<Given>> =>
  Effect.gen(function* () {
    const model: FitConfig = { ...options, mean: options.mean ?? "zero" }
    const gaussian = yield* fit(observations, { ...model, method: "gaussian" })
    const twoStep = yield* fit(observations, model)
    const unscaled = yield* fit(observations, { ...model, method: "unscaled", likelihood: "gg" })
    const { shape } = unscaled.likelihood
    const rescaled = yield* fit(observations, { ...model, likelihood: { family: "generalized-gaussian", shape } })
    return { gaussian, twoStep, unscaled, rescaled }
  }).pipe(Effect.withSpan("empiricalStudy"))
