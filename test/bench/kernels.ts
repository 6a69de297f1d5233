/** The cost of one pass with gradient and Hessian, for each kernel. */
import * as Effect from "effect/Effect"
import { QuasiLikelihood } from "effect-garch/distributions"
import { Series } from "effect-garch/estimators"
import { Model } from "effect-garch/garch-model"
import { closedForm } from "../../dist/estimators/internal/kernels/closedForm.js"
import { fusedKernel } from "../../dist/estimators/internal/kernels/fused.js"
import { generalKernel } from "../../dist/estimators/internal/kernels/general.js"
import { type Kernel, makeEvaluation } from "../../dist/estimators/internal/kernels/Kernel.js"
import { kernelFor } from "../../dist/estimators/internal/kernels/select.js"
import * as Problem from "../../dist/estimators/internal/Problem.js"
import { median, repeatFor } from "./timing.js"

const { gaussian, studentT, generalizedGaussian } = QuasiLikelihood

const passes = [
  ["Gaussian", {}, gaussian, 0],
  ["Gaussian with a mean", {}, gaussian, undefined],
  ["Student's t", {}, studentT(4), 0],
  ["Generalised Gaussian", {}, generalizedGaussian(1.2), 0],
  ["GJR(1,1), Gaussian", { variance: "gjr" }, gaussian, 0]
] as const

/** Rows of nanoseconds per observation. */
export const kernelCosts = (returns: Float64Array): Array<Array<string>> => {
  const series = Effect.runSync(Series.make(returns))
  const rows = passes.map(([name, model, likelihood, heldMean]) => {
    const problem = Problem.make(series, Model.make(model), { likelihood, eta: 1, heldMean })
    const theta = [...problem.variance.start(0.02, 0.1, 0.88), ...(heldMean === undefined ? [0] : [])]
    const out = makeEvaluation(theta.length)
    const cost = (kernel: Kernel): string =>
      ((1e6 * median(repeatFor(300, () => kernel(theta, out)))) / returns.length).toFixed(1)
    const form = "variance" in model ? undefined : closedForm(likelihood)
    return [name, cost(kernelFor(problem)), form ? cost(fusedKernel(problem, form)) : "-", cost(generalKernel(problem))]
  })
  return [["ns per observation per pass", "SIMD", "TypeScript", "General"], ...rows]
}
