/**
 * Recursions that run backwards over the first `n` values, in place. Those after them must be 0. Each period waits for
 * the last, so the usual cases take two periods a turn and wait once.
 */

/** λₜ = weightₜ + decayₜ·λₜ₊₁. */
export const runBackwardsVarying = (values: Float64Array, n: number, decays: Float64Array): void => {
  let t = n - 1 - (n % 2)
  for (let last = values[t + 1]; t > 0; t -= 2) {
    const later = values[t]
    values[t] = later + decays[t] * last
    values[t - 1] = last = values[t - 1] + decays[t - 1] * later + decays[t - 1] * decays[t] * last
  }
}

/** λₜ = weightₜ + Σ decayⱼ·λₜ₊ⱼ. */
export const runBackwards = (values: Float64Array, n: number, decays: ReadonlyArray<number>): void => {
  const [first = 0, second = 0] = decays
  if (decays.length > 2) {
    for (let t = n - 1; t >= 0; t--) for (let j = decays.length; j > 0; j--) values[t] += decays[j - 1] * values[t + j]
    return
  }
  const [byLast, byNext] = [first * first + second, first * second]
  let t = n - 1 - (n % 2)
  for (let last = values[t + 1], next = 0; t > 0; t -= 2) {
    const later = values[t]
    const earlier = values[t - 1] + first * later + byNext * next + byLast * last
    values[t] = next = later + second * next + first * last
    values[t - 1] = last = earlier
  }
}
