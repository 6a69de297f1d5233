/** Hoare's selection: reorders `values` in linear time so that the `count` smallest come first, their largest last. */
export const partition = (values: Float64Array, count: number): Float64Array => {
  const target = count - 1
  let low = 0
  let high = values.length - 1
  while (low < high) {
    const pivot = values[target]
    let left = low
    let right = high
    while (left <= right) {
      while (values[left] < pivot) left++
      while (values[right] > pivot) right--
      if (left <= right) {
        const swapped = values[left]
        values[left++] = values[right]
        values[right--] = swapped
      }
    }
    if (right < target) low = left
    if (left > target) high = right
  }
  return values.subarray(0, count)
}

const STRIDE = 16

/** A value that a little more than `count` of the signed values are likely to lie under, judged from every 16th. */
const likelyBound = (values: Float64Array, sign: number, count: number): number => {
  const probe = new Float64Array(Math.floor(values.length / STRIDE))
  for (let i = 0; i < probe.length; i++) probe[i] = sign * values[i * STRIDE]
  const rank = Math.ceil(count / STRIDE + 2 * Math.sqrt(count / STRIDE))
  return rank < probe.length ? partition(probe, rank)[rank - 1] : Number.POSITIVE_INFINITY
}

/** The signed values up to a bound, or none if they would fill `room`. */
const under = (values: Float64Array, sign: number, bound: number, room: number): Float64Array => {
  const kept = new Float64Array(room)
  let count = 0
  for (let t = 0; t < values.length && count < room; t++) {
    const value = sign * values[t]
    kept[count] = value
    count += +(value <= bound)
  }
  return kept.subarray(0, count < room ? count : 0)
}

/**
 * The `count` smallest of `sign` times the values, in no order but that their largest is last. A backtest asks for
 * this on every day, so one pass without branches first discards most of the sample.
 */
export const smallest = (values: Float64Array, count: number, sign: 1 | -1 = 1): Float64Array => {
  const likely = under(values, sign, likelyBound(values, sign, count), Math.min(values.length + 1, 4 * count))
  return partition(likely.length >= count ? likely : values.map((value) => sign * value), count)
}
