/** A module of its own, so that a program that only fits evaluates nothing else. */
import type * as Forecast from "@effect-garch/forecast"
import type * as Pipeline from "@effect-garch/pipeline"
import { fit as fitEffect } from "@effect-garch/pipeline/fit"
import type * as Results from "./results.js"
import { type Abortable, run } from "./run.js"

/** Fits a model to returns, or to a `Series`. Rejects with a `FitError`, or with `InvalidDates`. */
export const fit = (
  observations: Forecast.Observations,
  config: Pipeline.FitConfig & Abortable = {}
): Promise<Results.FitResult> => run(config, (rest) => fitEffect(observations, rest))
