import type { Direction, Unknown } from "@effect-garch/estimators/EstimatingEquations"
import { LuDecomposition, Matrix } from "ml-matrix"

/**
 * Z·(ZᵀAZ)⁻¹·Zᵀ: the inverse of A along the given directions, or NaN if there is none. The directions are first
 * scaled to unit length in `metric`, because the parameters' sizes differ by many orders.
 */
export const inverseAlong = (matrix: Matrix, directions: ReadonlyArray<Direction>, metric: Matrix): Matrix => {
  const size = matrix.rows
  if (directions.length === 0) return Matrix.zeros(size, size)
  const basis = Matrix.zeros(size, directions.length)
  directions.forEach(({ at, entries: direction }, column) => {
    const length = Math.sqrt(direction.reduce((sum, entry, i) => sum + entry ** 2 * metric.get(at + i, at + i), 0)) || 1
    for (let i = 0; i < direction.length; i++) basis.set(at + i, column, direction[i] / length)
  })
  const across = basis.transpose()
  const reduced = new LuDecomposition(across.mmul(matrix).mmul(basis))
  return reduced.isSingular() ? Matrix.zeros(size, size).fill(Number.NaN) : basis.mmul(reduced.solve(across))
}

/** A symmetric covariance in the user's units, with null wherever it is invalid or could not be computed. */
export const toCovariance = (unknowns: ReadonlyArray<Unknown>, standardized: (i: number, j: number) => number) => {
  const entry = (i: number, j: number): number => {
    let sum = 0
    for (const left of unknowns[i].inUsersUnits) {
      for (const right of unknowns[j].inUsersUnits) {
        const [row, column] = [i + left.distance, j + right.distance]
        sum += left.slope * right.slope * standardized(Math.max(row, column), Math.min(row, column))
      }
    }
    return sum
  }
  const usable = unknowns.map(({ valid }, i) => valid && Number.isFinite(entry(i, i)) && standardized(i, i) > -1e-12)
  const value = (i: number, j: number): number =>
    i === j ? Math.max(entry(i, i), 0) : entry(Math.max(i, j), Math.min(i, j))
  return {
    names: unknowns.map(({ name }) => name),
    matrix: unknowns.map((_, i) => unknowns.map((_, j) => (usable[i] && usable[j] ? value(i, j) : null)))
  }
}
