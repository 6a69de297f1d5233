import { presample, regressor } from "@effect-garch/garch-model/Equation"
import type { Expression } from "@effect-garch/garch-model/Expression"
import { perModel } from "@effect-garch/garch-model/perModel"
import { Arena, blockLengthFor, type Column, fill, load, operations } from "../kernels/columns.js"
import * as Problem from "../Problem.js"
import { Evaluator, type Slots } from "./Evaluator.js"
import { type Formulas, formulasOf, returns, started } from "./Formulas.js"

export const arenaFor = ({ series, variance, mean }: Problem.Problem): Arena =>
  new Arena(blockLengthFor(series.standardized.length, variance.names.length + mean.names.length))

interface Source {
  readonly values: Float64Array
  readonly column: Column
  readonly unit: number
}

const spareSlots = perModel((_: Formulas): Array<Slots> => [])

/** A model's formulas on a series, block after block. It works in standardised units, or else in the user's. */
export class Path extends Evaluator {
  readonly formulas: Formulas
  /** Whether the sample is one block, whose values then last from one sweep to the next. */
  readonly isOneBlock: boolean
  private readonly sources: ReadonlyArray<Source>
  private readonly started: Column | undefined
  private visited = 0
  private isLoaded = false

  constructor(
    private readonly problem: Problem.Problem,
    units: "standardized" | "user's" = "standardized",
    arena: Arena = arenaFor(problem)
  ) {
    const formulas = formulasOf(problem.variance, problem.mean, problem.model.presample === "mean-square")
    super(formulas.graph, arena, spareSlots(formulas).pop())
    const { series, mean, model } = problem
    const source = (symbol: Expression, values: Float64Array, unit: number): Source => ({
      values,
      column: this.bindNew(symbol),
      unit: units === "standardized" ? 1 : unit
    })
    this.formulas = formulas
    this.isOneBlock = series.standardized.length <= arena.blockLength
    this.sources = [
      source(returns, series.standardized, series.unit),
      ...problem.regressors.map(({ standardized, unit }, index) => source(regressor(index), standardized, unit))
    ]
    this.started = mean.p > 0 ? this.bindNew(started) : undefined
    if (model.presample !== "mean-square")
      this.set(presample, Problem.fixedPresample(problem) * this.sources[0].unit ** 2)
  }

  /** Goes to the start with these coefficients, and finds the sample averages that will be needed. */
  begin(theta: ReadonlyArray<number>, mean: ReadonlyArray<number>, averages: ReadonlyArray<Expression>): void {
    const { variance, meanSymbols } = this.formulas
    for (let i = 0; i < variance.symbols.length; i++) this.set(variance.symbols[i], theta[i])
    for (let i = 0; i < meanSymbols.length; i++) this.set(meanSymbols[i], mean[i])
    this.isLoaded = false
    this.visited = 0
    const sums = averages.map(() => 0)
    while (averages.length > 0 && this.next()) {
      for (let i = 0; i < sums.length; i++) sums[i] += this.sum(averages[i].operands[0])
    }
    for (let i = 0; i < sums.length; i++) this.set(averages[i], sums[i] / this.problem.series.standardized.length)
  }

  /** Moves to the next block and says whether there was one. After the last, it starts again. */
  next(): boolean {
    const offset = this.visited
    const length = Math.min(this.arena.blockLength, this.problem.series.standardized.length - offset)
    this.visited = length > 0 ? offset + length : 0
    if (length === 0 || (this.isOneBlock && this.isLoaded)) return length > 0
    this.moveTo(offset, length)
    for (let i = 0; i < this.sources.length; i++) {
      const { values, column, unit } = this.sources[i]
      load(column, values, offset, length)
      if (unit !== 1) operations.combine(length, column, 0, unit, column, 0, column)
    }
    if (this.started !== undefined) {
      fill(this.started, length, 1)
      if (offset === 0) fill(this.started, this.problem.mean.p, 0)
    }
    this.isLoaded = true
    return true
  }

  /** Leaves the slots to the next path on this model. This one must not be used again. */
  close(): void {
    spareSlots(this.formulas).push(this.slots)
  }
}
