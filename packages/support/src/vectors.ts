/** Sums, means, medians and inner products. */

export const sumOf = (values: ArrayLike<number>): number => {
  let sum = 0
  for (let i = 0; i < values.length; i++) sum += values[i]
  return sum
}

export const meanOf = (values: ArrayLike<number>): number => {
  const mean = sumOf(values) / values.length
  // The sum of finite values can overflow where their mean does not.
  return Math.abs(mean) === Infinity ? sumOf(Array.from(values, (value) => value / values.length)) : mean
}

/** Of two middle values it gives the higher. It is NaN if there are no values. */
export const medianOf = (values: ArrayLike<number>): number =>
  new Float64Array(values).sort()[values.length >> 1] ?? Number.NaN

/** The values less their mean. */
export const centred = (values: Float64Array): Float64Array => {
  const centre = meanOf(values)
  return values.map((x) => x - centre)
}

/** The inner product of two stretches, in four running sums so that no addition waits for the last. */
export const dotAt = (x: Float64Array, xFrom: number, y: Float64Array, yFrom: number, count: number): number => {
  let first = 0
  let second = 0
  let third = 0
  let fourth = 0
  let k = 0
  for (; k + 3 < count; k += 4) {
    first += x[xFrom + k] * y[yFrom + k]
    second += x[xFrom + k + 1] * y[yFrom + k + 1]
    third += x[xFrom + k + 2] * y[yFrom + k + 2]
    fourth += x[xFrom + k + 3] * y[yFrom + k + 3]
  }
  for (; k < count; k++) first += x[xFrom + k] * y[yFrom + k]
  return first + second + third + fourth
}

/** Sums over the shorter vector, so a constraint's normal may leave out trailing zeros. */
export const dot = (left: ArrayLike<number>, right: ArrayLike<number>): number => {
  const count = Math.min(left.length, right.length)
  // Whole samples take a loop that meets only one kind of array, which V8 runs several times as fast.
  if (left instanceof Float64Array && right instanceof Float64Array) return dotAt(left, 0, right, 0, count)
  let sum = 0
  for (let i = count - 1; i >= 0; i--) sum += left[i] * right[i]
  return sum
}

export const meanSquareOf = (values: ArrayLike<number>): number => dot(values, values) / values.length
