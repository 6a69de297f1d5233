import { minimumLength } from "@effect-garch/estimators/Series"
import { ForecastConfig } from "@effect-garch/forecast/ForecastConfig"
import type { Observations } from "@effect-garch/garch-model/Observations"
import { FitConfig } from "@effect-garch/pipeline/FitConfig"
import type { Asset } from "@effect-garch/portfolio/Asset"
import type { Named } from "@effect-garch/support/Named"
import { strictOptions, wholeNumber } from "@effect-garch/support/options"
import * as Schema from "effect/Schema"

const MAXIMUM_PERIODS = 1e9

/** What to forecast after each bar, and when to fit again. Every key is optional. The horizon is 1 by default. */
export const StreamConfig = Schema.Struct({
  ...ForecastConfig.from.fields,
  /** New bars between fits. By default the model is never fitted again. */
  refitEvery: Schema.optional(wholeNumber(1, MAXIMUM_PERIODS)),
  /** The latest returns that each refit sees. Default: as many as the model was fitted to. */
  window: Schema.optional(wholeNumber(minimumLength, MAXIMUM_PERIODS)),
  /** How to refit. Default: the model's own equation, mean and method, with that method's default likelihood. */
  fit: Schema.optional(FitConfig)
}).annotations(strictOptions("StreamConfig"))
export type StreamConfig = Named<typeof StreamConfig.Type>

/**
 * The options of `forecastStream` for one series. `history` is the series up to the model's last bar, for the first
 * refits. Default: the returns that were fitted.
 */
export type StreamOptions = StreamConfig & { readonly history?: Observations | undefined }

/** The options of `forecastStream` for a portfolio, whose history is its assets. */
export type PortfolioStreamOptions = StreamConfig & { readonly history?: ReadonlyArray<Asset> | undefined }
