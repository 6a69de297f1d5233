import { presample, regressor } from "@effect-garch/garch-model/Equation"
import type { Expression } from "@effect-garch/garch-model/Expression"
import { Arena, blockLengthFor, type Column, fill, heap, load, operations } from "../columns/columns.js"
import * as Problem from "../problem/Problem.js"
import { type Formulas, formulasOf, returns, sampleVariance, started } from "./Formulas.js"
import { LongLags } from "./LongLags.js"
import { compile, type LoopStage, type Program, type Query, type Request } from "./Program.js"

export const formulasFor = ({ variance, mean, model }: Problem.Problem): Formulas =>
  formulasOf(variance, mean, model.presample === "mean-square")

export const blockLengthOf = ({ variance, mean }: Formulas): number =>
  blockLengthFor(Number.POSITIVE_INFINITY, variance.names.length + mean.names.length)

/** A program on a model's formulas. The sweep fills the columns of the data, and the caller any that are `given`. */
export const programOn = (
  formulas: Formulas,
  queries: ReadonlyArray<Query>,
  given: Request["given"] = [],
  blockLength = blockLengthOf(formulas)
): Program => {
  const { graph, variance, mean } = formulas
  const data = [returns, started, ...Array.from({ length: variance.form.regressors }, (_, index) => regressor(index))]
  const columns = [...[...data, ...variance.columns, ...mean.regressors].map((symbol) => [symbol]), ...given]
  return compile({ graph, blockLength, given: columns, queries, coefficients: variance.symbols.concat(mean.symbols) })
}

const planned = <Key, Value>(plan: ReadonlyMap<Key, Value>, key: Key): Value => {
  const value = plan.get(key)
  if (value === undefined) throw new Error("A sweep was asked for what its program does not hold.")
  return value
}

/** A program's run along a series, block after block. It works in standardised units, or else in the user's. */
export class Sweep {
  /** The block's length, and the index in the sample of its first entry. */
  length = 0
  offset = 0
  /** Whether the sample is one block, whose values then last from one sweep to the next. */
  readonly isOneBlock: boolean
  private readonly base: Column
  private readonly inputs: Array<number>
  private readonly longLags: LongLags | undefined
  private visited = 0
  private hasAverages = false
  private isLoaded = false
  /** How many stages have been run on the block. */
  private done = 0

  constructor(
    private readonly problem: Problem.Problem,
    private readonly program: Program,
    private readonly units: "standardized" | "user's" = "standardized",
    readonly arena: Arena = new Arena(program.blockLength)
  ) {
    const { series, model } = problem
    this.base = arena.take(program.bytes / 8)
    this.inputs = program.zeros.slice()
    this.longLags = program.longLags.length > 0 ? new LongLags(formulasFor(problem), program) : undefined
    this.isOneBlock = series.standardized.length <= program.blockLength
    const variance = units === "standardized" ? 1 : series.unit ** 2
    this.set(sampleVariance, variance)
    if (model.presample !== "mean-square") this.set(presample, Problem.fixedPresample(problem) * variance)
  }

  /** Gives a variable a number. One that a sample average takes must have it before the first `begin`. */
  set(symbol: Expression, value: number): void {
    const index = this.program.inputs.get(symbol)
    if (index !== undefined) this.inputs[index] = value
  }

  /** Where a column lies that is given, or that a query asks for. */
  column(formula: Expression): Column {
    return this.base + planned(this.program.places, formula)
  }

  /** Goes to the start with these coefficients, and finds the sample averages, unless those of the last start hold. */
  begin(theta: ReadonlyArray<number>, mean: ReadonlyArray<number>): void {
    const { inputs } = this
    const { sums, query, takes } = this.program.averages
    const count = sums.length
    const firstOfMean = this.problem.variance.symbols.length
    for (let i = 0; i < takes.length; i++) {
      const value = i < firstOfMean ? theta[i] : mean[i - firstOfMean]
      if (takes[i] && value !== inputs[i]) this.hasAverages = false
      inputs[i] = value
    }
    this.longLags?.begin(theta)
    this.isLoaded = false
    this.visited = 0
    if (this.hasAverages || count === 0) return
    for (let i = 0; i < count; i++) sums[i] = 0
    while (this.next()) this.run(query, sums)
    for (let i = 0; i < count; i++) inputs[takes.length + i] = sums[i] / this.problem.series.standardized.length
    this.hasAverages = true
  }

