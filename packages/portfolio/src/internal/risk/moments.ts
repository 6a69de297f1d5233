/** The portfolio's variances, from its assets' and their correlations. */
import { rowStart, type Triangle } from "@effect-garch/support/triangle"
import { dotAt } from "@effect-garch/support/vectors"
import type { Work } from "@effect-garch/support/Work"
import { correlationAhead, type Dcc } from "../correlation/dcc.js"
import type { Lags } from "./lags.js"

/** Of one asset, at each horizon. */
export interface AssetMoments {
  readonly means: ReadonlyArray<number>
  readonly variances: ArrayLike<number>
  /** Of the sum of its returns up to there. */
  readonly sumVariances: ArrayLike<number>
}

/** x′·M·x for a symmetric M. */
export const quadraticForm = (matrix: Triangle, x: Float64Array): number => {
  let sum = 0
  for (let i = 0; i < x.length; i++)
    sum += x[i] * (2 * dotAt(matrix, rowStart(i), x, 0, i) + matrix[rowStart(i) + i] * x[i])
  return sum
}

/**
 * At each horizon, the variance of the weighted return and of its sum, and the mean of the correlation matrices up to
 * the last. Two assets' sums have the correlation that their summed covariances give. That is exact unless a mean is ARMA.
 * With `lags`, the portfolio's own variance ratio is used instead.
 */
export function* portfolioMoments(
  dcc: Dcc,
  state: Triangle,
  assets: ReadonlyArray<AssetMoments>,
  weights: Float64Array,
  lags?: Lags
): Work<{ readonly variances: Float64Array; readonly sumVariances: Float64Array; readonly meanCorrelation: Triangle }> {
  const horizon = assets[0].variances.length
  const [variances, sumVariances] = [new Float64Array(horizon), new Float64Array(horizon)]
  const [summed, meanCorrelation] = [new Float64Array(state.length), new Float64Array(state.length)]
  let total = 0
  for (let step = 0; step < horizon; step++) {
    const correlation = correlationAhead(dcc, state, step)
    const volatilities = weights.map((_, i) => Math.sqrt(assets[i].variances[step]))
    for (let i = 0, at = 0; i < assets.length; i++) {
      for (let j = 0; j <= i; j++, at++) {
        summed[at] += correlation[at] * volatilities[i] * volatilities[j]
        meanCorrelation[at] += correlation[at] / horizon
      }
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
  return { variances, sumVariances, meanCorrelation }
}
