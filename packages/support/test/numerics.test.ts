import { expect, it } from "vitest"
import { eliminate, times } from "../src/matrices.js"
import { cholesky, fromRows, solve } from "../src/triangle.js"
import { dot, meanOf } from "../src/vectors.js"

const matrix = [
  [4, 2, -2],
  [2, 10, 2],
  [-2, 2, 6]
]

it("factors a positive definite matrix, and refuses a singular one", () => {
  expect([...cholesky(fromRows(matrix))]).toEqual([2, 1, 3, -1, 1, 2])
  expect(cholesky(fromRows([[1], [2, 4]]))).toBeUndefined()
})

it("solves a system alike by Cholesky's factor and by elimination", () => {
  const x = [1, -2, 3]
  const b = times(matrix, x)
  const rows = matrix.map((row, i) => [...row, b[i]])
  eliminate(rows)
  expect([...solve(cholesky(fromRows(matrix)), b)]).toEqual(x)
  for (const [i, row] of rows.entries()) expect(row[3]).toBeCloseTo(x[i], 14)
})

it("takes an inner product over the shorter vector, of either kind of array", () => {
  const [left, right] = [
    [1, 2, 3, 4, 5],
    [1, 1, 1, 1, 2, 100]
  ]
  expect(dot(left, right)).toBe(20)
  expect(dot(Float64Array.from(left), Float64Array.from(right))).toBe(20)
})

it("takes the mean of values whose sum overflows", () => {
  expect(meanOf([1e308, 1e308])).toBe(1e308)
})
