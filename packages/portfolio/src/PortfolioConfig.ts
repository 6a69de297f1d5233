import { Units } from "@effect-garch/forecast/Position"
import { FitConfig } from "@effect-garch/pipeline/FitConfig"
import { option } from "@effect-garch/support/declarations"
import type { Named } from "@effect-garch/support/Named"
import { oneOf, strictOptions, withRule } from "@effect-garch/support/options"
import * as Schema from "effect/Schema"
import { Holdings } from "./Holdings.js"
import { Weights } from "./Weights.js"

/** The options of a portfolio's `fit`. Every key is optional, and an unknown key is an error. */
export const PortfolioConfig = Schema.Struct({
  /** Only the assets that given weights name are joined and fitted. Default: equal. */
  weights: option(Weights, {
    help: "The assets' weights, as A=0.6,B=0.4, by a rule, or as a file of weights, shares or market values",
    placeholder: "WEIGHTS",
    file: true
  }),
  /** Shares, market values and cash, in place of `weights`. The weights and the position follow from them. */
  holdings: Schema.optional(Holdings),
  /** The `FitConfig` of each asset that has no `fit` of its own. */
  fit: Schema.optional(FitConfig),
  correlation: option(oneOf("dynamic", "constant", "asymmetric"), {
    help: "The model of the correlations; dynamic is DCC, and asymmetric lets joint falls count for more",
    default: "dynamic"
  }),
  /** Giving it also turns off the ridge that the model `auto` puts on minimum-variance weights. */
  shrinkage: option(Schema.Number.pipe(Schema.between(0, 1), withRule("must be a share from 0 to 1")), {
    help: "The share by which every correlation is moved to the average one",
    default: "0, unless assets are many"
  }),
  /** What the returns of every asset are, if they do not come from prices. Risk in money needs it. */
  units: Schema.optional(Units)
}).annotations(strictOptions("PortfolioConfig"))
export type PortfolioConfig = Named<typeof PortfolioConfig.Type>
