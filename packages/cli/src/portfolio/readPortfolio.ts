import { checker } from "@effect-garch/forecast/riskOptions"
import type { FitConfig } from "@effect-garch/pipeline/FitConfig"
import { PortfolioConfig } from "@effect-garch/portfolio/PortfolioConfig"
import * as Effect from "effect/Effect"
import * as Flag from "../Flag.js"
import { type inputFlags, readOptions } from "../options/input.js"
import { regressorOptions } from "../options/model.js"
import { portfolioFlags } from "../options/portfolio.js"
import { assumptionsOf, readAssets } from "./readAssets.js"
import { readWeights } from "./readWeights.js"

export type PortfolioValues = Flag.Values<typeof portfolioFlags & typeof inputFlags>

/** The assets that the flags ask for, with the regressors of some models, and the options of their portfolio. */
export const readPortfolio = Effect.fnUntraced(function* (
  files: ReadonlyArray<string>,
  values: PortfolioValues,
  ...fits: ReadonlyArray<FitConfig>
) {
  const { given, assumptions } = yield* readWeights(values.weights ?? "equal")
  const weights = typeof given === "string" ? given : Object.fromEntries(given)
  const config = yield* checker(PortfolioConfig)({ ...Flag.pick(portfolioFlags, values), weights })
  const wanted = typeof given === "string" ? undefined : given.map(([name]) => name)
  const assets = yield* readAssets(files, { ...readOptions(values), ...regressorOptions(...fits) }, wanted)
  return { assets, config, assumptions: [...assumptionsOf(assets), ...assumptions] }
})
