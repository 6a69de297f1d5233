/** Fewer points to draw, with no loss of extremes. */

/** The positions, in order, of the ends and of the lowest and highest value in each of `buckets` equal stretches. */
export const extremes = (values: ArrayLike<number>, buckets: number): Array<number> => {
  const size = Math.ceil(values.length / buckets)
  const kept = new Set([0, values.length - 1])
  for (let from = 0; from < values.length; from += size) {
    let [low, high] = [from, from]
    for (let t = from; t < Math.min(from + size, values.length); t++) {
      if (values[t] < values[low]) low = t
      if (values[t] > values[high]) high = t
    }
    kept.add(low).add(high)
  }
  return [...kept].sort((a, b) => a - b)
}

/** For each of `buckets` equal stretches, its middle position and the lowest and highest that a band reaches in it. */
export const envelope = (lower: Float64Array, upper: Float64Array, buckets: number) => {
  const size = Math.ceil(lower.length / buckets)
  return Array.from({ length: Math.ceil(lower.length / size) }, (_, bucket) => {
    const [from, to] = [bucket * size, Math.min((bucket + 1) * size, lower.length)]
    return {
      position: (from + to - 1) >> 1,
      low: lower.subarray(from, to).reduce((a, b) => Math.min(a, b)),
      high: upper.subarray(from, to).reduce((a, b) => Math.max(a, b))
    }
  })
}

const RANKS_IN_A_TAIL = 25

/** Some of the ranks from 0 to n − 1: all of the most extreme, and ever fewer towards the middle. */
export const tailRanks = (n: number): Array<number> => {
  const kept = new Set<number>()
  for (let rank = 0; rank < n / 2; rank += Math.max(1, Math.floor((2 * rank) / RANKS_IN_A_TAIL))) {
    kept.add(rank).add(n - 1 - rank)
  }
  return [...kept].sort((a, b) => a - b)
}
