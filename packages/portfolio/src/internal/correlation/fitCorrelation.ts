/** From the assets' residuals to the correlation part of a model. */

import { InvalidRiskOption } from "@effect-garch/forecast/errors"
import { cholesky, entry, solve, type Triangle, times } from "@effect-garch/support/triangle"
import { dot } from "@effect-garch/support/vectors"
import * as Work from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import { CollinearAssets } from "../../errors.js"
import type { PortfolioConfig } from "../../PortfolioConfig.js"
import type { PortfolioWarning } from "../../PortfolioWarning.js"
import { correlationOf, isConstant, type Residuals, run, targetOf } from "./dcc.js"
import { type DccEstimate, estimateDcc } from "./estimateDcc.js"
import type { Asymmetry } from "./pairwiseLikelihood.js"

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

const maximaWarnings = ({ runnerUp, ...best }: DccEstimate): Array<PortfolioWarning> => {
  if (runnerUp === undefined || isConstant(best) || isConstant(runnerUp) || runnerUp.gap > CLOSE_MAXIMUM) return []
  const message = `The correlations' likelihood has another maximum nearly as high, at a = ${runnerUp.a.toFixed(3)} and b = ${runnerUp.b.toFixed(3)}, so how fast they move is not pinned down.`
  return [{ _tag: "SeveralMaxima", message, value: runnerUp.gap, parameters: ["a", "b"] }]
}

const shrinkageWarning = (assets: number, days: number, value: number): PortfolioWarning => ({
  _tag: "ManyAssets",
  message: `${assets} assets are many for ${days} returns, so every correlation was moved ${Number((100 * value).toPrecision(2))}% of the way to the average one. That overstates the risk of a close hedge.`,
  value
})

const MOST_POWERS = 2000

/** N̄, and δ by the power method. */
function* asymmetryOf(residuals: Residuals, target: Triangle, factor: Triangle): Work.Work<Asymmetry> {
  const negativeTarget = yield* targetOf(residuals.map((z) => z.map((value) => Math.min(value, 0))))
  // An uneven start, since equal weights are an eigenvector of two alike assets.
  let direction: Float64Array = Float64Array.from(residuals, (z) => 1 + z[0] / 10)
  let delta = 0
  for (let power = 0, last = -1; power < MOST_POWERS && delta - last > 1e-12; power++) {
    const image = times(negativeTarget, direction)
    last = delta
    delta = dot(direction, image) / dot(direction, times(target, direction))
    direction = solve(factor, image).map((value) => value / delta)
    yield
  }
  return { target: negativeTarget, delta }
}

const findAsymmetry = (residuals: Residuals, target: Triangle): Effect.Effect<Asymmetry, InvalidRiskOption> => {
  const factor = cholesky(target)
  const reason = `cannot be asymmetric here: the correlation matrix of ${residuals.length} assets on ${residuals[0].length} returns is singular`
  return factor
    ? Work.run(() => asymmetryOf(residuals, target, factor))
    : new InvalidRiskOption({ option: "correlation", reason })
}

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

  const warnings = config.shrinkage === undefined && shrinkage > 0 ? [shrinkageWarning(assets, days, shrinkage)] : []
  if (config.correlation === "constant" || assets === 1) {
    return { correlation: { a: 0, b: 0, shrinkage, ridge }, target, state: target, warnings }
  }
  const asymmetry = config.correlation === "asymmetric" ? yield* findAsymmetry(residuals, target) : undefined
  const estimate = yield* Work.run(() => estimateDcc(residuals, target, asymmetry))
  const { runnerUp: _, ...coefficients } = estimate
  const correlation = { ...coefficients, shrinkage, ridge }
  const targets = { target, ...(asymmetry && { negativeTarget: asymmetry.target }) }
  const state = yield* Work.run(() => run({ ...correlation, ...targets }, target, residuals))
  return { correlation, ...targets, state, warnings: [...maximaWarnings(estimate), ...warnings] }
})
