import type { Problem } from "../Problem.js"
import { closedForm } from "./closedForm.js"
import { fusedKernel } from "./fused.js"
import { generalKernel } from "./general.js"
import type { Kernel } from "./Kernel.js"
import { simdKernel } from "./simd.js"
import { wasm } from "./wasm.js"

/** The fastest kernel that covers a problem. */
export const kernelFor = (problem: Problem): Kernel => {
  const form = closedForm(problem.likelihood)
  const { shockTerms, q } = problem.variance
  if (form === undefined || q !== 1 || (problem.heldMean === undefined && form.family !== "gaussian")) {
    return generalKernel(problem)
  }
  if (wasm !== null && shockTerms.length <= 2) return simdKernel(problem, form, wasm)
  return shockTerms.length === 1 ? fusedKernel(problem, form) : generalKernel(problem)
}
