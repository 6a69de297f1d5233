/**
 * The noise in a targeted ω. The sample means in its formula are estimates too, and leave it off by some δ. Their terms
 * are correlated in time, but summing the recursion gives δ = (1 − Σβ)·mean(e² − σ²), whose terms are not. So δ is one
 * more unknown in the stack, with that equation (Francq, Horváth and Zakoïan, 2011).
 */
import { subtract } from "@effect-garch/garch-model/Expression"
import { perModel } from "@effect-garch/garch-model/perModel"
import { varianceTarget } from "@effect-garch/garch-model/varianceTarget"
import { sumOf } from "@effect-garch/support/vectors"
import type { Qmle } from "../../Qmle.js"
import { view } from "../columns/columns.js"
import type { Formulas } from "../compiler/Formulas.js"
import { formulasFor, programOn, Sweep } from "../compiler/Sweep.js"
import { kernelFor } from "../kernels/kernelFor.js"
import { makeEvaluation } from "../optimizer/Kernel.js"
import * as Problem from "../problem/Problem.js"
import { solution } from "../problem/Solution.js"

const planOf = perModel((formulas: Formulas) => {
  const { graph, variance, mean, memories, sampled } = formulas
  const surprise = subtract(memories[0], memories[variance.news.length])
  const target = sampled(varianceTarget(variance))
  const query = { columns: [surprise], numbers: mean.symbols.map((symbol) => graph.slope(target, symbol)) }
  return { surprise, query, program: programOn(formulas, [query]) }
})

export interface TargetEquation {
  /** Each observation's term of n·δ. */
  readonly scores: Float64Array
  /** The derivative of the target in each coefficient of a mean that is held. A free mean is part of the tie. */
  readonly byMean: ReadonlyArray<number>
  /** The derivative in ω of each of the step's own equations, which its Hessian along the tie does not tell. */
  readonly byOmega: Float64Array
}

/** Undefined unless the step's ω is targeted and above its bound. */
export const targetEquationOf = (step: Qmle): TargetEquation | undefined => {
  const { problem, theta, active } = step[solution]
  if (!problem.model.targetVariance || active.some(({ kind }) => kind === "intercept")) return undefined
  const untied = makeEvaluation(theta.length)
  kernelFor(problem)(theta, untied)

  const { surprise, query, program } = planOf(formulasFor(problem))
  const sweep = new Sweep(problem, program)
  const scores = new Float64Array(step.residuals.length)
  sweep.begin(theta, Problem.meanAt(problem, theta))
  while (sweep.next()) {
    sweep.run(query)
    scores.set(view(sweep.column(surprise), sweep.length), sweep.offset)
  }
  const gap = 1 - sumOf(step.parameters.beta)
  return {
    scores: scores.map((value) => gap * value),
    byMean: Problem.fitsMean(problem) ? [] : sweep.numbers(query),
    byOmega: untied.hessian.subarray(0, theta.length)
  }
}
