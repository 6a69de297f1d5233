import { wasm } from "../columns/wasm.js"
import type { Kernel } from "../optimizer/Kernel.js"
import { onHeldShocks } from "../problem/onHeldShocks.js"
import type { Problem } from "../problem/Problem.js"
import { closedForm } from "./closedForm.js"
import { generalKernel } from "./general.js"
import { simdCovers, simdKernel } from "./simd.js"

/** The fastest kernel that covers a problem. */
export const kernelFor = (problem: Problem): Kernel => {
  const form = closedForm(problem.likelihood)
  return wasm && form && simdCovers(problem, form)
    ? simdKernel(problem, form, wasm)
    : generalKernel(onHeldShocks(problem))
}
