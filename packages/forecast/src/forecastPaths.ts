import type { FitResult } from "@effect-garch/pipeline/FitResult"
import type { Named } from "@effect-garch/support/Named"
import { strictOptions, wholeNumber } from "@effect-garch/support/options"
import type { Dates } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { InvalidRiskOption } from "./errors.js"
import type * as Filter from "./Filter.js"
import { ForecastConfig } from "./ForecastConfig.js"
import type { ForecastError } from "./forecast.js"
import { originOf } from "./internal/horizon/origin.js"
import { checker, Horizon, Seed } from "./riskOptions.js"

/** Every step of every path is held in memory. */
const MAXIMUM_STEPS = 1e7

/** The options of `forecastPaths`. Every key is optional, and an unknown key is an error. */
export const PathsConfig = Schema.Struct({
  /** Default: 10. */
  horizon: Schema.optional(Horizon),
  /** Default: 1,000. */
  paths: Schema.optional(wholeNumber(1, 1_000_000)),
  /** Default: 0. */
  seed: Schema.optional(Seed),
  /** As for `forecast`. */
  coming: ForecastConfig.from.fields.coming
}).annotations(strictOptions("PathsConfig"))
export type PathsConfig = Named<typeof PathsConfig.Type>

/**
 * Simulated paths of returns and volatilities, all equally likely. `returns[i][h]` is that of path i, h + 1 periods
 * after the origin.
 */
export interface Paths {
  readonly origin: string | null
  readonly seed: number
  readonly expectedDates: ReadonlyArray<string | null>
  readonly returns: ReadonlyArray<Float64Array>
  /** The conditional volatility of each return, as known just before it on its path. */
  readonly volatilities: ReadonlyArray<Float64Array>
}

const checkPathsConfig = checker(PathsConfig)

/** Checks the options for the paths of so many assets. Gives them with their defaults, and a maker of empty tables of paths. */
export const planPaths = Effect.fnUntraced(function* (config: PathsConfig, assets = 1) {
  const { horizon = 10, paths = 1000, seed = 0 } = yield* checkPathsConfig(config)
  const most = Math.floor(MAXIMUM_STEPS / (horizon * assets))
  if (paths > most) {
    const reason = `must be at most ${most} ${assets > 1 ? "for these assets and" : "at"} this horizon, if the paths are to be kept`
    return yield* new InvalidRiskOption({ option: "paths", reason })
  }
  return { horizon, paths, seed, table: () => Array.from({ length: paths }, () => new Float64Array(horizon)) }
})

/** Simulates returns and volatilities from the forecast origin. They are the first of the paths that `forecast` draws with that seed. */
export const forecastPaths = Effect.fn("forecastPaths")(function* (
  model: FitResult | Filter.Filter,
  { dates, ...config }: PathsConfig & { readonly dates?: Dates | null | undefined } = {}
): Effect.fn.Return<Paths, ForecastError> {
  const { horizon, paths, seed, table } = yield* planPaths(config)
  const { origin, expectedDates, simulate } = yield* originOf(model, dates, horizon, config.coming)
  const [returns, volatilities] = [table(), table()]
  yield* simulate(paths, seed, (path, step, value, volatility) => {
    returns[path][step] = value
    volatilities[path][step] = volatility
  })
  return { origin, seed, expectedDates, returns, volatilities }
})