  /** Moves to the next block and says whether there was one. After the last, it starts again. */
  next(): boolean {
    const { series, regressors, columns, meanRegressors, variance, mean } = this.problem
    const offset = this.visited
    const length = Math.min(this.program.blockLength, series.standardized.length - offset)
    this.visited = length > 0 ? offset + length : 0
    if (length === 0 || (this.isOneBlock && this.isLoaded)) return length > 0
    this.offset = offset
    this.length = length
    this.done = 0
    this.isLoaded = true
    this.loadData(returns, series)
    for (let i = 0; i < regressors.length; i++) this.loadData(regressor(i), regressors[i])
    for (let i = 0; i < columns.length; i++) this.loadData(variance.columns[i], columns[i])
    for (let i = 0; i < meanRegressors.length; i++) this.loadData(mean.regressors[i], meanRegressors[i])
    if (mean.p > 0) fill(this.column(started), length, 1)
    if (mean.p > 0 && offset === 0) fill(this.column(started), mean.p, 0)
    return true
  }

  /** Runs a query on the block, after any before it that have not been, and adds its sums to `sums`. */
  run(query: Query, sums?: Float64Array): void {
    const { stages, queries } = this.program
    const { from, to } = planned(queries, query)
    for (let next = 0; this.done < to; this.done++) {
      const stage = stages[this.done]
      if ("operation" in stage) {
        operations[stage.operation](this.length, this.base + stage.target, this.base + stage.source)
        continue
      }
      if ("weights" in stage) {
        this.longLags?.run(stage, this.inputs, this.base, this.offset, this.length)
        continue
      }
      if (this.done < from && stage.loop.stores.length === 0) continue
      const cells = this.runLoop(stage)
      if (sums === undefined || this.done < from) continue
      for (let i = 0; i < stage.loop.sums.length; i++) sums[next++] += heap[cells + 2 * i] + heap[cells + 2 * i + 1]
    }
  }

  numbers(query: Query): ReadonlyArray<number> {
    return planned(this.program.queries, query).numbers.evaluate(this.inputs)
  }

  /** Writes a query's numbers in `target`, from index `at` on. */
  numbersInto(query: Query, target: Float64Array, at: number): void {
    const { numbers } = planned(this.program.queries, query)
    numbers.evaluateInto(this.inputs, target, at, numbers.outputs.length)
  }

  /** Copies the block of a column to the whole sample's `values`, and gives those. On the first block it makes them. */
  collect(formula: Expression, values: Float64Array): Float64Array {
    const from = this.column(formula) >> 3
    if (this.isOneBlock) return heap.slice(from, from + this.length)
    const whole = this.offset === 0 ? new Float64Array(this.problem.series.standardized.length) : values
    whole.set(heap.subarray(from, from + this.length), this.offset)
    return whole
  }

  private loadData(
    symbol: Expression,
    { standardized, unit }: { readonly standardized: Float64Array; readonly unit: number }
  ): void {
    const column = this.column(symbol)
    load(column, standardized, this.offset, this.length)
    if (this.units === "user's") operations.combine(this.length, column, 0, unit, column, 0, column)
  }

  /** Gives the index in the heap of its sums' cells. */
  private runLoop({ loop, tape, run }: LoopStage): number {
    const { base, offset } = this
    // After the first block, the delays go on from where they are.
    const count = offset === 0 ? tape.outputs.length : (loop.delaysAt - loop.constantsAt) >> 3
    tape.evaluateInto(this.inputs, heap, (base + loop.constantsAt) >> 3, count)
    run(base, this.length, this.longLags?.within(loop, base, offset))
    return (base + loop.sumsAt) >> 3
  }
}
