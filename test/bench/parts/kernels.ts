/** The cost of one pass with gradient and Hessian, for several models and likelihoods. */

import { QuasiLikelihood } from "@effect-garch/distributions"
import { Series } from "@effect-garch/estimators"
import { kernelFor } from "@effect-garch/estimators/internal/kernels/kernelFor"
import { makeEvaluation } from "@effect-garch/estimators/internal/optimizer/Kernel"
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
  ["GJR(1,1), Gaussian", { variance: "gjr" }, gaussian, true],
  ["GARCH(2,2), Gaussian", { p: 2, q: 2 }, gaussian, true],
  ["Component, Gaussian", { variance: "component" }, gaussian, true],
  ["NAGARCH, Gaussian", { variance: "nagarch" }, gaussian, true],
  ["EGARCH, Gaussian", { variance: "egarch" }, gaussian, true],
  ["APARCH, Gaussian", { variance: "aparch" }, gaussian, true]
] as const

const [returns] = stocks
const series = Effect.runSync(Series.make(returns))

const rows = passes.map(([name, model, likelihood, isHeld]) => {
  const problem = Problem.make(series, Model.make(model), { likelihood, eta: 1, hold: isHeld ? {} : undefined })
  const theta = usual(problem)
  const out = makeEvaluation(theta.length)
  const kernel = kernelFor(problem)
  const pass = () => kernel(theta, out)
  repeatFor(100, pass)
  return [name, (1e6 * repeatFor(200, pass)) / returns.length]
})

printTable(["One pass", "Nanoseconds a return"], rows)
