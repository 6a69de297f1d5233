/**
 * One crash can hold most of the residuals' sum of squares. Rescaling all residuals to a model's mean square would then
 * change every ordinary shock on its account, so the crash is capped first.
 */

/** A shock whose square is over this many mean squares is a crash. It grows with the sample, so capping stays consistent. */
export const crashRatio = (count: number): number => Math.max(50, count / 20)

/** The mean of the values, or of their squares, where each counts for at most `limit`. */
const meanUpTo = (values: ArrayLike<number>, limit: number, power: 1 | 2): number => {
  let sum = 0
  for (let t = 0; t < values.length; t++) {
    sum += Math.min(power === 2 ? values[t] * values[t] : values[t], limit)
  }
  return sum / values.length
}

/** Each round cuts a lone crash's share of the mean by a factor of up to 20. */
const rounds = 8

/** The mean of squares or ratios, where each counts for at most `crashRatio` times that mean. With a `power` of 2 it squares them first. */
export const cappedMean = (values: ArrayLike<number>, power: 1 | 2 = 1): number => {
  let mean = meanUpTo(values, Number.POSITIVE_INFINITY, power)
  for (let round = 0; round < rounds; round++) {
    const capped = meanUpTo(values, crashRatio(values.length) * mean, power)
    if (capped === mean) break
    mean = capped
  }
  return mean
}

const countAbove = (shocks: ArrayLike<number>, limit: number): number => {
  let count = 0
  for (let t = 0; t < shocks.length; t++) if (shocks[t] * shocks[t] > limit) count++
  return count
}

/**
 * The square to which any crash is cut down: as far as it takes to reach `meanSquare`, but not below the size at which it
 * counts as a crash. Other shocks stay as they are, and so does a crash that `meanSquare` has room for.
 */
export const crashLimit = (shocks: ArrayLike<number>, meanSquare: number): number => {
  const ratio = crashRatio(shocks.length)
  if (countAbove(shocks, ratio * meanSquare) === 0) return Number.POSITIVE_INFINITY
  let limit = ratio * Math.max(meanSquare, cappedMean(shocks, 2))
  // The capped mean is concave and piecewise linear in the limit, so Newton's method reaches it from below.
  for (let above = countAbove(shocks, limit); above > 0; above = countAbove(shocks, limit)) {
    const missing = meanSquare - meanUpTo(shocks, limit, 2)
    if (missing <= 1e-12 * meanSquare) break
    limit += (missing * shocks.length) / above
  }
  return limit
}

/** The shocks, with any crash cut down to that limit. */
export const limitCrashes = (shocks: ArrayLike<number>, meanSquare: number): Float64Array => {
  const values = new Float64Array(shocks)
  const size = Math.sqrt(crashLimit(values, meanSquare))
  for (let t = 0; t < values.length; t++) if (Math.abs(values[t]) > size) values[t] = Math.sign(values[t]) * size
  return values
}
