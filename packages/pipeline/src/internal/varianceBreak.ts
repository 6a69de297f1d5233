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
 * One shift in an otherwise constant variance, if that explains the returns at least as well as the Gaussian GARCH fit.
 * The candidate is where the running sum of squares strays furthest from a straight line (Inclán and Tiao, 1994).
 */
export const findVarianceBreak = (gaussian: Qmle): VarianceBreak | undefined => {
  const { series, model } = gaussian
  const values = series.standardized
  const n = values.length
  const centre = model.mean === "constant" ? series.mean : 0
  const meanSquare = 1 + (series.mean - centre) ** 2
  let drift = 0
  let furthest = 0
  let index = 0
  for (let t = 0; t < n - 10; t++) {
    drift += (values[t] - centre) ** 2 - meanSquare
    if (t < 10 || Math.abs(drift) <= Math.abs(furthest)) continue
    furthest = drift
    index = t + 1
  }
  const before = furthest + index * meanSquare
  const after = n * meanSquare - before
  const gain = levelFit(before, index) + levelFit(after, n - index) - levelFit(n * meanSquare, n)
  const ratio = Math.sqrt(after / (n - index) / (before / index))
  return gain > 15 && gain > gainOverConstant(gaussian) - 5 && Number.isFinite(gain) ? { index, ratio } : undefined
}
