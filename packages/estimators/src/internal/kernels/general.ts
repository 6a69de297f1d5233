import { blockLength, type Point, VariancePath } from "@effect-garch/garch-model/internal/VariancePath"
import * as Problem from "../Problem.js"
import { type Evaluation, type Kernel, mirror } from "./Kernel.js"
import { type Location, locationOf } from "./location.js"
import { type Block, type Terms, termsOf } from "./terms.js"
import { makeColumns, multiply, sumLogs, sumProducts } from "./vectors.js"

/**
 * Any orders, model and likelihood; see `Kernel` for the formulas. The second derivatives of v are never formed. They
 * obey the recursion dₜ = inputₜ + Σ βⱼ·dₜ₋ⱼ, so Σ (w₁/v)ₜ·dₜ equals Σ λₜ·inputₜ, where the adjoint λ runs the same
 * recursion backwards over w₁/v. One sweep finds the value, the gradient and w₂·r·rᵀ, and a second the terms in λ.
 */
class GeneralKernel {
  private readonly path: VariancePath
  private readonly terms: Terms
  private readonly location: Location | undefined
  private readonly size: number
  private readonly adjoint: Float64Array
  private readonly block: Block
  private readonly first: Float64Array
  private readonly second: Float64Array
  private readonly scratch: Float64Array

  constructor(private readonly problem: Problem.Problem) {
    const { series, variance, likelihood, heldMean } = problem
    const n = series.standardized.length
    this.path = new VariancePath(
      variance,
      series.standardized,
      heldMean === undefined ? "variance and mean" : "variance"
    )
    this.terms = termsOf(likelihood)
    this.location = heldMean === undefined ? locationOf(likelihood, n) : undefined
    this.size = Problem.size(problem)
    this.adjoint = new Float64Array(n + variance.q)
    const [x, h, xhPrime, first, second, scratch] = makeColumns(6, this.path.from + blockLength)
    this.block = { x, h, xhPrime }
    this.first = first
    this.second = second
    this.scratch = scratch
  }

  readonly evaluate: Kernel = (theta, out) => {
    const { path, problem } = this
    const point = Problem.pointAt(problem, theta)
    out.gradient.fill(0)
    out.hessian.fill(0)
    out.value = -problem.series.standardized.length * Math.log(problem.eta)
    for (path.start(point); path.next(); ) {
      out.value += this.weigh()
      this.addFirstOrder(out)
      if (this.location) this.addDirectMean(this.location, out)
    }
    if (problem.variance.q > 0 || this.location) {
      const beta = problem.variance.split(theta).beta
      this.runAdjoint(beta)
      for (path.start(point); path.next(); ) this.addSecondOrder(point, out.hessian)
      if (this.location) this.addPresampleCurvature(point, beta, out.hessian)
    }
    mirror(out.hessian, this.size)
  }

  /** Sets the block's w₁/v and w₂/v², and returns its log-likelihood. */
  private weigh(): number {
    const { from, to, offset, shocks, variances } = this.path
    const { first, second, adjoint, block } = this
    const { x, h, xhPrime } = block
    for (let t = from; t < to; t++) x[t] = shocks[t] / Math.sqrt(variances[t])
    const logDensities = this.terms(block, from, to, this.problem.eta)
    for (let t = from; t < to; t++) {
      const inverse = 1 / variances[t]
      const w1 = -0.5 * (1 + h[t])
      adjoint[offset + t - from] = first[t] = w1 * inverse
      second[t] = (0.25 * xhPrime[t] - w1) * inverse * inverse
    }
    return logDensities - 0.5 * sumLogs(variances, from, to)
  }

  private addFirstOrder({ gradient, hessian }: Evaluation): void {
    const { from, to, derivatives } = this.path
    for (let i = 0; i < this.size; i++) {
      gradient[i] += sumProducts(this.first, derivatives[i], from, to)
      multiply(this.scratch, this.second, derivatives[i], from, to)
      for (let j = 0; j <= i; j++) hessian[i * this.size + j] += sumProducts(this.scratch, derivatives[j], from, to)
    }
  }

  /** The terms in which the mean moves the shock itself. */
  private addDirectMean({ floor, curvature }: Location, { gradient, hessian }: Evaluation): void {
    const { from, to, variances, derivatives } = this.path
    const { size, scratch } = this
    const { x, h, xhPrime } = this.block
    const { eta } = this.problem
    let slope = 0
    let bend = 0
    for (let t = from; t < to; t++) {
      const scaled = x[t] / eta
      const overShock = scaled / (Math.max(scaled * scaled, floor) * eta * Math.sqrt(variances[t]))
      slope -= h[t] * overShock
      bend += curvature(scaled, h[t], xhPrime[t]) / (eta * eta * variances[t])
      scratch[t] = (xhPrime[t] * overShock) / (2 * variances[t])
    }
    const mean = size - 1
    gradient[mean] += slope
    hessian[mean * size + mean] += bend
    for (let j = 0; j < size; j++) {
      hessian[mean * size + j] += (j === mean ? 2 : 1) * sumProducts(scratch, derivatives[j], from, to)
    }
  }

  private runAdjoint(beta: ReadonlyArray<number>): void {
    const { adjoint } = this
    for (let t = adjoint.length - beta.length - 1; t >= 0; t--) {
      let value = adjoint[t]
      for (let j = beta.length; j > 0; j--) value += beta[j - 1] * adjoint[t + j]
      adjoint[t] = value
    }
  }

  /** The input of ∂²v/∂βⱼ∂θ is ∂v/∂θ at lag j, and those of the mean are the shock terms' derivatives. */
  private addSecondOrder({ theta }: Point, hessian: Float64Array): void {
    const { from, to, offset, derivatives, slopes } = this.path
    const { size, scratch: adjoint } = this
    const { shockTerms, q } = this.problem.variance
    adjoint.set(this.adjoint.subarray(offset, offset + to - from), from)
    for (let lag = 1; lag <= q; lag++) {
      const i = shockTerms.length + lag
      for (let j = 0; j < size; j++) {
        const sum = sumProducts(adjoint, derivatives[j], from, to, lag)
        hessian[Math.max(i, j) * size + Math.min(i, j)] += i === j ? 2 * sum : sum
      }
    }
    if (!this.location) return
    shockTerms.forEach(({ lag, negativeOnly }, index) => {
      const slope = slopes[Number(negativeOnly)]
      hessian[(size - 1) * size + 1 + index] += sumProducts(adjoint, slope, from, to, lag)
      let sum = 0
      for (let t = from + Math.max(lag - offset, 0); t < to; t++) {
        sum += negativeOnly ? adjoint[t] * Number(slope[t - lag] > 0) : adjoint[t]
      }
      hessian[size * size - 1] += 2 * theta[1 + index] * sum
    })
  }

  /** Lags that reach before the sample take the presample value, which may itself move with the mean. */
  private addPresampleCurvature({ theta, presample }: Point, beta: ReadonlyArray<number>, hessian: Float64Array) {
    const add = (lag: number, weight: number): void => {
      for (let t = 0; t < lag; t++) hessian[this.size ** 2 - 1] += this.adjoint[t] * weight * presample.curvature
    }
    this.problem.variance.shockTerms.forEach(({ lag, negativeOnly }, index) => {
      add(lag, theta[1 + index] / (negativeOnly ? 2 : 1))
    })
    for (let lag = 1; lag <= beta.length; lag++) add(lag, beta[lag - 1])
  }
}

export const generalKernel = (problem: Problem.Problem): Kernel => new GeneralKernel(problem).evaluate
