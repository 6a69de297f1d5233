/** Recursions x → A·x whose first entry stays 1. */

export type Rows = ReadonlyArray<ReadonlyArray<number>>

export const times = (matrix: Rows, vector: ReadonlyArray<number>): Array<number> =>
  matrix.map((row) => row.reduce((sum, entry, index) => sum + entry * vector[index], 0))

/**
 * The fixed point, for a matrix with no negative entry, or null if the recursion grows without bound. It settles exactly
 * when elimination on I − A meets only positive pivots (Hawkins and Simon, 1949).
 */
export const limitOf = (matrix: Rows): Array<number> | null => {
  const rows = matrix.map((row, i) => row.map((entry, j) => (j === 0 ? entry : Number(i === j) - entry)))
  for (let i = 1; i < rows.length; i++) {
    const pivot = rows[i]
    if (!(pivot[i] > 1e-12)) return null
    for (let k = 1; k < rows.length; k++) {
      const multiple = k === i ? 0 : rows[k][i] / pivot[i]
      if (multiple !== 0) for (let j = 0; j < pivot.length; j++) rows[k][j] -= multiple * pivot[j]
    }
  }
  return rows.map((row, i) => (i === 0 ? 1 : row[0] / row[i]))
}
