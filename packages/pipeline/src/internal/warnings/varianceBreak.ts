import type { Qmle } from "@effect-garch/estimators/Qmle"

/** The Gaussian log-likelihood of `count` shocks at their own constant variance. */
const levelFit = (sumOfSquares: number, count: number): number =>
  -0.5 * count * (Math.log((2 * Math.PI * sumOfSquares) / count) + 1)

/** How far a Gaussian fit's log-likelihood lies above that of a constant variance. */
export const gainOverConstant = ({ series, model, logLikelihood }: Qmle): number => {
  const n = series.standardized.length
  const meanSquare = model.mean === "constant" ? 1 : 1 + series.mean ** 2
  return logLikelihood - levelFit(n * meanSquare * series.unit ** 2, n)
}

export interface VarianceBreak {
  /** The index of the first return at the new level. */
  readonly index: number
  /** The later volatility over the earlier. */
  readonly ratio: number
}

/**
 * One shift in an otherwise constant variance, if that explains the returns about as well as the Gaussian GARCH fit.
 * Between two given levels, the likeliest shift is where the running sum of squares strays furthest from a line whose
 * slope lies between them. The first slope is the overall mean square, as in Inclán and Tiao (1994).
 */
export const findVarianceBreak = (gaussian: Qmle): VarianceBreak | undefined => {
  const { series, model } = gaussian
  const values = series.standardized
  const n = values.length
  const centre = model.mean === "constant" ? series.mean : 0
  const meanSquare = 1 + (series.mean - centre) ** 2

  const bestShift = (slope: number, direction: number) => {
    let drift = 0
    let furthest = Number.NEGATIVE_INFINITY
    let index = 0
    let atIndex = 0
    for (let t = 0; t < n - 10; t++) {
      drift += (values[t] - centre) * (values[t] - centre) - slope
      const distance = direction === 0 ? Math.abs(drift) : direction * drift
      if (t < 10 || distance <= furthest) continue
      furthest = distance
      atIndex = drift
      index = t + 1
    }
    const sum = atIndex + index * slope
    const gain = levelFit(sum, index) + levelFit(n * meanSquare - sum, n - index) - levelFit(n * meanSquare, n)
    return { index, gain, before: sum / index, after: (n * meanSquare - sum) / (n - index) }
  }

  const target = Math.max(15, gainOverConstant(gaussian) - 5)
  const rough = bestShift(meanSquare, 0)
  if (!(rough.gain > target / 2)) return undefined
  const slope = Math.log(rough.after / rough.before) / (1 / rough.before - 1 / rough.after)
  const { index, gain, before, after } = bestShift(slope, Math.sign(rough.before - rough.after))
  if (!(gain > target && Number.isFinite(gain))) return undefined

  // One outlier can lift a whole stretch, so the shift must survive without the largest square on its high side.
  const [high, low] = after > before ? [values.subarray(index), before] : [values.subarray(0, index), after]
  const largest = high.reduce((most, value) => Math.max(most, (value - centre) ** 2), 0)
  const excess = (Math.max(before, after) - low) * high.length
  return largest < 0.3 * excess ? { index, ratio: Math.sqrt(after / before) } : undefined
}
