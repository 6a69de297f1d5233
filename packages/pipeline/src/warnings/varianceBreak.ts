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

type Shocks = ReturnType<typeof standardizedShocks>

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

/**
 * Where the running sum of squares about `centre` strays furthest from a line, checked every `stride` returns. `side` is 1
 * for above the line, −1 for below it, and 0 for either. Gives the log-likelihood that a shift there gains.
 */
const likeliestShift = ({ values, centre, meanSquare }: Shocks, slope: number, stride: number, side: number) => {
  const n = values.length
  let index = 0
  let upToIndex = 0
  let furthest = Number.NEGATIVE_INFINITY
  let sum = 0
  for (let t = 0, due = 10; t < n - 10; ) {
    sum += (values[t] - centre) * (values[t] - centre)
    if (++t < due) continue
    due += stride
    const distance = side === 0 ? Math.abs(sum - t * slope) : side * (sum - t * slope)
    if (distance <= furthest) continue
    furthest = distance
    index = t
    upToIndex = sum
  }
  const rest = n * meanSquare - upToIndex
  const gain = levelFit(upToIndex, index) + levelFit(rest, n - index) - levelFit(n * meanSquare, n)
  return { index, gain, before: upToIndex / index, after: rest / (n - index) }
}

const largestSquare = ({ values, centre }: Shocks, from: number, to: number): number => {
  let largest = 0
  for (let t = from; t < to; t++) largest = Math.max(largest, (values[t] - centre) * (values[t] - centre))
  return largest
}

/**
 * One shift in an otherwise constant variance, if that explains the returns about as well as the Gaussian GARCH fit.
 * Between two given levels, the likeliest shift is where the running sum of squares strays furthest from a line whose
 * slope lies between them. The first slope is the overall mean square, as in Inclán and Tiao (1994).
 */
export const findVarianceBreak = (gaussian: Qmle): VarianceBreak | undefined => {
  const shocks = standardizedShocks(gaussian)
  const n = shocks.values.length
  const target = Math.max(15, gainOverConstant(gaussian) - 5)
  const rough = likeliestShift(shocks, shocks.meanSquare, Math.ceil(n / 200), 0)
  if (!(rough.gain > target / 2)) return undefined
  const slope = Math.log(rough.after / rough.before) / (1 / rough.before - 1 / rough.after)
  const { index, gain, before, after } = likeliestShift(shocks, slope, 1, rough.before > rough.after ? 1 : -1)
  if (!(gain > target && Number.isFinite(gain))) return undefined

  // One outlier can lift a whole stretch, so the shift must survive without the largest square on its high side.
  const from = after > before ? index : 0
  const to = after > before ? n : index
  const excess = Math.abs(after - before) * (to - from)
  return largestSquare(shocks, from, to) < 0.3 * excess ? { index, ratio: Math.sqrt(after / before) } : undefined
}
