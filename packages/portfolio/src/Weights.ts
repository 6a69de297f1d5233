/** The share of the position that is in each asset. */

import { withRule } from "@effect-garch/support/options"
import { cholesky, entry, orderOf, solve, type Triangle, tabulate } from "@effect-garch/support/triangle"
import { sumOf } from "@effect-garch/support/vectors"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Schema from "effect/Schema"
import { CollinearAssets, UnknownAsset } from "./errors.js"
import type { PortfolioWarning } from "./PortfolioWarning.js"

const ByName = Schema.Record({ key: Schema.String, value: Schema.Number.pipe(Schema.between(-1e15, 1e15)) }).pipe(
  Schema.filter((weights) => Object.values(weights).some((weight) => weight !== 0))
)

/** A rule, or a weight for each of some assets by name. A negative weight is short. Given weights are never rescaled. */
export const Weights = Schema.Union(Schema.Literal("equal", "minimum-variance"), ByName).pipe(
  withRule("must be equal, minimum-variance, or a number for each of some assets, not all of them 0")
)
export type Weights = typeof Weights.Type

export const checkWeights = (weights: Weights, known: ReadonlyArray<string>): Effect.Effect<void, UnknownAsset> => {
  const asset = typeof weights === "string" ? undefined : Object.keys(weights).find((name) => !known.includes(name))
  return asset === undefined ? Effect.void : new UnknownAsset({ asset, known })
}

export const weightingOf = (weights: Weights) => (typeof weights === "string" ? weights : "given")

export const isHeld = (weights: Weights, name: string): boolean =>
  typeof weights === "string" || Object.hasOwn(weights, name)

/** Whether the weights put everything in the only asset, so that the portfolio is that series itself. */
export const isOneAsset = (weights: Weights, names: ReadonlyArray<string>): boolean =>
  names.length === 1 && (typeof weights === "string" || weights[names[0]] === 1)

/** Σ⁻¹·1, scaled to sum to 1, where Σ has these correlations and volatilities. It may sell short. */
const minimumVariance = (
  correlation: Triangle,
  volatilities: Float64Array
): Either.Either<Float64Array, CollinearAssets> => {
  const factor = cholesky(correlation)
  if (factor === undefined) return Either.left(new CollinearAssets({ assets: [] }))
  const solution = solve(
    factor,
    volatilities.map((volatility) => 1 / volatility)
  )
  const weights = solution.map((value, i) => value / volatilities[i])
  const total = sumOf(weights)
  return Either.right(weights.map((weight) => weight / total))
}

const towardsZero = (correlation: Triangle, share: number): Triangle =>
  tabulate(orderOf(correlation), (i, j) => (i === j ? 1 : (1 - share) * entry(correlation, i, j)))

/** This did best on 30 Dow stocks, of 0, 0.1, 0.2 and 0.3. Fewer assets leave less noise to exploit, and get less. */
const tunedRidge = { share: 0.3, assets: 30 }

/**
 * Minimum variance takes the noise in correlations for hedges. So under the model `auto`, which is judged out of sample,
 * weights are chosen as if every correlation were smaller by this share. Their risk is measured without it.
 */
export const ridgeFor = (assets: number): number => tunedRidge.share * Math.min(1, assets / tunedRidge.assets)

/** The weights for a period with these correlations and volatilities. An asset without a given weight has 0. */
export const weightsFor = (
  weights: Weights,
  names: ReadonlyArray<string>,
  period: { readonly correlation: Triangle; readonly volatilities: Float64Array },
  ridge: number
): Either.Either<Float64Array, CollinearAssets> => {
  if (weights === "minimum-variance")
    return minimumVariance(towardsZero(period.correlation, ridge), period.volatilities)
  const weightOf = (name: string) =>
    weights === "equal" ? 1 / names.length : isHeld(weights, name) ? weights[name] : 0
  return Either.right(Float64Array.from(names, weightOf))
}

/** Three thirds written to three places are this near to 1. */
const ROUNDING = 0.0011

export const weightWarnings = (weights: Weights): Array<PortfolioWarning> => {
  const total = typeof weights === "string" ? 1 : Object.values(weights).reduce((sum, weight) => sum + weight, 0)
  if (Math.abs(total - 1) < ROUNDING) return []
  const message =
    `The weights sum to ${Number(total.toFixed(6))}, not 1, and were used as given: each asset holds its weight times the position.` +
    (Math.abs(total - 100) < 1 ? " If they are percentages, divide them by 100." : "")
  return [{ _tag: "WeightsNotOne", message, value: total }]
}

/** From about this many assets on, the risk of minimum-variance weights was understated by a tenth out of sample. */
const MANY_TO_OPTIMIZE = 10

export const optimismWarnings = (weights: Weights, assets: number): Array<PortfolioWarning> => {
  if (weights !== "minimum-variance" || assets < MANY_TO_OPTIMIZE) return []
  const message =
    `Minimum variance over ${assets} assets favours those whose risk happens to be underestimated, so these figures are ` +
    "too low: on 30 stocks the volatility came out 13% to 22% higher. A backtest measures it."
  return [{ _tag: "OptimizedWeights", message }]
}
