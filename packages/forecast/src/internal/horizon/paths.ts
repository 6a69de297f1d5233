import type { RandomStream } from "@effect-garch/distributions/RandomStream"
import { crashRatio, limitCrashes } from "@effect-garch/garch-model/crashes"
import { lawOf } from "@effect-garch/garch-model/dynamics"
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import type { State } from "@effect-garch/garch-model/Recursion"
import { type Fitted, shockMoments, shocksOf } from "@effect-garch/pipeline/unscaled"
import type { Work } from "@effect-garch/support/Work"
import { Path, type Setting } from "../../Path.js"
import { shockLaw } from "../risk/lowerTail.js"
import { partition } from "../risk/select.js"
import { shrinkageOf } from "../risk/typicalTail.js"
import { momentsAhead } from "./returnMoments.js"

export interface PathPlan extends Pick<Setting, "factors" | "columns"> {
  readonly fit: Fitted
  readonly horizon: number
  readonly paths: number
  readonly random: RandomStream
  /** Is shown each return of each path, with its volatility. */
  readonly record?: (path: number, step: number, value: number, volatility: number) => void
}

const STEPS_PER_SLICE = 50_000

/** The share of the shocks that holds the whole of the smoothed lower tail. */
const TAIL = 0.25

/** The mean of a law, by the midpoint rule on its quantiles, with about 50,000 cells that divide `count` evenly. */
const meanOfLaw = (quantile: (probability: number) => number, count: number): number => {
  const cells = count * Math.ceil(50_000 / count)
  let sum = 0
  for (let cell = 0; cell < cells; cell++) sum += quantile((cell + 0.5) / cells)
  return sum / cells
}

/**
 * The quantile function of the shocks in the returns. Large falls follow the law of the one-period risk, so that the two
 * agree. A crash that the model's variance counts stays a rare event, even if that law's smooth tail misses it.
 */
const shockQuantile = (fit: Fitted): ((probability: number) => number) => {
  const { meanSquare } = shockMoments(fit)
  const sorted = limitCrashes(fit.residuals, meanSquare).sort()
  const crash = -Math.sqrt(crashRatio(sorted.length) * meanSquare)
  const { quantile } = shockLaw(fit, TAIL)
  const shrunk = shrinkageOf(fit.method, fit.residuals)
  return (probability) => {
    const observed = sorted[Math.floor(probability * sorted.length)]
    if (probability >= TAIL) return shrunk.quantile(observed, probability)
    return observed <= crash ? Math.min(observed, quantile(probability)) : quantile(probability)
  }
}

/**
 * The sum of the next `horizon` returns on each of many paths, along which every shock moves the later variances. Each
 * step draws a day of the sample. The recursion takes that day as the expected variances do, so the paths' variances
 * average to them. The return takes the shock of the same rank, moved to the model's mean so that no drift builds up.
 */
export function* summedPaths(parameters: Parameters, state: State, plan: PathPlan): Work<Float64Array> {
  const { fit, horizon, paths, factors, columns, random, record } = plan
  const { residuals } = fit
  const law = lawOf(parameters, shocksOf(fit))
  const autocorrelation = momentsAhead(fit, parameters)(state, horizon, factors, columns).autocorrelation()
  const future = new Path(parameters, state, { law, factors, columns, autocorrelation })
  const daysByRank = Array.from(residuals.keys()).sort((s, t) => residuals[s] - residuals[t])
  const shockAt = shockQuantile(fit)
  const shift = shockMoments(fit).mean - meanOfLaw(shockAt, residuals.length)
  const onePath = (path: number): number => {
    future.reset()
    let sum = 0
    for (let step = 0; step < horizon; step++) {
      const probability = random.uniform()
      const day = daysByRank[Math.floor(probability * daysByRank.length)]
      const value = future.step(shockAt(probability) + shift, law.shocks[day], day)
      record?.(path, step, value, future.volatility)
      sum += value
    }
    return sum
  }
  const sums = new Float64Array(paths)
  const slice = Math.ceil(STEPS_PER_SLICE / horizon)
  for (let path = 0; path < paths; path++) {
    sums[path] = onePath(path)
    if (path % slice === 0) yield
  }
  return sums
}

/** The share of paths that is left out on each side. */
const OUTSIDE_BAND = 0.05

/** Enough for about two digits, and fewer at long horizons, since every volatility is kept. */
const pathsKept = (horizon: number): number => Math.max(500, Math.min(10_000, Math.round(2e6 / horizon)))

/** Records the volatilities of the first paths, and then gives the band that holds most of them at each step. */
export const volatilityBand = (horizon: number, paths: number) => {
  const count = Math.min(paths, pathsKept(horizon))
  const kept = new Float64Array(count * horizon)
  const record: NonNullable<PathPlan["record"]> = (path, step, _, volatility) => {
    if (path < count) kept[step * count + path] = volatility
  }
  const quantile = (step: number, level: number): number => {
    const rank = Math.round(level * (count + 1))
    return partition(kept.subarray(step * count, (step + 1) * count), rank)[rank - 1]
  }
  return {
    record,
    at: (step: number) => ({
      volatilityLow: quantile(step, OUTSIDE_BAND),
      volatilityHigh: quantile(step, 1 - OUTSIDE_BAND)
    })
  }
}
