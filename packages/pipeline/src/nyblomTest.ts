import type { Observations, ObservationsError } from "@effect-garch/garch-model/Observations"
import { type NyblomTest, nyblom } from "@effect-garch/inference/Nyblom"
import * as Effect from "effect/Effect"
import { estimateWith, type FitError } from "./estimate.js"
import type { FitConfig } from "./FitConfig.js"
import { estimatedNames } from "./internal/infer.js"
import { prepare } from "./internal/prepare.js"
import { isUnscaled } from "./unscaled.js"

/**
 * Nyblom's test that the parameters of `fit(observations, config)` are constant over the sample, jointly and one by one.
 * The method `aggregated` is tested on its two steps.
 */
export const nyblomTest = <Given extends Observations>(
  observations: Given,
  config: FitConfig = {}
): Effect.Effect<NyblomTest, FitError | ObservationsError<Given>> =>
  prepare(observations, config, (data, settings) =>
    estimateWith(data, settings).pipe(
      // Only a warm start can be invalid, and there is none.
      Effect.catchTag("InvalidParameters", Effect.die),
      Effect.map((estimate) => {
        const { first, last } = estimate
        return nyblom(first === last || isUnscaled(estimate) ? last : { first, second: last }, estimatedNames(estimate))
      })
    )
  ).pipe(Effect.withSpan("nyblomTest"))
