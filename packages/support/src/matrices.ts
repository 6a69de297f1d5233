/** Small matrices as arrays of rows. They are used in every fit, where a library's objects would cost more than the algebra. */
import { dot } from "./vectors.js"

export type Matrix = Array<Array<number>>
export type Rows = ReadonlyArray<ReadonlyArray<number>>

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

/** A·x. */
export const times = (matrix: Rows, vector: ArrayLike<number>): Array<number> => matrix.map((row) => dot(row, vector))

/** A·Bᵀ. */
export const timesTransposed = (a: Rows, b: Rows): Matrix => {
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
export const eliminate = (rows: Matrix): void => {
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
