/** The last row of the SIMD kernel's derivatives, when Student's ν is estimated. `assembly/shape.ts` has the sums. */

import { studentT } from "@effect-garch/distributions/families/studentT"
import type { Evaluation } from "../optimizer/Kernel.js"
import { neighbours } from "../problem/Family.js"
import type { ClosedForm } from "./closedForm.js"

interface Pass {
  readonly n: number
  /** Σ log(1 + u/k). */
  readonly penalty: number
  readonly sums: Float64Array
  /** Where each other entry of θ stands among the sums. */
  readonly slots: ReadonlyArray<number>
}

/** The position is 1/ν. The density's constant, a ratio of gamma functions, is differenced. */
export const setShapeRow = (position: number, form: ClosedForm, { n, penalty, sums, slots }: Pass, out: Evaluation) => {
  const { constant, factor, shape: spread } = form
  const [{ step, below, above }] = neighbours(studentT, [position])
  const [low, high] = [below.logDensity(0), above.logDensity(0)]
  const first = (factor * sums[5]) / spread - penalty / 2
  const second = sums[5] / spread - (factor * (sums[5] + sums[6])) / (spread * spread)
  const [slope, curvature] = [-1 / position ** 2, 2 / position ** 3]
  const [last, size] = [slots.length, slots.length + 1]
  out.gradient[last] = (n * (high - low)) / (2 * step) + first * slope
  for (let i = 0; i < last; i++) out.hessian[i * size + last] = out.hessian[last * size + i] = sums[slots[i]] * slope
  out.hessian[size * size - 1] =
    (n * (high - 2 * constant + low)) / (step * step) + second * slope ** 2 + first * curvature
}
