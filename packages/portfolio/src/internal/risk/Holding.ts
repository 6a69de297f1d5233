/** From the assets' returns to the portfolio's, and to its risk. */

import {
  type Evidence,
  gainOf,
  type Position,
  type PositionOptions,
  positionOf,
  sideOf
} from "@effect-garch/forecast/Position"
import type { LowerTail } from "@effect-garch/forecast/parts"
import { type PositionRisk, riskOf, riskOfReturn, shockLawUnder } from "@effect-garch/forecast/parts"
import { methodOf } from "@effect-garch/pipeline/methods/registry"
import type { Triangle } from "@effect-garch/support/triangle"
import { sumOf } from "@effect-garch/support/vectors"
import type { JoinedData } from "../../join.js"
import type { PortfolioModel } from "../../PortfolioModel.js"
import type { Residuals } from "../correlation/dcc.js"

export interface Holding {
  readonly weights: Float64Array
  /** Whether the assets' returns are 100·Δlog of prices. */
  readonly ofPrices: boolean
  readonly position: Position | undefined
}

/** Values add up across assets, and logarithms do not: prices give simple returns, in percent. Other returns stay as given. */
export const portfolioTerm = ({ ofPrices }: Pick<Holding, "ofPrices">): ((value: number) => number) =>
  ofPrices ? (value) => 100 * Math.expm1(value / 100) : (value) => value

/** The portfolio's return over some periods, from each asset's. The assets are held throughout. */
export const portfolioReturn = (holding: Omit<Holding, "position">, returns: ReadonlyArray<Float64Array>): number => {
  const term = portfolioTerm(holding)
  return returns.reduce((sum, each, i) => sum + holding.weights[i] * term(each.reduce((a, b) => a + b)), 0)
}

/** One asset with a weight of 1 is that series itself, in its own log returns. */
export const isOneSeries = (weights: ArrayLike<number>): boolean => weights.length === 1 && weights[0] === 1

/** A position in a portfolio. The assets share their units, so the returns of all are the evidence for them. */
export const positionIn = (
  { position, units }: PositionOptions,
  data: JoinedData,
  known: () => { readonly returns: ReadonlyArray<Float64Array>; readonly periodsPerYear: number | null }
): ReturnType<typeof positionOf> =>
  positionOf({ position, units: position === undefined ? undefined : units }, (): Evidence => {
    const { returns, periodsPerYear } = known()
    const all = new Float64Array(returns.length * data.n)
    for (const [i, column] of returns.entries()) all.set(column, i * data.n)
    return { ...data, returns: all, periodsPerYear }
  })

/** A position with the units of the portfolio's return. */
export const shownPosition = (position: Position, { ofPrices }: Pick<Holding, "ofPrices">): Position =>
  ofPrices ? { ...position, units: "simple-percent" } : position

/** Many draws of the portfolio's return, as its holder or short seller sees it, and of the money made. */
export interface Draws {
  readonly returns: Float64Array
  readonly money: Float64Array | undefined
  /** Their values if no asset has a shock. A typical tail is placed about these. */
  readonly centre?: Centre
}

interface Centre {
  readonly returns: number
  readonly money: number
}

/** What is expected of the assets in the next period. */
export interface Period {
  readonly correlation: Triangle
  readonly means: Float64Array
  readonly volatilities: Float64Array
}

/** Each asset's part of such draws. */
export interface Parts {
  readonly returns: ReadonlyArray<Float64Array>
  readonly money: ReadonlyArray<Float64Array> | undefined
  readonly centres: ReadonlyArray<Centre>
}

/** One draw of the next period for each day of the joint shocks. */
export const partsOf = (holding: Holding, { means, volatilities }: Period, shocks: Residuals): Parts => {
  const { weights, position } = holding
  const weighted = (size: number, convert: (value: number) => number) =>
    shocks.map((z, i) => {
      const [part, weight] = [new Float64Array(z.length), size * weights[i]]
      for (let day = 0; day < z.length; day++) part[day] = weight * convert(means[i] + volatilities[i] * z[day])
      return part
    })
  return {
    returns: weighted(sideOf(position), portfolioTerm(holding)),
    money: position && weighted(position.amount, gainOf(position.units)),
    centres: shocks.map((_, i) => ({
      returns: sideOf(position) * weights[i] * portfolioTerm(holding)(means[i]),
      money: position ? position.amount * weights[i] * gainOf(position.units)(means[i]) : 0
    }))
  }
}

export const total = (parts: ReadonlyArray<Float64Array>): Float64Array => {
  const sum = new Float64Array(parts[0].length)
  for (const part of parts) for (let day = 0; day < sum.length; day++) sum[day] += part[day]
  return sum
}

export const centreOf = (centres: Parts["centres"]): Centre => ({
  returns: sumOf(centres.map(({ returns }) => returns)),
  money: sumOf(centres.map(({ money }) => money))
})

export const drawsOf = ({ returns, money, centres }: Parts): Draws => ({
  returns: total(returns),
  money: money && total(money),
  centre: centreOf(centres)
})

/** How draws of the next period become a law: by the rule of the held assets' fits, and that of `auto` only if all are. */
export const nextLawOf = ({ assets }: Pick<PortfolioModel, "assets">, weights: Float64Array) => {
  const methods = assets.filter((_, i) => weights[i] !== 0).map(({ filter }) => filter.fit.method)
  return shockLawUnder(
    methods.find((method) => !methodOf({ method }).usesLowerTailAlone) ?? methods[0] ?? assets[0].filter.fit.method
  )
}

/** The risk at each of some levels. */
export type Risks = ReadonlyArray<PositionRisk>

/** The tail is fitted to the loss itself, so that of a short position has a mean too. */
export const risksOf = (
  { returns, money, centre }: Draws,
  lawOf: (sample: Float64Array, highestLevel: number) => LowerTail,
  levels: ReadonlyArray<number>
): Risks => {
  const highest = Math.max(0, ...levels)
  const risksIn = (draws: Float64Array, about = 0) => {
    const law = lawOf(about === 0 ? draws : draws.map((value) => value - about), highest)
    return levels.map((level) => riskOfReturn(riskOf(law, level), about, 1))
  }
  const inMoney = money && risksIn(money, centre?.money)
  return risksIn(returns, centre?.returns).map((risk, i) => ({ ...risk, ...(inMoney && { money: inMoney[i] }) }))
}
