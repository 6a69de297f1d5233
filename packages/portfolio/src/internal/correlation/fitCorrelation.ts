/** From the assets' residuals to the correlation part of a model. */

import type { Warning } from "@effect-garch/pipeline/Warning"
import { cholesky, entry, type Triangle } from "@effect-garch/support/triangle"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import { CollinearAssets } from "../../errors.js"
import type { PortfolioConfig } from "../../PortfolioConfig.js"
import { correlationOf, type Residuals, run, targetOf } from "./dcc.js"
import { type DccEstimate, estimateDcc } from "./estimateDcc.js"

/** Two funds on one index stay under this. */
const PERFECT_CORRELATION = 1 - 1e-6

const findDuplicates = (names: ReadonlyArray<string>, target: Triangle): CollinearAssets | undefined => {
  const correlation = correlationOf(target, 0)
  for (let i = 0; i < names.length; i++) {
    const j = names.findIndex((_, j) => j < i && Math.abs(entry(correlation, i, j)) > PERFECT_CORRELATION)
    if (j >= 0) return new CollinearAssets({ assets: [names[j], names[i]] })
  }
  return undefined
}

/** With up to one asset for every ten days, the sample's correlations stand. */
const FEW_ASSETS = 0.1
const MOST_SHRINKAGE = 0.5

/** The noise in a sample correlation matrix grows with the assets for each day, and at 1 the matrix is singular. */
const defaultShrinkage = (assets: number, days: number): number =>
  assets < 3 ? 0 : Math.min(Math.max(assets / days - FEW_ASSETS, 0), MOST_SHRINKAGE)

/** Within this log-likelihood of the best, a pair's data do not rule a maximum out. */
const CLOSE_MAXIMUM = 1

const maximaWarnings = ({ a, runnerUp }: DccEstimate): Array<Warning> => {
  if (runnerUp === undefined || a === 0 || runnerUp.a === 0 || runnerUp.gap > CLOSE_MAXIMUM) return []
  const message = `The correlations' likelihood has another maximum nearly as high, at a = ${runnerUp.a.toFixed(3)} and b = ${runnerUp.b.toFixed(3)}, so how fast they move is not pinned down.`
  return [{ _tag: "SeveralMaxima", message, value: runnerUp.gap, parameters: ["a", "b"] }]
}

const shrinkageWarning = (assets: number, days: number, value: number): Warning => ({
  _tag: "ManyAssets",
  message: `${assets} assets are many for ${days} returns, so every correlation was moved ${Number((100 * value).toPrecision(2))}% of the way to the average one. That overstates the risk of a close hedge.`,
  value
})

export const fitCorrelation = Effect.fnUntraced(function* (
  names: ReadonlyArray<string>,
  residuals: Residuals,
  config: Pick<PortfolioConfig, "correlation" | "shrinkage">,
  ridge: number
) {
  const [assets, days] = [names.length, residuals[0].length]
  const target = yield* Work.run(() => targetOf(residuals))
  const duplicates = findDuplicates(names, target)
  if (duplicates !== undefined) return yield* duplicates
  const { shrinkage = defaultShrinkage(assets, days) } = config
  if (cholesky(correlationOf(target, shrinkage)) === undefined) return yield* new CollinearAssets({ assets: [] })

  const isConstant = config.correlation === "constant" || assets === 1
  const estimate = isConstant
    ? { a: 0, b: 0, runnerUp: undefined }
    : yield* Work.run(() => estimateDcc(residuals, target))
  const correlation = { a: estimate.a, b: estimate.b, shrinkage, ridge }
  const state = estimate.a === 0 ? target : yield* Work.run(() => run({ ...correlation, target }, target, residuals))
  const warnings = maximaWarnings(estimate)
  if (config.shrinkage === undefined && shrinkage > 0) warnings.push(shrinkageWarning(assets, days, shrinkage))
  return { correlation, target, state, warnings }
})
