import { Units } from "@effect-garch/forecast/Position"
import { FitConfig } from "@effect-garch/pipeline/FitConfig"
import type { Named } from "@effect-garch/support/Named"
import { oneOf, strictOptions, withRule } from "@effect-garch/support/options"
import * as Schema from "effect/Schema"
import { Weights } from "./Weights.js"

/** How to fit a portfolio. Every key is optional, and an unknown key is an error. */
export const PortfolioConfig = Schema.Struct({
  /** Only the assets that given weights name are joined and fitted. Default: equal. */
  weights: Schema.optional(Weights),
  /** How to fit each asset that has no `fit` of its own. */
  fit: Schema.optional(FitConfig),
  /** Constant correlation is the case a = b = 0. Default: dynamic. */
  correlation: Schema.optional(oneOf("dynamic", "constant")),
  /**
   * The share by which every correlation is moved to the average one. Default: 0, unless the assets are many for the days.
   * Giving it also turns off the ridge that the model `auto` puts on minimum-variance weights.
   */
  shrinkage: Schema.optional(Schema.Number.pipe(Schema.between(0, 1), withRule("must be a share from 0 to 1"))),
  /** What the returns of every asset are, if they do not come from prices. Risk in money needs it. */
  units: Schema.optional(Units)
}).annotations(strictOptions("PortfolioConfig"))
export type PortfolioConfig = Named<typeof PortfolioConfig.Type>
