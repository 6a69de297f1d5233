import type { Problem } from "../Problem.js"
import { closedForm } from "./closedForm.js"
import { generalKernel } from "./general.js"
import type { Kernel } from "./Kernel.js"
import { simdCovers, simdKernel } from "./simd.js"
import { wasm } from "./wasm.js"

/** The fastest kernel that covers a problem. */
export const kernelFor = (problem: Problem): Kernel => {
  const form = closedForm(problem.likelihood)
  return wasm && form && simdCovers(problem, form) ? simdKernel(problem, form, wasm) : generalKernel(problem)
}
