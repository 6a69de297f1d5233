import type { ClosedForm } from "./closedForm.js"

/** What is scanned. The shocks are `values` less `mu`. */
export interface Scanned {
  readonly values: Float64Array
  readonly mu: number
  readonly meanSquare: number
  readonly presample: number
  readonly asymmetric: boolean
  readonly form: ClosedForm
  readonly eta: number
}

/** The pass of `assembly/scan.ts` in plain TypeScript, for runtimes without WebAssembly. */
export const scalarScan = (scanned: Scanned, points: Float32Array, sums: Float32Array, lanes: number): void => {
  const { values, mu, presample, eta } = scanned
  const { family, shape, factor } = scanned.form
  for (let lane = 0; lane < lanes; lane++) {
    const [omega, alpha, gamma, beta] = [0, 1, 2, 3].map((row) => points[row * lanes + lane])
    const totals = new Float64Array(sums.length / lanes)
    const slopes = new Float64Array(3)
    for (let t = 0, v = presample, square = presample, fall = presample / 2; t < values.length; t++) {
      v = omega + alpha * square + gamma * fall + beta * v
      slopes[0] = 1 + beta * slopes[0]
      slopes[1] = square + beta * slopes[1]
      slopes[2] = fall + beta * slopes[2]
      square = (values[t] - mu) ** 2
      fall = values[t] < mu ? square : 0
      const u = square / (eta * eta * v)
      const isStudent = family === "student-t"
      const penalty = isStudent ? Math.log1p(u / shape) : shape === 1 ? u : u ** shape
      const pull = factor * (isStudent ? u / (shape + u) : shape * penalty)
      const weight = (pull * (isStudent ? shape / (shape + u) : shape)) / (v * v)
      totals[0] += Math.log(v)
      totals[1] += penalty
      for (let i = 0, at = 5; i < 3; i++) {
        totals[2 + i] += ((pull - 0.5) * slopes[i]) / v
        for (let j = 0; j <= i; j++) totals[at++] += weight * slopes[i] * slopes[j]
      }
    }
    for (let row = 0; row < totals.length; row++) sums[row * lanes + lane] = totals[row]
  }
}
