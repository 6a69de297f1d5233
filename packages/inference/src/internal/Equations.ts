import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import { locationOf } from "@effect-garch/estimators/internal/kernels/location"
import { type Block, type Terms, termsOf } from "@effect-garch/estimators/internal/kernels/terms"
import { multiply, sumProducts } from "@effect-garch/estimators/internal/kernels/vectors"
import { type Family, shapeStep } from "@effect-garch/estimators/internal/Solution"
import type { StepPath } from "./StepPath.js"

export interface Definition {
  readonly path: StepPath
  readonly likelihood: QuasiLikelihood
  readonly eta: number
  readonly n: number
  /** A step's scores are −k·(1 + h). The equation of a scale is the same with 1 in place of k. */
  readonly solvesFor: "parameters" | "parameters and mean" | "scale"
  /** Adds the score of an estimated shape. */
  readonly family?: Family | undefined
}

/**
 * Estimating equations along a path, with the sums that are their derivatives in what they hold fixed. With
 * x = e/(η·σ), log x falls by 1 with log η, by k with θ, and by k + 1/e with μ; and 1 + h falls by x·h′ times that. The
 * derivative of k itself is multiplied by 1 + h, which has mean zero, and is left out.
 */
export class Equations {
  /** The current block of each equation. */
  readonly scores: ReadonlyArray<Float64Array>
  /** For each instrument, the derivative of its equation's sum in log η, and in μ. */
  readonly byLogScale: Array<number>
  readonly byMean: Array<number>
  /** The derivative of a scale's equation in each variance parameter. */
  readonly byParameters: Array<number>
  private readonly instruments: ReadonlyArray<Float64Array>
  private readonly terms: Terms
  private readonly block: Block
  private readonly scratch: Float64Array
  private readonly overShocks: Float64Array
  private readonly floor: number

  constructor(readonly definition: Definition) {
    const { path, likelihood, solvesFor, family, n } = definition
    const [h, xhPrime, scratch, overShocks, ones] = path.makeColumns(5)
    this.instruments = solvesFor === "scale" ? [ones.fill(1)] : path.k
    this.scores = path.makeColumns(
      this.instruments.length + Number(solvesFor === "parameters and mean") + (family ? 1 : 0)
    )
    this.terms = termsOf(likelihood)
    this.block = { x: path.residuals, h, xhPrime }
    this.scratch = scratch
    this.overShocks = overShocks
    this.floor = path.kMean ? locationOf(likelihood, n).floor * definition.eta ** 2 : 0
    this.byLogScale = this.instruments.map(() => 0)
    this.byMean = this.instruments.map(() => 0)
    this.byParameters = path.k.map(() => 0)
  }

  /** Evaluates the block that the path is on. */
  update(): void {
    const { path, eta, solvesFor, family } = this.definition
    const { from, to } = path.blocks
    const { block, scratch, instruments, scores } = this
    const { h, xhPrime } = block
    this.terms(block, from, to, eta)
    for (let t = from; t < to; t++) scratch[t] = -1 - h[t]
    for (let j = 0; j < instruments.length; j++) {
      multiply(scores[j], instruments[j], scratch, from, to)
      this.byLogScale[j] += sumProducts(xhPrime, instruments[j], from, to)
    }
    if (solvesFor === "scale") {
      for (let j = 0; j < path.k.length; j++) this.byParameters[j] += sumProducts(xhPrime, path.k[j], from, to)
    }
    if (path.kMean) this.updateMean(path.kMean)
    if (family) this.updateShape(family)
  }

  private updateMean(kMean: Float64Array): void {
    const { path, solvesFor } = this.definition
    const { from, to } = path.blocks
    const { scratch, overShocks, instruments, floor } = this
    const { x, h, xhPrime } = this.block
    const inverses = path.inverseVolatilities
    for (let t = from; t < to; t++) overShocks[t] = (x[t] * inverses[t]) / Math.max(x[t] * x[t], floor)
    if (solvesFor === "parameters and mean") {
      const score = this.scores[instruments.length]
      for (let t = from; t < to; t++) score[t] = kMean[t] * scratch[t] - h[t] * overShocks[t]
      return
    }
    for (let t = from; t < to; t++) scratch[t] = xhPrime[t] * (kMean[t] + overShocks[t])
    for (let j = 0; j < instruments.length; j++) this.byMean[j] += sumProducts(scratch, instruments[j], from, to)
  }

  private updateShape(family: Family): void {
    const { path, likelihood } = this.definition
    const step = shapeStep(likelihood)
    const [below, above] = [-step, step].map((change) => family((likelihood.spec.shape ?? 0) + change).logDensity)
    const score = this.scores[this.scores.length - 1]
    for (let t = path.blocks.from; t < path.blocks.to; t++) {
      score[t] = (above(path.residuals[t]) - below(path.residuals[t])) / (2 * step)
    }
  }
}
