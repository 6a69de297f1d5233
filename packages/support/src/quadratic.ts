/** Small quadratic programmes. */
import type { Matrix } from "./matrices.js"
import { cholesky, solve, tabulate } from "./triangle.js"
import { dot } from "./vectors.js"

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
      const ridged = tabulate(free.length, (i, j) => c[free[i]][free[j]] * (i === j ? 1 + 1e-13 : 1))
      const factor = cholesky(ridged, 0)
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
