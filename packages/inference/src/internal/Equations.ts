import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import { type Column, operations, start, takeColumns } from "@effect-garch/estimators/internal/kernels/columns"
import { locationOf } from "@effect-garch/estimators/internal/kernels/location"
import { type Block, type Terms, termsOf } from "@effect-garch/estimators/internal/kernels/terms"
import { type Family, shapeStep } from "@effect-garch/estimators/internal/Solution"
import type { StepPath } from "./StepPath.js"

const { dot, multiply, combine } = operations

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
  readonly scores: ReadonlyArray<Column>
  /** For each instrument, the derivative of its equation's sum in log η, and in μ. */
  readonly byLogScale: Array<number>
  readonly byMean: Array<number>
  /** The derivative of a scale's equation in each variance parameter. */
  readonly byParameters: Array<number>
  private readonly instruments: ReadonlyArray<Column>
  private readonly terms: Terms
  private readonly block: Block
  private readonly scratch: Column
  private readonly overShocks: Column
  private readonly floor: number

  constructor(readonly definition: Definition) {
    const { path, likelihood, solvesFor, family, n } = definition
    const [h, xhPrime, scratch, overShocks] = takeColumns(4)
    this.instruments = solvesFor === "scale" ? [path.ones] : path.k
    this.scores = takeColumns(this.instruments.length + Number(solvesFor === "parameters and mean") + (family ? 1 : 0))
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
    const { block, scratch, instruments, scores } = this
    const n = path.length
    this.terms(n, block, eta)
    combine(n, scratch, -1, -1, block.h, 0, path.ones, 0)
    for (let j = 0; j < instruments.length; j++) {
      multiply(n, scores[j], instruments[j], scratch)
      this.byLogScale[j] += dot(n, block.xhPrime, instruments[j], 0)
    }
    if (solvesFor === "scale") {
      for (let j = 0; j < path.k.length; j++) this.byParameters[j] += dot(n, block.xhPrime, path.k[j], 0)
    }
    if (path.kMean) this.updateMean(n, path.kMean)
    if (family) this.updateShape(n, family)
  }

  private updateMean(n: number, kMean: Column): void {
    const { path, solvesFor } = this.definition
    const { scratch, overShocks, instruments, block } = this
    operations.reciprocals(n, overShocks, block.x, this.floor)
    multiply(n, overShocks, overShocks, path.inverseVolatilities)
    if (solvesFor === "parameters and mean") {
      multiply(n, scratch, scratch, kMean)
      multiply(n, overShocks, overShocks, block.h)
      combine(n, this.scores[instruments.length], 0, 1, scratch, -1, overShocks, 0)
      return
    }
    combine(n, scratch, 0, 1, kMean, 1, overShocks, 0)
    multiply(n, scratch, scratch, block.xhPrime)
    for (let j = 0; j < instruments.length; j++) this.byMean[j] += dot(n, scratch, instruments[j], 0)
  }

  private updateShape(n: number, family: Family): void {
    const { likelihood } = this.definition
    const step = shapeStep(likelihood)
    const [below, above] = [-step, step].map((change) => family((likelihood.spec.shape ?? 0) + change).logDensity)
    const score = this.scores[this.scores.length - 1]
    const { x } = this.block
    for (let t = start; t < start + n; t++) score[t] = (above(x[t]) - below(x[t])) / (2 * step)
  }
}
