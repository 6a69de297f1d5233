import { option } from "@effect-garch/support/declarations"
import type { Named } from "@effect-garch/support/Named"
import { strictOptions, wholeNumber, withRule } from "@effect-garch/support/options"
import * as Schema from "effect/Schema"
import { positionOptions } from "./Position.js"
import { Horizon, Level, Seed } from "./riskOptions.js"

const MAXIMUM_STEPS = 1e9

/** The options of `forecast`. Every key is optional, and an unknown key is an error. */
export const ForecastConfig = Schema.Struct({
  horizon: option(Horizon, { help: "How many periods ahead to forecast", default: "10", label: "Horizon" }),
  level: option(Level, { help: "The chance of a breach; 0.01 gives the 99% VaR", default: "0.01 and 0.05" }),
  /** Several levels, in place of `level`. With an empty list, nothing is simulated. */
  levels: Schema.optional(Schema.Array(Level)),
  periodsPerYear: option(
    Schema.Finite.pipe(
      Schema.greaterThan(0),
      Schema.lessThan(1e12),
      withRule("must be a positive number, such as 252")
    ),
    { help: "Periods in a year, for annualising", default: "from the dates, or 252" }
  ),
  paths: option(wholeNumber(1000, 10_000_000), {
    help: "Simulated paths for VaR and CVaR over several periods",
    default: "100000, falling to 10000 at horizons from 100 to 1000"
  }),
  seed: option(Seed, { help: "The simulation's seed", default: "0" }),
  coming: option(
    Schema.Record({ key: Schema.String, value: Schema.Union(Schema.Finite, Schema.Array(Schema.Finite)) }).pipe(
      withRule("must give each regressor a number, or a list of numbers")
    ),
    {
      help: "A same-day regressor's values in the coming periods, as monday=0,0,1, or one value for them all",
      default: "those of the rows after the last price",
      placeholder: "NAME=VALUES"
    }
  ),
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
