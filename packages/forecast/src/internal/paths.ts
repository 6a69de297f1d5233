import type { RandomStream } from "@effect-garch/distributions/RandomStream"
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import type { State } from "@effect-garch/garch-model/Recursion"
import type { Work } from "@effect-garch/support/Work"
import { Path, type Setting } from "../Path.js"

export interface PathPlan extends Setting {
  readonly horizon: number
  readonly paths: number
  /** The quantile function of the shocks. */
  readonly shockAt: (probability: number) => number
  /** The mean and mean square that the model gives its shocks, 0 and 1 by default. */
  readonly moments?: { readonly mean: number; readonly meanSquare: number }
  readonly random: RandomStream
  /** Is shown each return of each path, with its volatility. */
  readonly record?: (path: number, step: number, value: number, volatility: number) => void
}

const STEPS_PER_SLICE = 50_000

/** The mean and root mean square of a law, by the midpoint rule on its quantiles. */
const momentsOf = (quantile: (probability: number) => number) => {
  const cells = 50_000
  let sum = 0
  let squares = 0
  for (let cell = 0; cell < cells; cell++) {
    const value = quantile((cell + 0.5) / cells)
    sum += value
    squares += value * value
  }
  return { mean: sum / cells, size: Math.sqrt(squares / cells) }
}

/** The sample's days in the order of their residuals, so that a probability picks a shock and its regressors' ratios. */
const daysByRank = ({ residuals, regressors = [] }: NonNullable<Setting["sample"]>): Array<number> =>
  regressors.length === 0 ? [0] : Array.from(residuals.keys()).sort((s, t) => residuals[s] - residuals[t])

/**
 * The sum of the next `horizon` returns on each of many paths, along which every shock moves the later variances.
 * The law of the shocks has moments near the model's, but the gaps would compound into another drift and persistence.
 * So shocks are given the model's mean in the sum, and its mean square in the recursion.
 */
export function* summedPaths(parameters: Parameters, state: State, plan: PathPlan): Work<Float64Array> {
  const { horizon, paths, shockAt, moments = { mean: 0, meanSquare: 1 }, random, record } = plan
  const future = new Path(parameters, state, plan)
  const days = plan.sample === undefined ? [0] : daysByRank(plan.sample)
  const { mean, size } = momentsOf(shockAt)
  const shift = moments.mean - mean
  const stretch = Math.sqrt(moments.meanSquare) / size
  const onePath = (path: number): number => {
    future.reset()
    let sum = 0
    for (let step = 0; step < horizon; step++) {
      const probability = random.uniform()
      const value = future.step(shockAt(probability), days[Math.floor(probability * days.length)], shift, stretch)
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
