/** Loops over a range of a block. */

/** Σ leftₜ·rightₜ₋ₗ, in four sums so that additions do not wait for one another. */
export const sumProducts = (left: Float64Array, right: Float64Array, from: number, to: number, lag = 0): number => {
  let a = 0
  let b = 0
  let c = 0
  let d = 0
  let t = from
  for (; t + 3 < to; t += 4) {
    a += left[t] * right[t - lag]
    b += left[t + 1] * right[t + 1 - lag]
    c += left[t + 2] * right[t + 2 - lag]
    d += left[t + 3] * right[t + 3 - lag]
  }
  for (; t < to; t++) a += left[t] * right[t - lag]
  return a + b + c + d
}

export const multiply = (target: Float64Array, left: Float64Array, right: Float64Array, from: number, to: number) => {
  for (let t = from; t < to; t++) target[t] = left[t] * right[t]
}

/** Σ log valuesₜ for positive values, with one logarithm for many of them. */
export const sumLogs = (values: Float64Array, from: number, to: number): number => {
  let sum = 0
  let product = 1
  for (let t = from; t < to; t++) {
    product *= values[t]
    if (product < 1e100 && product > 1e-100) continue
    sum += Math.log(product)
    product = 1
  }
  return sum + Math.log(product)
}

/** `count` blocks of `length` values, from one allocation. */
export const makeColumns = (count: number, length: number): Array<Float64Array> => {
  const memory = new Float64Array(count * length)
  const columns: Array<Float64Array> = []
  for (let index = 0; index < count; index++) columns.push(memory.subarray(index * length, (index + 1) * length))
  return columns
}
