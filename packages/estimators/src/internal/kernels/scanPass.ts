/**
 * The pass of the scan: GARCH(1,1) or GJR(1,1) at four points at once, each with its β held.
 *
 * The variance v is then linear in ω, α and γ. With y = log v, a pass sums the log-likelihood, its score in those three,
 * and the information Σ −∂²l/∂y²·∇y·∇yᵀ, which stands for minus the Hessian and is never indefinite.
 */
import { Arena, load } from "../columns/columns.js"
import { wasm } from "../columns/wasm.js"
import type { Evaluation } from "../optimizer/Kernel.js"
import { type Scanned, scalarScan } from "./scalarScan.js"

export const lanes = 4

/** A point, and where a pass leaves its evaluation in `weights`: ω, α and any γ. */
export interface Lane {
  readonly beta: number
  readonly weights: ReadonlyArray<number>
  readonly evaluation: Evaluation
}

/** Four lanes each of ω, α, γ and β; and of Σ log v, the penalty, the score and the information's lower triangle. */
const [points, sums] = wasm
  ? [
      new Float32Array(wasm.memory.buffer, wasm.SCAN_POINTS.value, 4 * lanes),
      new Float32Array(wasm.memory.buffer, wasm.SCAN_SUMS.value, 11 * lanes)
    ]
  : [new Float32Array(4 * lanes), new Float32Array(11 * lanes)]

const simdScan = (simd: NonNullable<typeof wasm>, { values, mu, presample, asymmetric, form, eta }: Scanned) => {
  const n = values.length
  const column = new Arena(n).take()
  load(column, values, 0, n)
  simd.prepareScan(n, column, mu)
  const isStudent = Number(form.family === "student-t")
  return () => simd.scan(n, column, presample, Number(asymmetric), isStudent, 1 / eta ** 2, form.shape, form.factor)
}

/** A function that evaluates up to four points. It holds a scratch column, so it lasts until other work is done. */
export const scanPass = (scanned: Scanned, simd = wasm): ((batch: ReadonlyArray<Lane>) => void) => {
  const { values, asymmetric, form, eta } = scanned
  const run = simd ? simdScan(simd, scanned) : () => scalarScan(scanned, points, sums, lanes)
  const size = asymmetric ? 3 : 2
  const constant = values.length * (form.constant - Math.log(eta))
  return (batch) => {
    for (let lane = 0; lane < lanes; lane++) {
      const { weights, beta } = batch[Math.min(lane, batch.length - 1)]
      for (let i = 0; i < 3; i++) points[i * lanes + lane] = i < size ? weights[i] : 0
      points[3 * lanes + lane] = beta
    }
    run()
    for (let lane = 0; lane < batch.length; lane++) {
      const { evaluation } = batch[lane]
      const { gradient, hessian } = evaluation
      evaluation.value = constant - 0.5 * sums[lane] - form.factor * sums[lanes + lane]
      for (let i = 0, at = 5; i < size; i++) {
        gradient[i] = sums[(2 + i) * lanes + lane]
        for (let j = 0; j <= i; j++) hessian[i * size + j] = hessian[j * size + i] = -sums[at++ * lanes + lane]
      }
    }
  }
}
