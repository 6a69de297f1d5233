import { meanSquareAbout } from "@effect-garch/estimators/meanSquare"
import type { Qmle } from "@effect-garch/estimators/Qmle"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import { meanSquareOf } from "@effect-garch/support/vectors"

/** The Gaussian log-likelihood of `count` shocks at their own constant variance. */
const levelFit = (sumOfSquares: number, count: number): number =>
  -0.5 * count * (Math.log((2 * Math.PI * sumOfSquares) / count) + 1)

/** A fit's shocks, in standard deviations of the returns, are `values` less `centre`. A constant mean is at `mean`. */
export const standardizedShocks = ({ series, model, residuals, volatilities }: Qmle, mean = series.mean) => {
  if (MeanModel.isConstant(MeanModel.of(model))) {
    const centre = model.mean === "constant" ? mean : 0
    return { values: series.standardized, centre, meanSquare: meanSquareAbout(series, centre) }
  }
  const values = residuals.map((residual, t) => (residual * volatilities[t]) / series.unit)
  return { values, centre: 0, meanSquare: meanSquareOf(values) }
}

/** How far a Gaussian fit's log-likelihood lies above that of a constant variance. */
export const gainOverConstant = (gaussian: Qmle): number => {
  const { series, logLikelihood } = gaussian
  const n = series.standardized.length
  return logLikelihood - levelFit(n * standardizedShocks(gaussian).meanSquare * series.unit ** 2, n)
}

export interface VarianceBreak {
  /** The index of the first return at the new level. */
  readonly index: number
  /** The later volatility over the earlier. */
  readonly ratio: number
}

/** Where the running sum of squares about `centre` strays furthest above and below a line, checked every `stride` returns. */
const largestGaps = (values: Float64Array, centre: number, slope: number, stride: number) => {
  const above = { index: 0, drift: Number.NEGATIVE_INFINITY }
  const below = { index: 0, drift: Number.POSITIVE_INFINITY }
  let sum = 0
  for (let t = 0, index = 10; index <= values.length - 10; index += stride) {
    for (; t < index; t++) sum += (values[t] - centre) * (values[t] - centre)
    const drift = sum - index * slope
    if (drift > above.drift) {
      above.index = index
      above.drift = drift
    }
    if (drift < below.drift) {
      below.index = index
      below.drift = drift
    }
  }
  return { above, below }
}

/**
 * One shift in an otherwise constant variance, if that explains the returns about as well as the Gaussian GARCH fit.
 * Between two given levels, the likeliest shift is where the running sum of squares strays furthest from a line whose
 * slope lies between them. The first slope is the overall mean square, as in Inclán and Tiao (1994).
 */
export const findVarianceBreak = (gaussian: Qmle): VarianceBreak | undefined => {
  const { values, centre, meanSquare } = standardizedShocks(gaussian)
  const n = values.length

  const shiftAt = ({ index, drift }: { index: number; drift: number }, slope: number) => {
    const sum = drift + index * slope
    const gain = levelFit(sum, index) + levelFit(n * meanSquare - sum, n - index) - levelFit(n * meanSquare, n)
    return { index, gain, before: sum / index, after: (n * meanSquare - sum) / (n - index) }
  }

  const target = Math.max(15, gainOverConstant(gaussian) - 5)
  const { above, below } = largestGaps(values, centre, meanSquare, Math.ceil(n / 200))
  const rough = shiftAt(above.drift > -below.drift ? above : below, meanSquare)
  if (!(rough.gain > target / 2)) return undefined
  const slope = Math.log(rough.after / rough.before) / (1 / rough.before - 1 / rough.after)
  const exact = largestGaps(values, centre, slope, 1)
  const { index, gain, before, after } = shiftAt(rough.before > rough.after ? exact.above : exact.below, slope)
  if (!(gain > target && Number.isFinite(gain))) return undefined

  // One outlier can lift a whole stretch, so the shift must survive without the largest square on its high side.
  const [high, low] = after > before ? [values.subarray(index), before] : [values.subarray(0, index), after]
  const largest = high.reduce((most, value) => Math.max(most, (value - centre) ** 2), 0)
  const excess = (Math.max(before, after) - low) * high.length
  return largest < 0.3 * excess ? { index, ratio: Math.sqrt(after / before) } : undefined
}
