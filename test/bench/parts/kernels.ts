/** The cost of one pass with gradient and Hessian, for each kernel. */

import { QuasiLikelihood } from "@effect-garch/distributions"
import { Series } from "@effect-garch/estimators"
import { generalKernel } from "@effect-garch/estimators/internal/kernels/general"
import { kernelFor } from "@effect-garch/estimators/internal/kernels/select"
import { type Kernel, makeEvaluation } from "@effect-garch/estimators/internal/optimizer/Kernel"
import * as Problem from "@effect-garch/estimators/internal/problem/Problem"
import { usual } from "@effect-garch/estimators/internal/search/starts"
import { Model } from "@effect-garch/garch-model"
import * as Effect from "effect/Effect"
import { printTable } from "../markdown.js"
import { stocks } from "../panels.js"
import { repeatFor } from "../timing.js"

const { gaussian, studentT, generalizedGaussian } = QuasiLikelihood

const passes = [
  ["Gaussian", {}, gaussian, true],
  ["Gaussian with a mean", {}, gaussian, false],
  ["Student's t", {}, studentT(4), true],
  ["Generalised Gaussian", {}, generalizedGaussian(1.2), true],
  ["GJR(1,1), Gaussian", { variance: "gjr" }, gaussian, true]
] as const

const [returns] = stocks
const series = Effect.runSync(Series.make(returns))

const rows = passes.map(([name, model, likelihood, isHeld]) => {
  const problem = Problem.make(series, Model.make(model), { likelihood, eta: 1, hold: isHeld ? {} : undefined })
  const theta = usual(problem)
  const out = makeEvaluation(theta.length)
  const cost = (kernel: Kernel): number => {
    const pass = () => kernel(theta, out)
    repeatFor(100, pass)
    return (1e6 * repeatFor(200, pass)) / returns.length
  }
  return [name, cost(kernelFor(problem)), cost(generalKernel(problem))]
})

printTable(["Nanoseconds a return, in one pass", "SIMD", "General"], rows)
