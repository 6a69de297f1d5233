/** Symmetric and lower triangular matrices, stored as the lower triangle row by row. */
import { dotAt } from "./vectors.js"

export type Triangle = Float64Array

/** Where row i begins, which is also the size of a matrix of order i. */
export const rowStart = (i: number): number => (i * (i + 1)) / 2

export const orderOf = (matrix: Triangle): number => Math.floor(Math.sqrt(2 * matrix.length))

export const entry = (matrix: Triangle, i: number, j: number): number =>
  matrix[j > i ? rowStart(j) + i : rowStart(i) + j]

export const tabulate = (order: number, value: (i: number, j: number) => number): Triangle => {
  const matrix = new Float64Array(rowStart(order))
  for (let i = 0, at = 0; i < order; i++) for (let j = 0; j <= i; j++) matrix[at++] = value(i, j)
  return matrix
}

/** Only the lower triangle of the rows is read. */
export const fromRows = (rows: ReadonlyArray<ArrayLike<number>>): Triangle =>
  tabulate(rows.length, (i, j) => rows[i][j])

export const toRows = (matrix: Triangle): Array<Array<number>> => {
  const length = orderOf(matrix)
  return Array.from({ length }, (_, i) => Array.from({ length }, (_, j) => entry(matrix, i, j)))
}

/** M·x for a symmetric M. */
export const times = (matrix: Triangle, x: Float64Array): Float64Array => {
  const product = new Float64Array(x.length)
  for (let i = 0; i < x.length; i++) {
    const row = rowStart(i)
    product[i] = dotAt(matrix, row, x, 0, i + 1)
    for (let j = 0; j < i; j++) product[j] += matrix[row + j] * x[i]
  }
  return product
}

/** The L of L·Lᵀ, unless the matrix is not positive definite: a pivot is at most `tolerance` times its diagonal entry. */
export const cholesky = (matrix: Triangle, tolerance = 1e-10): Triangle | undefined => {
  const factor = new Float64Array(matrix.length)
  for (let i = 0, row = 0; row < matrix.length; row += ++i) {
    for (let j = 0, above = 0; j < i; above += ++j) {
      factor[row + j] = (matrix[row + j] - dotAt(factor, row, factor, above, j)) / factor[above + j]
    }
    const pivot = matrix[row + i] - dotAt(factor, row, factor, row, i)
    if (!(pivot > tolerance * matrix[row + i])) return undefined
    factor[row + i] = Math.sqrt(pivot)
  }
  return factor
}

/** Replaces x by L⁻¹·x. */
export const solveLower = (factor: Triangle, x: Float64Array): void => {
  for (let i = 0, row = 0; i < x.length; row += ++i) x[i] = (x[i] - dotAt(factor, row, x, 0, i)) / factor[row + i]
}

/** (L·Lᵀ)⁻¹·b, where b may leave out trailing zeros. */
export const solve = (factor: Triangle, b: ArrayLike<number>): Float64Array => {
  const x = new Float64Array(orderOf(factor))
  x.set(b)
  solveLower(factor, x)
  for (let i = x.length - 1; i >= 0; i--) {
    const row = rowStart(i)
    x[i] /= factor[row + i]
    for (let j = 0; j < i; j++) x[j] -= factor[row + j] * x[i]
  }
  return x
}
