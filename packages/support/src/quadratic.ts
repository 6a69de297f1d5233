/** Small quadratic programmes. They run at every Newton step, so they use bare arrays. */

export type Matrix = Array<Array<number>>

export const zeros = (rows: number, columns: number): Matrix => {
  const matrix: Matrix = []
  for (let i = 0; i < rows; i++) {
    // −0 makes it an array of doubles from the start, so that loops over matrices meet one kind of array.
    const row = [-0]
    for (let j = 0; j < columns; j++) row[j] = 0
    matrix.push(row)
  }
  return matrix
}

/** Sums over the shorter vector, so a constraint's normal may leave out trailing zeros. */
export const dot = (left: ArrayLike<number>, right: ArrayLike<number>): number => {
  let sum = 0
  for (let i = Math.min(left.length, right.length) - 1; i >= 0; i--) sum += left[i] * right[i]
  return sum
}

/** The lower Cholesky factor, unless a pivot is below `tolerance` times its diagonal entry. */
export const cholesky = (matrix: Matrix, tolerance: number): Matrix | undefined => {
  const factor: Matrix = []
  for (let i = 0; i < matrix.length; i++) {
    const row: Array<number> = []
    for (let j = 0; j < i; j++) row.push((matrix[i][j] - dot(row, factor[j])) / factor[j][j])
    const pivot = matrix[i][i] - dot(row, row)
    if (!(pivot > tolerance * Math.abs(matrix[i][i]))) return undefined
    row.push(Math.sqrt(pivot))
    factor.push(row)
  }
  return factor
}

/** Solves L·Lᵀ·x = b. */
export const solve = (factor: Matrix, b: ArrayLike<number>): Array<number> => {
  const x: Array<number> = []
  for (let i = 0; i < factor.length; i++) x.push(((i < b.length ? b[i] : 0) - dot(x, factor[i])) / factor[i][i])
  for (let i = factor.length - 1; i >= 0; i--) {
    x[i] /= factor[i][i]
    for (let j = 0; j < i; j++) x[j] -= factor[i][j] * x[i]
  }
  return x
}

/** Minimises ½·uᵀCu − bᵀu over u ≥ 0 for a positive semi-definite C, by Lawson and Hanson's active-set method. */
export const minimizeNonNegative = (c: Matrix, b: ReadonlyArray<number>): Array<number> => {
  const u = b.map(() => 0)
  let free: Array<number> = []
  for (let round = 0; round < 10 * b.length; round++) {
    const descent = b.map((value, i) => {
      const resistance = dot(c[i], u)
      const matters = !free.includes(i) && value - resistance > 1e-11 * (Math.abs(value) + Math.abs(resistance))
      return matters ? (value - resistance) / Math.sqrt(c[i][i]) : 0
    })
    const strongest = Math.max(...descent)
    if (!(strongest > 0)) break
    free.push(descent.indexOf(strongest))
    while (free.length > 0) {
      // A trace of ridge lets dependent columns share the load, where they would make the system singular.
      const factor = cholesky(
        free.map((i) => free.map((j) => c[i][j] * (i === j ? 1 + 1e-13 : 1))),
        0
      )
      if (factor === undefined) return u
      const target = solve(
        factor,
        free.map((i) => b[i])
      )
      const reach = free.map((i, at) => (target[at] > 0 ? 1 : u[i] / (u[i] - target[at]) || 0))
      const length = Math.min(...reach)
      free.forEach((i, at) => {
        u[i] = reach[at] === length && !(target[at] > 0) ? 0 : u[i] + length * (target[at] - u[i])
      })
      free = free.filter((i) => u[i] > 0)
      if (length === 1) break
    }
  }
  return u
}
