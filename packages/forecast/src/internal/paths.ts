import type { RandomStream } from "@effect-garch/distributions/RandomStream"
import { Cursor } from "@effect-garch/garch-model/Cursor"
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import type { State } from "@effect-garch/garch-model/Recursion"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import type { Work } from "@effect-garch/support/Work"
import { expectedReturns, weightsInSum } from "./returnMoments.js"

export interface PathPlan {
  readonly horizon: number
  readonly paths: number
  /** The quantile function of the shocks. */
  readonly shockAt: (probability: number) => number
  /** The mean and mean square that the model gives its shocks, 0 and 1 by default. */
  readonly moments?: { readonly mean: number; readonly meanSquare: number }
  /** The fit's residuals, beside which its regressors' ratios stand. */
  readonly sample?: Pick<FitResult, "residuals" | "regressors">
  readonly random: RandomStream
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

/** Each regressor's ratios in the order of their days' residuals, so that a probability picks a shock and its ratio. */
const ratiosByRank = ({ residuals, regressors = [] }: NonNullable<PathPlan["sample"]>): Array<Float64Array> => {
  const order = regressors.length === 0 ? [] : Array.from(residuals.keys()).sort((s, t) => residuals[s] - residuals[t])
  return regressors.map(({ ratios }) => Float64Array.from(order, (day) => ratios[day]))
}

/**
 * The sum of the next `horizon` returns on each of many paths, along which every shock moves the later variances.
 * The law of the shocks has moments near the model's, but the gaps would compound into another drift and persistence.
 * So shocks are given the model's mean in the sum, and its mean square in the recursion. A logarithmic level has no
 * finite expectation under a Pareto tail, so it takes no shock beyond the sample's.
 */
export function* summedPaths(parameters: Parameters, state: State, plan: PathPlan): Work<Float64Array> {
  const { horizon, paths, shockAt, moments = { mean: 0, meanSquare: 1 }, random } = plan
  const cursor = new Cursor(parameters, state)
  const origin = cursor.memory.slice()
  const { sample = { residuals: new Float64Array() } } = plan
  const ratios = ratiosByRank(sample)
  const today = ratios.map(() => 0)
  const isLogarithmic = cursor.model.definition.power === null
  const lowest = isLogarithmic ? sample.residuals.reduce((least, z) => Math.min(least, z), 0) : Number.NEGATIVE_INFINITY
  const highest = isLogarithmic ? sample.residuals.reduce((most, z) => Math.max(most, z), 0) : Number.POSITIVE_INFINITY
  const { mean, size } = momentsOf(shockAt)
  const shift = moments.mean - mean
  const stretch = Math.sqrt(moments.meanSquare) / size
  const means = expectedReturns(parameters, state, horizon)
  const inSum = weightsInSum(parameters, horizon)
  const weights = means.map((_, step) => inSum[Math.min(horizon - step, inSum.length) - 1])
  const onePath = (): number => {
    cursor.reset(origin)
    let sum = 0
    for (let step = 0; step < horizon; step++) {
      const volatility = Math.sqrt(cursor.variance)
      const probability = random.uniform()
      const shock = shockAt(probability)
      for (let j = 0; j < today.length; j++)
        today[j] = cursor.variance * ratios[j][Math.floor(probability * ratios[j].length)]
      sum += means[step] + weights[step] * volatility * (shock + shift)
      cursor.observe(volatility * Math.min(Math.max(shock, lowest), highest) * stretch, today)
    }
    return sum
  }
  const sums = new Float64Array(paths)
  const slice = Math.ceil(STEPS_PER_SLICE / horizon)
  for (let path = 0; path < paths; path++) {
    sums[path] = onePath()
    if (path % slice === 0) yield
  }
  return sums
}
