/** A column's values, each with the row of the grid that it came from. */
export interface Observations {
  readonly rows: Uint32Array
  readonly values: Float64Array
}

export const none: Observations = { rows: new Uint32Array(), values: new Float64Array() }

/** The observations at the given indices, in that order. */
export const pick = ({ rows, values }: Observations, indices: Uint32Array): Observations => ({
  rows: indices.map((i) => rows[i]),
  values: valuesAt(values, indices)
})

/** The indices 0 to `length` − 1. */
export const indicesTo = (length: number): Uint32Array => {
  const indices = new Uint32Array(length)
  for (let i = 0; i < length; i++) indices[i] = i
  return indices
}

/** The values at the given indices. */
export const valuesAt = (values: Float64Array, indices: Uint32Array): Float64Array => {
  const picked = new Float64Array(indices.length)
  for (let at = 0; at < indices.length; at++) picked[at] = values[indices[at]]
  return picked
}

/** The observations whose index passes a test. */
export const keep = (observations: Observations, test: (index: number) => boolean): Observations => {
  const indices = new Uint32Array(observations.rows.length)
  let length = 0
  for (let i = 0; i < indices.length; i++) if (test(i)) indices[length++] = i
  return length === indices.length ? observations : pick(observations, indices.subarray(0, length))
}
