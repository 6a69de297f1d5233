/**
 * The pass of the scan: GARCH(1,1) or GJR(1,1) at four points at once, each with its β held.
 *
 * The variance v is then linear in ω, α and γ. With y = log v, a pass sums the log-likelihood, its score in those three,
 * and the information Σ −∂²l/∂y²·∇y·∇yᵀ, which stands for minus the Hessian and is never indefinite.
 */
import { Arena, load } from "../columns/columns.js"
import { wasm } from "../columns/wasm.js"
import { type Scanned, scalarScan } from "./scalarScan.js"

export const lanes = 4

/** A point. Its `weights` are ω, α and any γ. */
export interface Lane {
  readonly beta: number
  readonly weights: ReadonlyArray<number>
}

/** Four lanes each of ω, α, γ and β; and of Σ log v, the penalty, the score and the information's lower triangle. */
const [points, sums] = wasm
  ? [
      new Float32Array(wasm.memory.buffer, wasm.SCAN_POINTS.value, 4 * lanes),
      new Float32Array(wasm.memory.buffer, wasm.SCAN_SUMS.value, 11 * lanes)
    ]
  : [new Float32Array(4 * lanes), new Float32Array(11 * lanes)]

/** What the last pass found in a lane: the score in a weight, and the information in two with j ≤ i. */
export const scoreOf = (lane: number, i: number): number => sums[(2 + i) * lanes + lane]
export const informationOf = (lane: number, i: number, j: number): number =>
  sums[(5 + (i * (i + 1)) / 2 + j) * lanes + lane]

/** Evaluates up to four points at a time. It holds a scratch column, so it lasts until other work is done. */
export class ScanPass {
  private readonly column: number
  private readonly constant: number

  constructor(
    private readonly scanned: Scanned,
    private readonly simd = wasm
  ) {
    const { values, mu, form, eta } = scanned
    this.constant = values.length * (form.constant - Math.log(eta))
    this.column = new Arena(values.length).take()
    load(this.column, values, 0, values.length)
    simd?.prepareScan(values.length, this.column, mu)
  }

  run(batch: ReadonlyArray<Lane>): void {
    const { values, presample, asymmetric, form, eta } = this.scanned
    for (let lane = 0; lane < lanes; lane++) {
      const { weights, beta } = batch[Math.min(lane, batch.length - 1)]
      points[lane] = weights[0]
      points[lanes + lane] = weights[1]
      points[2 * lanes + lane] = asymmetric ? weights[2] : 0
      points[3 * lanes + lane] = beta
    }
    const isStudent = Number(form.family === "student-t")
    if (this.simd === null) scalarScan(this.scanned, points, sums, lanes)
    else
      this.simd.scan(
        values.length,
        this.column,
        presample,
        Number(asymmetric),
        isStudent,
        1 / eta ** 2,
        form.shape,
        form.factor
      )
  }

  /** The log-likelihood in a lane of the last pass. */
  valueIn(lane: number): number {
    return this.constant - 0.5 * sums[lane] - this.scanned.form.factor * sums[lanes + lane]
  }
}
