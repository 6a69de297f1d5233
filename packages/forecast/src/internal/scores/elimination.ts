/** The model confidence set of Hansen, Lunde and Nason (2011), with their range statistic. */

import type { RandomStream } from "@effect-garch/distributions/RandomStream"
import { meanOf } from "@effect-garch/support/vectors"

const RESAMPLES = 1000

/** For each model, the error of its mean loss in each resample of a circular block bootstrap. All share the blocks. */
const resampledErrors = (losses: ReadonlyArray<ReadonlyArray<number>>, blockLength: number, random: RandomStream) => {
  const n = losses[0].length
  const totals = losses.map((loss) => {
    const centre = meanOf(loss)
    const total = new Float64Array(2 * n + 1)
    for (let t = 0; t < 2 * n; t++) total[t + 1] = total[t] + (loss[t % n] - centre) / n
    return total
  })
  const errors = losses.map(() => new Float64Array(RESAMPLES))
  for (let resample = 0; resample < RESAMPLES; resample++) {
    for (let filled = 0; filled < n; filled += blockLength) {
      const from = Math.floor(random.uniform() * n)
      const to = from + Math.min(blockLength, n - filled)
      for (let i = 0; i < totals.length; i++) errors[i][resample] += totals[i][to] - totals[i][from]
    }
  }
  return errors
}

/**
 * Each model's p-value for being the best, from its loss on each day. The worst model is dropped in turn, and takes the
 * largest p-value so far of the test that all those left are equal. Blocks span several times the overlap of the losses.
 */
export const eliminate = (
  losses: ReadonlyArray<ReadonlyArray<number>>,
  horizon: number,
  random: RandomStream
): Array<number> => {
  const n = losses[0].length
  const pValues = losses.map(() => 1)
  const blockLength = Math.ceil(Math.cbrt(n)) + 4 * (horizon - 1)
  // Resamples of one or two blocks hardly vary, and would make any difference look certain.
  if (n < 3 * blockLength) return pValues
  // Blocks cut some of the overlap's covariance, and centring takes one block's worth. Both would narrow the errors.
  const keptShare = (1 - (horizon - 1) / (3 * blockLength)) * (1 - blockLength / n)
  const errors = resampledErrors(losses, blockLength, random).map((own) =>
    own.map((error) => error / Math.sqrt(keptShare))
  )
  const means = losses.map(meanOf)
  let pairs = losses.flatMap((_, worse) =>
    losses.flatMap((_, better) => {
      if (!(means[worse] > means[better])) return []
      const gaps = errors[worse].map((error, resample) => Math.abs(error - errors[better][resample]))
      const spread = Math.hypot(...gaps) / Math.sqrt(RESAMPLES) || Number.MIN_VALUE
      return { worse, better, ratio: (means[worse] - means[better]) / spread, draws: gaps.map((gap) => gap / spread) }
    })
  )
  let pValue = 0
  while (pairs.length > 0) {
    const { worse, ratio } = pairs.reduce((a, b) => (b.ratio > a.ratio ? b : a))
    const asLarge = errors[0].filter((_, resample) => pairs.some(({ draws }) => draws[resample] >= ratio)).length
    pValue = Math.max(pValue, asLarge / RESAMPLES)
    pValues[worse] = pValue
    pairs = pairs.filter((pair) => pair.worse !== worse && pair.better !== worse)
  }
  return pValues
}
