/**
 * One crash can hold most of the residuals' sum of squares. Rescaling all residuals to a model's mean square would then
 * change every ordinary shock on its account, so the crash is capped first.
 */

/** A shock whose square is over this many mean squares is a crash. It grows with the sample, so capping stays consistent. */
export const crashRatio = (count: number): number => Math.max(50, count / 20)

const meanUpTo = (values: Float64Array, limit: number): number => {
  let sum = 0
  for (let t = 0; t < values.length; t++) sum += Math.min(values[t], limit)
  return sum / values.length
}

/** Each round cuts a lone crash's share of the mean by a factor of up to 20. */
const rounds = 8

/** The mean of squares or ratios, where each counts for at most `crashRatio` times that mean. */
export const cappedMean = (values: Float64Array): number => {
  let mean = meanUpTo(values, Number.POSITIVE_INFINITY)
  for (let round = 0; round < rounds; round++) {
    const capped = meanUpTo(values, crashRatio(values.length) * mean)
    if (capped === mean) break
    mean = capped
  }
  return mean
}

const largestSquare = (shocks: ArrayLike<number>): number => {
  let largest = 0
  for (let t = 0; t < shocks.length; t++) if (shocks[t] * shocks[t] > largest) largest = shocks[t] * shocks[t]
  return largest
}

const countAbove = (values: Float64Array, limit: number): number => {
  let count = 0
  for (let t = 0; t < values.length; t++) if (values[t] > limit) count++
  return count
}

/**
 * The shocks, with any crash cut down as far as it takes to reach `meanSquare`, but not below the size at which it
 * counts as a crash. Other shocks stay as they are, and so does a crash that `meanSquare` has room for.
 */
export const limitCrashes = (shocks: ArrayLike<number>, meanSquare: number): Float64Array => {
  const values = new Float64Array(shocks)
  const largest = largestSquare(values)
  if (!(largest > crashRatio(values.length) * meanSquare)) return values

  const squares = new Float64Array(values.length)
  for (let t = 0; t < squares.length; t++) squares[t] = values[t] * values[t]
  let limit = crashRatio(values.length) * Math.max(meanSquare, cappedMean(squares))
  // The capped mean is concave and piecewise linear in the limit, so Newton's method reaches it from below.
  while (limit < largest) {
    const missing = meanSquare - meanUpTo(squares, limit)
    if (missing <= 1e-12 * meanSquare) break
    limit += (missing * squares.length) / countAbove(squares, limit)
  }
  const size = Math.sqrt(limit)
  for (let t = 0; t < values.length; t++) if (Math.abs(values[t]) > size) values[t] = Math.sign(values[t]) * size
  return values
}
