import * as Problem from "../Problem.js"
import { type Column, loadBlock, operations, start, takeColumns, withColumns } from "./columns.js"
import { type Evaluation, type Kernel, mirror } from "./Kernel.js"
import { type Location, locationOf } from "./location.js"
import { type Block, type Terms, termsOf } from "./terms.js"
import { VariancePath } from "./VariancePath.js"

const { dot, multiply, combine } = operations

interface Setting {
  readonly problem: Problem.Problem
  readonly terms: Terms
  /** Present if the mean is free. */
  readonly location: Location | undefined
  /** w₁/v for the whole sample, which becomes the adjoint λ. */
  readonly adjoint: Float64Array
}

/** The terms in which the mean moves the shock itself. `precisions` is 1/v. */
const addDirectMean = (
  eta: number,
  location: Location,
  path: VariancePath,
  block: Block,
  precisions: Column,
  out: Evaluation
) => {
  const { length: n, derivatives } = path
  const { x, h, xhPrime } = block
  const size = derivatives.length
  const [overShocks] = takeColumns(1)
  operations.reciprocals(n, overShocks, x, location.floor * eta * eta)
  multiply(n, overShocks, overShocks, path.inverseVolatilities)
  out.gradient[size - 1] -= dot(n, h, overShocks, 0)
  let bend = 0
  for (let t = start; t < start + n; t++) bend += location.curvature(x[t] / eta, h[t], xhPrime[t]) * precisions[t]
  out.hessian[size * size - 1] += bend / (eta * eta)
  multiply(n, overShocks, overShocks, xhPrime)
  multiply(n, overShocks, overShocks, precisions)
  for (let j = 0; j < size; j++) {
    out.hessian[(size - 1) * size + j] += (j === size - 1 ? 1 : 0.5) * dot(n, overShocks, derivatives[j], 0)
  }
}

/** The value, the gradient and Σ w₂·r·rᵀ. */
const firstSweep = ({ problem, terms, location, adjoint }: Setting, path: VariancePath, out: Evaluation): void => {
  const [h, xhPrime, precisions, first, second, scratch] = takeColumns(6)
  const { derivatives, inverseVolatilities, ones } = path
  const size = derivatives.length
  const block = { x: path.residuals, h, xhPrime }
  while (path.next()) {
    const n = path.length
    out.value += terms(n, block, problem.eta) - 0.5 * operations.sumLogs(n, path.variances)
    multiply(n, precisions, inverseVolatilities, inverseVolatilities)
    combine(n, first, -0.5, -0.5, h, 0, ones, 0)
    combine(n, second, 0, -1, first, 0.25, xhPrime, 0)
    multiply(n, first, first, precisions)
    multiply(n, second, second, precisions)
    multiply(n, second, second, precisions)
    adjoint.set(first.subarray(start, start + n), path.offset)
    for (let i = 0; i < size; i++) {
      out.gradient[i] += dot(n, first, derivatives[i], 0)
      multiply(n, scratch, second, derivatives[i])
      for (let j = 0; j <= i; j++) out.hessian[i * size + j] += dot(n, scratch, derivatives[j], 0)
    }
    if (location) withColumns(() => addDirectMean(problem.eta, location, path, block, precisions, out))
  }
}

const runBackwards = (adjoint: Float64Array, beta: ReadonlyArray<number>): void => {
  for (let t = adjoint.length - beta.length - 1; t >= 0; t--) {
    let value = adjoint[t]
    for (let j = beta.length; j > 0; j--) value += beta[j - 1] * adjoint[t + j]
    adjoint[t] = value
  }
}

/** The input of ∂²v/∂βⱼ∂θ is ∂v/∂θ at lag j, and those of the mean are the shock terms' derivatives. */
const secondSweep = (setting: Setting, path: VariancePath, theta: ReadonlyArray<number>, hessian: Float64Array) => {
  const { shockTerms, q } = setting.problem.variance
  const { derivatives, slopes } = path
  const size = derivatives.length
  const [adjoint] = takeColumns(1)
  while (path.next()) {
    const n = path.length
    loadBlock(adjoint, setting.adjoint, path.offset)
    for (let lag = 1; lag <= q; lag++) {
      const i = shockTerms.length + lag
      for (let j = 0; j < size; j++) {
        hessian[Math.max(i, j) * size + Math.min(i, j)] += (i === j ? 2 : 1) * dot(n, adjoint, derivatives[j], lag)
      }
    }
    if (!setting.location) continue
    shockTerms.forEach(({ lag, negativeOnly }, index) => {
      const slope = slopes[Number(negativeOnly)]
      hessian[(size - 1) * size + 1 + index] += dot(n, adjoint, slope, lag)
      let sum = 0
      for (let t = start + Math.max(lag - path.offset, 0); t < start + n; t++) {
        sum += negativeOnly ? adjoint[t] * Number(slope[t - lag] > 0) : adjoint[t]
      }
      hessian[size * size - 1] += 2 * theta[1 + index] * sum
    })
  }
}

/** Σ λₜ times the weight that vₜ gives to the presample value, whose lags reach before the sample. */
const presampleWeight = ({ problem, adjoint }: Setting, theta: ReadonlyArray<number>): number => {
  const { shockTerms, split } = problem.variance
  const upTo = (lag: number): number => adjoint.subarray(0, lag).reduce((sum, value) => sum + value, 0)
  return [
    ...shockTerms.map(({ lag, negativeOnly }, index) => (upTo(lag) * theta[1 + index]) / (negativeOnly ? 2 : 1)),
    ...split(theta).beta.map((beta, index) => upTo(index + 1) * beta)
  ].reduce((sum, value) => sum + value)
}

/**
 * Any orders, model and likelihood; see `Kernel` for the formulas. The second derivatives of v are never formed. They
 * obey the recursion dₜ = inputₜ + Σ βⱼ·dₜ₋ⱼ, so Σ (w₁/v)ₜ·dₜ equals Σ λₜ·inputₜ, where the adjoint λ runs the same
 * recursion backwards over w₁/v. One sweep finds the value, the gradient and w₂·r·rᵀ, and a second the terms in λ.
 */
export const generalKernel = (problem: Problem.Problem): Kernel => {
  const { series, variance, likelihood, heldMean, eta } = problem
  const n = series.standardized.length
  const location = heldMean === undefined ? locationOf(likelihood, n) : undefined
  const setting = { problem, terms: termsOf(likelihood), location, adjoint: new Float64Array(n + variance.q) }
  return (theta, out) => {
    const sweep = (visit: (path: VariancePath) => void): void =>
      withColumns(() => visit(new VariancePath(problem, theta, location ? "variance and mean" : "variance")))
    out.gradient.fill(0)
    out.hessian.fill(0)
    out.value = -n * Math.log(eta)
    sweep((path) => firstSweep(setting, path, out))
    if (variance.q > 0 || location) {
      runBackwards(setting.adjoint, variance.split(theta).beta)
      sweep((path) => secondSweep(setting, path, theta, out.hessian))
    }
    if (location) {
      const { curvature } = Problem.pointAt(problem, theta).presample
      out.hessian[out.hessian.length - 1] += curvature * presampleWeight(setting, theta)
    }
    mirror(out.hessian, theta.length)
  }
}
