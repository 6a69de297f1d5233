/** Inverting along free directions, and returning to the user's units: what every covariance does. */
import type { Direction, Unknown } from "@effect-garch/estimators/EstimatingEquations"
import { eliminate, type Matrix, timesTransposed, zeros } from "@effect-garch/support/matrices"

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
  for (let d = 0; d < rank; d++) for (let i = 0; i < size; i++) rows[d].push(basis[d][i])
  eliminate(rows)
  const inverse = zeros(size, size)
  for (let d = 0; d < rank; d++) {
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) inverse[i][j] += basis[d][i] * rows[d][rank + j]
  }
  return inverse
}

type Entries = (i: number, j: number) => number

/** One entry in the user's units, from the lower triangle in standardised ones. */
const entryOf = (unknowns: ReadonlyArray<Unknown>, standardized: Entries, i: number, j: number): number => {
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

/** A symmetric covariance in the user's units, with null wherever it is invalid or could not be computed. */
export const toCovariance = (unknowns: ReadonlyArray<Unknown>, standardized: Entries) => {
  const names: Array<string> = []
  const matrix: Array<Array<number | null>> = []
  for (let i = 0; i < unknowns.length; i++) {
    const variance = entryOf(unknowns, standardized, i, i)
    const isValid = unknowns[i].valid && Number.isFinite(variance) && standardized(i, i) > -1e-12
    const row: Array<number | null> = []
    for (let j = 0; j < i; j++) {
      const entry = isValid && matrix[j][j] !== null ? entryOf(unknowns, standardized, i, j) : null
      row.push(entry)
      matrix[j].push(entry)
    }
    row.push(isValid ? Math.max(variance, 0) : null)
    names.push(unknowns[i].name)
    matrix.push(row)
  }
  return { names, matrix }
}
