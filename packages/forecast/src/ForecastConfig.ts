import type { Named } from "@effect-garch/support/Named"
import { strictOptions, wholeNumber, withRule } from "@effect-garch/support/options"
import * as Schema from "effect/Schema"
import { positionOptions } from "./Position.js"
import { Horizon, Level, Seed } from "./riskOptions.js"

const MAXIMUM_STEPS = 1e9

/** What to forecast. Every key is optional, and an unknown key is an error. */
export const ForecastConfig = Schema.Struct({
  /** How many periods ahead. Default: 10. */
  horizon: Schema.optional(Horizon),
  /** The chances of a breach at which to measure risk. Default: 0.01 and 0.05. With none, nothing is simulated. */
  levels: Schema.optional(Schema.Array(Level)),
  /** In place of `levels`, for just one. */
  level: Schema.optional(Level),
  /** Default: inferred from the dates, or 252 without them. */
  periodsPerYear: Schema.optional(
    Schema.Finite.pipe(Schema.greaterThan(0), Schema.lessThan(1e12), withRule("must be a positive number, such as 252"))
  ),
  /** Simulated paths. Default: 100,000, falling to 10,000 at horizons from 100 to 1,000. */
  paths: Schema.optional(wholeNumber(1000, 10_000_000)),
  /** Default: 0. */
  seed: Schema.optional(Seed),
  ...positionOptions
})
  .annotations(strictOptions("ForecastConfig"))
  .pipe(
    Schema.filter(({ horizon = 10, paths = 0 }) =>
      horizon * paths > MAXIMUM_STEPS
        ? { path: ["paths"], message: `must be at most ${Math.floor(MAXIMUM_STEPS / horizon)} at this horizon` }
        : undefined
    )
  )
  .annotations({ title: "ForecastConfig" })
export type ForecastConfig = Named<typeof ForecastConfig.Type>
