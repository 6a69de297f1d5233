import * as Schema from "effect/Schema"

/** How heavy the tails are: moments of an order below `estimate` exist, and those above it do not. */
export const TailIndex = Schema.Struct({
  estimate: Schema.Finite,
  standardError: Schema.Finite,
  /** How many of the largest values the estimate rests on. */
  count: Schema.Int
})
export type TailIndex = typeof TailIndex.Type

/** The `count` largest absolute values, smallest first. A heap finds them without sorting the sample. */
const largest = (values: ArrayLike<number>, count: number): Float64Array => {
  const heap = new Float64Array(count)
  for (let t = 0; t < values.length; t++) {
    const size = Math.abs(values[t])
    if (!(size > heap[0])) continue
    let parent = 0
    for (let child = 1; child < count; child = 2 * parent + 1) {
      if (child + 1 < count && heap[child + 1] < heap[child]) child++
      if (heap[child] >= size) break
      heap[parent] = heap[child]
      parent = child
    }
    heap[parent] = size
  }
  return heap.sort()
}

/**
 * Hill's (1975) estimate of the tail index, from the √n largest absolute values: k / Σ log(x₍ᵢ₎/x₍ₖ₊₁₎). It is null
 * when fewer than 25 values are given, or when the largest are all equal or include a zero.
 */
export const tailIndex = (values: ArrayLike<number>): TailIndex | null => {
  const count = Math.floor(Math.sqrt(values.length))
  if (count < 5) return null
  const tail = largest(values, count + 1)
  let logs = 0
  for (let i = 0; i <= count; i++) logs += Math.log(tail[i] / tail[0])
  const estimate = count / logs
  return estimate > 0 && Number.isFinite(estimate)
    ? { estimate, standardError: estimate / Math.sqrt(count), count }
    : null
}
