/** The portfolio's variances, from its assets' and their correlations. */
import { entry, rowStart, type Triangle, tabulate, times } from "@effect-garch/support/triangle"
import { dot, dotAt } from "@effect-garch/support/vectors"
import type { Work } from "@effect-garch/support/Work"
import { correlationAhead, type Dcc } from "../correlation/dcc.js"
import type { Lags } from "./lags.js"

/** Of one asset, at each horizon. */
export interface AssetMoments {
  readonly means: ReadonlyArray<number>
  readonly variances: ArrayLike<number>
  /** Of the sum of its returns up to there. */
  readonly sumVariances: ArrayLike<number>
  /** By how much its scheduled events multiply each variance, if its model has them. */
  readonly eventFactors?: ArrayLike<number> | undefined
}

/** x′·M·x for a symmetric M. */
export const quadraticForm = (matrix: Triangle, x: Float64Array): number => {
  let sum = 0
  for (let i = 0; i < x.length; i++)
    sum += x[i] * (2 * dotAt(matrix, rowStart(i), x, 0, i) + matrix[rowStart(i) + i] * x[i])
  return sum
}

const scaled = (matrix: Triangle, scales: Float64Array): Triangle =>
  tabulate(scales.length, (i, j) => entry(matrix, i, j) * scales[i] * scales[j])

/** The correlations once events multiply the assets' own variances by these factors, and leave their covariances. */
export const withEvents = (correlation: Triangle, factors: ReadonlyArray<number>): Triangle =>
  factors.every((factor) => factor === 1)
    ? correlation
    : tabulate(factors.length, (i, j) => entry(correlation, i, j) / (i === j ? 1 : Math.sqrt(factors[i] * factors[j])))

export const eventFactorsAt = (assets: ReadonlyArray<AssetMoments>, step: number): Array<number> =>
  assets.map(({ eventFactors }) => eventFactors?.[step] ?? 1)

/** The matrix with the same correlations, and these variances. */
const withDiagonal = (matrix: Triangle, variances: Float64Array): Triangle =>
  scaled(
    matrix,
    variances.map((variance, i) => Math.sqrt(variance / entry(matrix, i, i)))
  )

const ADJUSTMENTS = 100

/**
 * Changes the correlations until the weights have this variance. Each turn stretches the one direction that the portfolio
 * is exposed to, which keeps the matrix positive definite, and the next restores the assets' own variances.
 */
const withVarianceOf = (start: Triangle, weights: Float64Array, wanted: number): Triangle => {
  const own = weights.map((_, i) => entry(start, i, i))
  for (let turn = 1, matrix = start; ; turn++) {
    const exposure = times(matrix, weights)
    const variance = dot(weights, exposure)
    const excess = wanted / variance - 1
    const stretched = tabulate(
      weights.length,
      (i, j) => entry(matrix, i, j) + (excess * exposure[i] * exposure[j]) / variance
    )
    if (turn === ADJUSTMENTS || Math.abs(excess) < 1e-9) return stretched
    matrix = withDiagonal(stretched, own)
  }
}

export interface Moments {
  /** At each horizon, of the weighted return and of its sum. */
  readonly variances: Float64Array
  readonly sumVariances: Float64Array
  /** The part of each of `variances` that is due to events. */
  readonly ofEvents: Float64Array
  /** The mean of the correlation matrices over the horizon, before any events. */
  readonly meanCorrelation: Triangle
  /** The covariance matrix of the assets' sums over the horizon. It gives the weights the last of `sumVariances`. */
  readonly sumCovariance: () => Triangle
}

/**
 * Two assets' sums have the correlation that their summed covariances give. That is exact unless a mean is ARMA.
 * With `lags`, the portfolio's own variance ratio is used instead.
 */
export function* portfolioMoments(
  dcc: Dcc,
  state: Triangle,
  assets: ReadonlyArray<AssetMoments>,
  weights: Float64Array,
  lags?: Lags
): Work<Moments> {
  const horizon = assets[0].variances.length
  const [variances, sumVariances, ofEvents] = [0, 0, 0].map(() => new Float64Array(horizon))
  const [summed, meanCorrelation] = [new Float64Array(state.length), new Float64Array(state.length)]
  let total = 0
  for (let step = 0; step < horizon; step++) {
    const [ordinary, factors] = [correlationAhead(dcc, state, step), eventFactorsAt(assets, step)]
    const correlation = withEvents(ordinary, factors)
    const volatilities = weights.map((_, i) => Math.sqrt(assets[i].variances[step]))
    for (let i = 0, at = 0; i < assets.length; i++) {
      for (let j = 0; j <= i; j++, at++) {
        summed[at] += correlation[at] * volatilities[i] * volatilities[j]
        meanCorrelation[at] += ordinary[at] / horizon
      }
      ofEvents[step] += (weights[i] * volatilities[i]) ** 2 * (1 - 1 / factors[i])
    }
    const inSums = weights.map(
      (weight, i) => weight * Math.sqrt(assets[i].sumVariances[step] / summed[rowStart(i) + i])
    )
    variances[step] = quadraticForm(
      correlation,
      volatilities.map((volatility, i) => weights[i] * volatility)
    )
    total += variances[step]
    sumVariances[step] =
      step === 0 ? total : lags ? total * lags.varianceRatio(step + 1) : quadraticForm(summed, inSums)
    yield
  }
  const sumCovariance = () => {
    const matrix = withDiagonal(
      summed,
      Float64Array.from(assets, (asset) => asset.sumVariances[horizon - 1])
    )
    return lags ? withVarianceOf(matrix, weights, sumVariances[horizon - 1]) : matrix
  }
  return { variances, sumVariances, ofEvents, meanCorrelation, sumCovariance }
}
