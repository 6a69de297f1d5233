import * as Problem from "../Problem.js"
import type { ClosedForm } from "./closedForm.js"
import type { Kernel } from "./Kernel.js"
import type { Wasm } from "./wasm.js"

/** Drives `assembly/pass.ts`: one GARCH lag, one or two shock terms, and a free mean only under the Gaussian. */
export const simdKernel = (problem: Problem.Problem, form: ClosedForm, wasm: Wasm): Kernel => {
  const blockLength = wasm.BLOCK.value
  const input = new Float64Array(wasm.memory.buffer, wasm.INPUT.value, blockLength + 8)
  const sums = new Float64Array(wasm.memory.buffer, wasm.SUMS.value, 22)
  const values = problem.series.standardized
  const { shockTerms } = problem.variance
  const twoTerms = shockTerms.length === 2
  const withMean = problem.heldMean === undefined
  // Where each entry of θ stands among the module's five.
  const slots = [0, 1, ...(twoTerms ? [2] : []), 3, ...(withMean ? [4] : [])]
  const blocks: Array<Float64Array> = []
  for (let from = 0; from < values.length; from += blockLength) {
    blocks.push(values.subarray(Math.max(from - 2, 0), from + blockLength + 2))
  }

  return (theta, out) => {
    const { mu, presample } = Problem.pointAt(problem, theta)
    const second = twoTerms ? theta[2] : 0
    const beta = theta[shockTerms.length + 1]
    wasm.setModel(Number(twoTerms), Number(twoTerms && shockTerms[1].negativeOnly), Number(withMean))
    wasm.setLikelihood(Number(form.family === "student-t"), 1 / problem.eta ** 2, form.shape, form.factor)
    wasm.start(theta[0], theta[1], second, beta, mu, presample.value, presample.slope, presample.curvature)
    for (let index = 0; index < blocks.length; index++) {
      input.set(blocks[index], index === 0 ? 2 : 0)
      wasm.pass(Math.min(blockLength, values.length - index * blockLength))
    }
    out.value = values.length * (form.constant - Math.log(problem.eta)) - 0.5 * sums[0] - form.factor * sums[1]
    for (let i = 0; i < slots.length; i++) {
      out.gradient[i] = sums[2 + slots[i]]
      for (let j = 0; j <= i; j++) {
        const entry = sums[7 + (slots[i] * (slots[i] + 1)) / 2 + slots[j]]
        out.hessian[i * slots.length + j] = entry
        out.hessian[j * slots.length + i] = entry
      }
    }
  }
}
