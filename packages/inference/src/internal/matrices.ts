/** The algebra of every fit's covariance. Its matrices are so small that a library's objects would cost more than it. */
import type { Direction, Unknown } from "@effect-garch/estimators/EstimatingEquations"
import { type Matrix, zeros } from "@effect-garch/support/quadratic"

/** A·Bᵀ. */
export const timesTransposed = (a: Matrix, b: Matrix): Matrix => {
  const product = zeros(a.length, b.length)
  for (let i = 0; i < a.length; i++) {
    for (let j = 0; j < b.length; j++) {
      let sum = 0
      for (let k = 0; k < a[i].length; k++) sum += a[i][k] * b[j][k]
      product[i][j] = sum
    }
  }
  return product
}

/** Turns the rows [A B] into [I A⁻¹B], by Gauss–Jordan elimination with partial pivoting. A singular A leaves NaN. */
const eliminate = (rows: Matrix): void => {
  for (let k = 0; k < rows.length; k++) {
    let best = k
    for (let i = k + 1; i < rows.length; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[best][k])) best = i
    const pivotRow = rows[best]
    rows[best] = rows[k]
    rows[k] = pivotRow
    const pivot = pivotRow[k] || Number.NaN
    for (let j = k; j < pivotRow.length; j++) pivotRow[j] /= pivot
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i]
      const factor = row[k]
      if (i !== k) for (let j = k; j < row.length; j++) row[j] -= factor * pivotRow[j]
    }
  }
}

/**
 * Z·(ZᵀAZ)⁻¹·Zᵀ: the inverse of A along the given directions, or NaN if there is none. The directions are first
 * scaled to unit length in `metric`, because the parameters' sizes differ by many orders.
 */
export const inverseAlong = (matrix: Matrix, directions: ReadonlyArray<Direction>, metric: Matrix): Matrix => {
  const size = matrix.length
  const rank = directions.length
  const basis = zeros(rank, size)
  for (let d = 0; d < rank; d++) {
    const { at, entries } = directions[d]
    let squares = 0
    for (let i = 0; i < entries.length; i++) squares += entries[i] * entries[i] * metric[at + i][at + i]
    for (let i = 0; i < entries.length; i++) basis[d][at + i] = entries[i] / (Math.sqrt(squares) || 1)
  }
  const rows = timesTransposed(basis, timesTransposed(basis, matrix))
  for (let d = 0; d < rank; d++) rows[d] = rows[d].concat(basis[d])
  eliminate(rows)
  const inverse = zeros(size, size)
  for (let d = 0; d < rank; d++) {
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) inverse[i][j] += basis[d][i] * rows[d][rank + j]
  }
  return inverse
}

/** A symmetric covariance in the user's units, with null wherever it is invalid or could not be computed. */
export const toCovariance = (unknowns: ReadonlyArray<Unknown>, standardized: (i: number, j: number) => number) => {
  const entry = (i: number, j: number): number => {
    const left = unknowns[i].inUsersUnits
    const right = unknowns[j].inUsersUnits
    let sum = 0
    for (let a = 0; a < left.length; a++) {
      for (let b = 0; b < right.length; b++) {
        const row = i + left[a].distance
        const column = j + right[b].distance
        sum += left[a].slope * right[b].slope * standardized(Math.max(row, column), Math.min(row, column))
      }
    }
    return sum
  }
  const matrix = unknowns.map(() => new Array<number | null>(unknowns.length).fill(null))
  for (let i = 0; i < unknowns.length; i++) {
    const variance = entry(i, i)
    if (!(unknowns[i].valid && Number.isFinite(variance) && standardized(i, i) > -1e-12)) continue
    matrix[i][i] = Math.max(variance, 0)
    for (let j = 0; j < i; j++) if (matrix[j][j] !== null) matrix[i][j] = matrix[j][i] = entry(i, j)
  }
  return { names: unknowns.map(({ name }) => name), matrix }
}
