/** A component's adjoint: its recursion, run backwards over the weights ∂l/∂component. `lagrangian.ts` has its use. */
import type { Expression } from "@effect-garch/garch-model/Expression"
import { type Column, heap, load, margin, operations, read, view, write } from "../columns/columns.js"
import type { Component } from "../compiler/Formulas.js"
import type { Query } from "../compiler/Program.js"
import type { Sweep } from "../compiler/Sweep.js"
import { adjoint, presampleWeight } from "./lagrangian.js"

export interface AdjointFormulas {
  /** The adjoint, and then its leads. */
  readonly symbols: ReadonlyArray<Expression>
  readonly presampleWeights: ReadonlyArray<Expression>
  /** The columns that it is found from: the weights, and the decay if that varies. */
  readonly inputs: ReadonlyArray<Expression>
  readonly decays: Required<Pick<Query, "numbers">>
}

export const adjointFormulas = (
  { contributions, decays, hasFeedback }: Component,
  index: number,
  weight: Expression
): AdjointFormulas => ({
  symbols: [adjoint(index, 0), ...contributions.map(({ lag }) => adjoint(index, lag))],
  presampleWeights: contributions.map(({ lag }) => presampleWeight(index, lag)),
  inputs: hasFeedback ? [weight, decays[0]] : [weight],
  decays: { numbers: hasFeedback ? [] : decays }
})

export class Adjoint {
  private readonly target: Column
  private readonly decays: Column
  private readonly inputs: Array<Column> = []
  /** Where a sample of several blocks keeps each input. The adjoint replaces the first. */
  private readonly kept: Array<Float64Array> = []

  constructor(
    private readonly formulas: AdjointFormulas,
    private readonly sweep: Sweep,
    private readonly n: number
  ) {
    this.target = sweep.column(formulas.symbols[0])
    this.decays = sweep.arena.take(margin)
    for (const input of formulas.inputs) {
      this.inputs.push(sweep.column(input))
      if (!sweep.isOneBlock) this.kept.push(new Float64Array(n + margin))
    }
  }

  /** Keeps the inputs on the sweep's block. */
  keep(): void {
    const { sweep, inputs, kept } = this
    for (let i = 0; i < kept.length; i++) kept[i].set(view(inputs[i], sweep.length), sweep.offset)
  }

  /** Runs through the whole sample, and gives the sweep the presample's weights. */
  run(): void {
    const { formulas, sweep, target } = this
    sweep.numbersInto(formulas.decays, heap, this.decays >> 3)
    if (sweep.isOneBlock) {
      for (let lead = 0; lead < formulas.symbols.length; lead++) write(target, this.n + lead, 0)
      this.runOn(this.n)
    } else this.runOnKept()
    for (let j = 0, sum = 0; j < formulas.presampleWeights.length; j++) {
      sum += read(target, j)
      sweep.set(formulas.presampleWeights[j], sum)
    }
  }

  /** Puts the adjoint of a sample of several blocks in its column, for the sweep's block. */
  restore(): void {
    load(this.target, this.kept[0], this.sweep.offset, this.sweep.length + margin)
  }

  private runOn(length: number): void {
    const { target, inputs } = this
    if (inputs.length > 1) operations.runBackwardsVarying(length, target, inputs[0], inputs[1])
    else operations.runBackwards(length, target, inputs[0], this.decays, this.formulas.decays.numbers.length)
  }

  private runOnKept(): void {
    const { target, inputs, kept } = this
    const { blockLength } = this.sweep.arena
    for (let end = this.n; end > 0; end -= blockLength) {
      const length = Math.min(blockLength, end)
      for (let i = 0; i < kept.length; i++) load(inputs[i], kept[i], end - length, length)
      load(target + 8 * length, kept[0], end, margin)
      this.runOn(length)
      kept[0].set(view(target, length), end - length)
    }
  }
}
