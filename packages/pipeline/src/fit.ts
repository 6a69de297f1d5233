import type { Observations, ObservationsError } from "@effect-garch/garch-model/Observations"
import { type NyblomTest, nyblom } from "@effect-garch/inference/Nyblom"
import { span } from "@effect-garch/support/span"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import { estimateAfresh, type FitError, prepare } from "./estimate.js"
import type { FitConfig } from "./FitConfig.js"
import type { FitResult } from "./FitResult.js"
import { estimatedNames, infer } from "./infer.js"
import { withProfileIntervals } from "./profileIntervals.js"
import { isUnscaled } from "./unscaled.js"
import { withObservations } from "./withObservations.js"

const inSpan = span("fit")

/**
 * Fits a GARCH model to returns in any units: by default GARCH(1,1) with a constant mean, by two-step non-Gaussian
 * QMLE under the likelihood that suits the data best, with sandwich standard errors. Given dates too, as in a file's
 * `Series`, the result records them, and its forecasts are dated and annualised by them.
 *
 * @example
 * ```ts
 * import { fit } from "effect-garch"
 *
 * declare const returns: ReadonlyArray<number>
 * const program = fit(returns, { likelihood: { family: "student-t", shape: 4 }, p: 2, q: 1 })
 * ```
 */
export const fit = <Given extends Observations>(
  observations: Given,
  config: FitConfig = {}
): Effect.Effect<FitResult, FitError | ObservationsError<Given>> =>
  inSpan(
    prepare(observations, config, (data, settings) =>
      Effect.flatMap(estimateAfresh(data, settings), (estimate) => {
        const inferred = infer(estimate, settings)
        const whole =
          settings.interval === "profile"
            ? Effect.flatMap(inferred, (result) => Work.run(() => withProfileIntervals(result, estimate)))
            : inferred
        return Effect.map(whole, (result) =>
          withObservations(Object.assign(result, { returns: data.returns }), data, config)
        )
      })
    )
  )

/**
 * Nyblom's test that the parameters of `fit(observations, config)` are constant over the sample, jointly and one by one.
 * The method `aggregated` is tested on its two steps.
 */
export const nyblomTest = <Given extends Observations>(
  observations: Given,
  config: FitConfig = {}
): Effect.Effect<NyblomTest, FitError | ObservationsError<Given>> =>
  prepare(observations, config, (data, settings) =>
    Effect.map(estimateAfresh(data, settings), (estimate) => {
      const { first, last } = estimate
      return nyblom(first === last || isUnscaled(estimate) ? last : { first, second: last }, estimatedNames(estimate))
    })
  ).pipe(Effect.withSpan("nyblomTest"))
