/** Simulates the assets together. Each runs through its own model, and all draw their shocks from one day. */

import type { RandomStream } from "@effect-garch/distributions/RandomStream"
import { columnsAhead } from "@effect-garch/forecast/coming"
import type { Filter } from "@effect-garch/forecast/Filter"
import { Path } from "@effect-garch/forecast/Path"
import { profitOver, sideOf } from "@effect-garch/forecast/Position"
import { momentsAhead, shrinkShocks } from "@effect-garch/forecast/parts"
import { limitCrashes } from "@effect-garch/garch-model/crashes"
import { lawOf } from "@effect-garch/garch-model/dynamics"
import { standardize } from "@effect-garch/garch-model/Law"
import { toParameters } from "@effect-garch/inference/Coefficient"
import * as FactorStates from "@effect-garch/pipeline/FactorStates"
import { shockMoments, shocksOf } from "@effect-garch/pipeline/unscaled"
import { sumOf } from "@effect-garch/support/vectors"
import type { Work } from "@effect-garch/support/Work"
import type { Residuals } from "../correlation/dcc.js"
import { type Draws, type Holding, portfolioTerm } from "./Holding.js"

/** Sees one path of one asset: its returns, and the volatility of each. The arrays are used again. */
export type Recorder = (asset: number, path: number, returns: Float64Array, volatilities: Float64Array) => void

interface Plan {
  readonly horizon: number
  readonly paths: number
  /** Already coloured with the correlations that hold along the paths. */
  readonly shocks: Residuals
  readonly random: RandomStream
  readonly record?: Recorder | undefined
}

/** The days of this many steps are drawn at once, and then each asset runs through them in turn. */
const STEPS_PER_SLICE = 20_000

/** Fills `returns` and `volatilities` with one path of an asset. As for one series, its shocks are given the moments of its model. */
const stepperOf = (filter: Filter, shocks: Float64Array, horizon: number, asset: number) => {
  const { fit, state } = filter
  const { factors, factorsAt } = FactorStates.upcoming(filter, horizon)
  // An event's share of the variance is the asset's own, so its shock comes from a day that no other asset is on.
  const ownShares = Array.from({ length: horizon }, (_, step) => 1 - 1 / (factorsAt(step).eventFactor ?? 1))
  const mix = (values: Float64Array, day: number, share: number): number =>
    share === 0
      ? values[day]
      : Math.sqrt(1 - share) * values[day] + Math.sqrt(share) * values[(day + asset + 1) % values.length]
  const columns = columnsAhead(filter, horizon)
  const parameters = toParameters(fit.parameters)
  const autocorrelation = momentsAhead(fit, parameters)(state, horizon, factors, columns).autocorrelation()
  const path = new Path(parameters, state, { law: lawOf(parameters, shocksOf(fit)), factors, columns, autocorrelation })
  const { mean, meanSquare } = shockMoments(fit)
  const inReturn = shrinkShocks(fit.method, limitCrashes(shocks, meanSquare))
  const inRecursion = standardize(shocks, meanSquare)
  const shift = mean - sumOf(inReturn) / shocks.length
  return (days: Int32Array, from: number, returns: Float64Array, volatilities: Float64Array): number => {
    path.reset()
    let sum = 0
    for (let step = 0; step < horizon; step++) {
      const day = days[from + step]
      returns[step] = path.step(
        mix(inReturn, day, ownShares[step]) + shift,
        mix(inRecursion, day, ownShares[step]),
        day
      )
      volatilities[step] = path.volatility
      sum += returns[step]
    }
    return sum
  }
}

/** The portfolio's return over the horizon on each path, and the money made, if the assets are bought now and held. */
export function* jointPaths(filters: ReadonlyArray<Filter>, holding: Holding, plan: Plan): Work<Draws> {
  const { horizon, paths, shocks, random, record } = plan
  const { weights, position } = holding
  const [term, side] = [portfolioTerm(holding), sideOf(position)]
  const steppers = filters.map((filter, i) => stepperOf(filter, shocks[i], horizon, i))
  const draws = { returns: new Float64Array(paths), money: position && new Float64Array(paths) }
  const [returns, volatilities] = [new Float64Array(horizon), new Float64Array(horizon)]
  const slice = Math.ceil(STEPS_PER_SLICE / horizon)
  for (let first = 0; first < paths; first += slice) {
    const count = Math.min(slice, paths - first)
    const days = new Int32Array(count * horizon).map(() => Math.floor(random.uniform() * shocks[0].length))
    for (const [i, runPath] of steppers.entries()) {
      for (let path = 0; path < count && (record || weights[i] !== 0); path++) {
        draws.returns[first + path] += side * weights[i] * term(runPath(days, path * horizon, returns, volatilities))
        record?.(i, first + path, returns, volatilities)
        if (position && draws.money) draws.money[first + path] += weights[i] * profitOver(position, returns)
      }
      yield
    }
  }
  return draws
}
