import { studentT } from "@effect-garch/distributions/families/studentT"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import { meanSquareOf } from "@effect-garch/support/vectors"
import type { Wasm } from "../columns/wasm.js"
import type { Evaluation, Kernel } from "../optimizer/Kernel.js"
import { neighbours } from "../problem/Family.js"
import * as Problem from "../problem/Problem.js"
import { type ClosedForm, closedForm } from "./closedForm.js"
import { shocksAt } from "./filter.js"

interface Pass {
  readonly n: number
  /** Σ log(1 + u/k). */
  readonly penalty: number
  readonly sums: Float64Array
  /** Where each other entry of θ stands among the sums. */
  readonly slots: ReadonlyArray<number>
}

/**
 * The last row of the derivatives, when Student's ν is estimated by its position 1/ν. `assembly/shape.ts` has the sums.
 * The density's constant, a ratio of gamma functions, is differenced.
 */
const setShapeRow = (position: number, form: ClosedForm, { n, penalty, sums, slots }: Pass, out: Evaluation) => {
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

/**
 * One GARCH lag, one or two shock terms and no regressor. A free mean must be constant, and its likelihood Gaussian or
 * Student's t. Only the t's shape can be free.
 */
export const simdCovers = (problem: Problem.Problem, form: ClosedForm): boolean => {
  const { equation, form: orders, names } = problem.variance
  if (equation.kernel !== "simd" || orders.q !== 1 || orders.regressors > 0 || names.length > 4) return false
  if ((problem.mean.usesVariance && !problem.heldShocks) || problem.columns.length > 0) return false
  if (problem.family && problem.family.kernel !== "simd") return false
  return !Problem.fitsMean(problem) || (form.family !== "power" && MeanModel.isConstant(problem.mean))
}

/** What the pass subtracts a constant from: the returns, or the shocks of a held mean that moves. With its mean and variance. */
const inputOf = (problem: Problem.Problem) => {
  const { series, mean } = problem
  if (MeanModel.isConstant(mean)) return { values: series.standardized, centre: series.mean, spread: 1 }
  const values = shocksAt(problem, Problem.meanAt(problem, []))
  return { values, centre: 0, spread: meanSquareOf(values) }
}

/** Drives `assembly/pass.ts`. */
export const simdKernel = (problem: Problem.Problem, fixedForm: ClosedForm, wasm: Wasm): Kernel => {
  const blockLength = wasm.BLOCK.value
  const input = new Float64Array(wasm.memory.buffer, wasm.INPUT.value, blockLength + 8)
  const sums = new Float64Array(wasm.memory.buffer, wasm.SUMS.value, 22)
  const shapeSums = problem.family && new Float64Array(wasm.memory.buffer, wasm.SUMS.value + sums.byteLength, 7)
  const { values, centre, spread } = inputOf(problem)
  const { names, form: orders } = problem.variance
  const twoTerms = names.length === 4
  const withMean = Problem.fitsMean(problem)
  const hasConstant = problem.mean.hasConstant && MeanModel.isConstant(problem.mean)
  const fixed = problem.model.presample === "mean-square" ? undefined : Problem.fixedPresample(problem)
  // Where each entry of θ stands among the module's five.
  const slots = [0, 1, ...(twoTerms ? [2] : []), 3, ...(withMean ? [4] : [])]
  const blocks: Array<Float64Array> = []
  for (let from = 0; from < values.length; from += blockLength) {
    blocks.push(values.subarray(Math.max(from - 2, 0), from + blockLength + 2))
  }

  return (theta, out) => {
    const form = (shapeSums && closedForm(Problem.likelihoodAt(problem, theta))) ?? fixedForm
    const mu = hasConstant ? Problem.meanAt(problem, theta)[0] : 0
    // The presample value, and its first and second derivatives in μ.
    const presample = fixed === undefined ? [spread + (mu - centre) ** 2, 2 * (mu - centre), 2] : [fixed, 0, 0]
    const second = twoTerms ? theta[2] : 0
    const beta = theta[names.length - 1]
    wasm.setModel(
      Number(twoTerms),
      Number(twoTerms && orders.p === 1),
      Number(withMean),
      Number(shapeSums !== undefined)
    )
    wasm.setLikelihood(Number(form.family === "student-t"), 1 / problem.eta ** 2, form.shape, form.factor)
    wasm.start(theta[0], theta[1], second, beta, mu, presample[0], presample[1], presample[2])
    for (let index = 0; index < blocks.length; index++) {
      input.set(blocks[index], index === 0 ? 2 : 0)
      wasm.pass(Math.min(blockLength, values.length - index * blockLength))
    }
    out.value = values.length * (form.constant - Math.log(problem.eta)) - 0.5 * sums[0] - form.factor * sums[1]
    for (let i = 0; i < slots.length; i++) {
      out.gradient[i] = sums[2 + slots[i]]
      for (let j = 0; j <= i; j++) {
        const entry = sums[7 + (slots[i] * (slots[i] + 1)) / 2 + slots[j]]
        out.hessian[i * theta.length + j] = entry
        out.hessian[j * theta.length + i] = entry
      }
    }
    if (shapeSums)
      setShapeRow(theta[slots.length], form, { n: values.length, penalty: sums[1], sums: shapeSums, slots }, out)
  }
}
