import { operations } from "@effect-garch/estimators/internal/kernels/columns"
import { LuDecomposition, Matrix } from "ml-matrix"
import type { Covariance } from "../Covariance.js"
import type { Unknown } from "./freedom.js"

/** Σₜ cₜ·cₜᵀ for columns that a source refills with each block. */
export const sumOuterProducts = (
  source: { next(): boolean; readonly length: number },
  columns: ReadonlyArray<Float64Array>
): Matrix => {
  const size = columns.length
  const sums = new Float64Array(size * size)
  while (source.next()) {
    const n = source.length
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) sums[i * size + j] += operations.dot(n, columns[i], columns[j], 0)
    }
  }
  return new Matrix(columns.map((_, i) => columns.map((_, j) => sums[Math.max(i, j) * size + Math.min(i, j)])))
}

/**
 * Z·(ZᵀAZ)⁻¹·Zᵀ: the inverse of A along the given directions, or NaN if there is none. The directions are first
 * scaled to unit length in `metric`, because the parameters' sizes differ by many orders.
 */
export const inverseAlong = (
  matrix: Matrix,
  directions: ReadonlyArray<{ readonly at: number; readonly direction: ReadonlyArray<number> }>,
  metric: Matrix
): Matrix => {
  const size = matrix.rows
  if (directions.length === 0) return Matrix.zeros(size, size)
  const basis = Matrix.zeros(size, directions.length)
  directions.forEach(({ at, direction }, column) => {
    const length = Math.sqrt(direction.reduce((sum, entry, i) => sum + entry ** 2 * metric.get(at + i, at + i), 0)) || 1
    for (let i = 0; i < direction.length; i++) basis.set(at + i, column, direction[i] / length)
  })
  const across = basis.transpose()
  const reduced = new LuDecomposition(across.mmul(matrix).mmul(basis))
  return reduced.isSingular() ? Matrix.zeros(size, size).fill(Number.NaN) : basis.mmul(reduced.solve(across))
}

/** A symmetric covariance in the user's units, with null wherever it is invalid or could not be computed. */
export const toCovariance = (unknowns: ReadonlyArray<Unknown>, entry: (i: number, j: number) => number): Covariance => {
  const usable = unknowns.map(({ valid }, i) => valid && Number.isFinite(entry(i, i)) && entry(i, i) > -1e-12)
  const value = (i: number, j: number): number =>
    (i === j ? Math.max(entry(i, i), 0) : entry(Math.max(i, j), Math.min(i, j))) * (unknowns[i].unit * unknowns[j].unit)
  return {
    names: unknowns.map(({ name }) => name),
    matrix: unknowns.map((_, i) => unknowns.map((_, j) => (usable[i] && usable[j] ? value(i, j) + 0 : null)))
  }
}
