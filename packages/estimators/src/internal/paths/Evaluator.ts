/** Evaluates a graph's formulas on one block of a sample at a time, each at most once. */
import { shock } from "@effect-garch/garch-model/Equation"
import type { Expression, Unary } from "@effect-garch/garch-model/Expression"
import { unary } from "@effect-garch/garch-model/Expression"
import { perModel } from "@effect-garch/garch-model/perModel"
import { Tape } from "@effect-garch/garch-model/Tape"
import { type Arena, type Column, fill, lagOf, operations, read, view, write } from "../kernels/columns.js"
import type { Definition, Graph, Track } from "./Graph.js"

/** A formula's value on the block: `factor` times `column`, or `factor` alone if the formula does not vary. */
interface Slot {
  readonly formula: Expression
  readonly definition: Definition | undefined
  readonly operands: ReadonlyArray<Slot>
  varies: boolean
  factor: number
  column: Column
  /** The columns that it writes to: its own, and one for the product with its factor. */
  own: Column
  scaled: Column
  /** The turn on which it was last evaluated. */
  turn: number
}

const none = -1
const always = Number.POSITIVE_INFINITY

const feedbackTape = perModel((feedback: Expression) => {
  const coefficients = (symbol: Expression) =>
    [...feedback.variables].filter((each) => each !== symbol && each !== shock)
  return perModel((symbol: Expression) => ({
    coefficients: coefficients(symbol),
    tape: new Tape([feedback], [symbol, shock, ...coefficients(symbol)])
  }))
})

/** The slots of a graph's formulas. They take longer to make than a short sample does to evaluate, so they are reused. */
export type Slots = Map<Expression, Slot>

export class Evaluator {
  /** The block's length, and the index in the sample of its first entry. */
  length = 0
  offset = 0
  private turn = 0
  private readonly ones: Column
  private readonly weights: Column

  constructor(
    private readonly graph: Graph,
    readonly arena: Arena,
    protected readonly slots: Slots = new Map()
  ) {
    this.ones = arena.take()
    this.weights = arena.take(graph.reach)
    slots.forEach(this.clear, this)
  }

  private clear(slot: Slot): void {
    slot.factor = slot.formula.value
    slot.column = this.ones
    slot.own = slot.scaled = none
    if (slot.turn !== always) slot.turn = none
  }

  /** Forgets every value that was computed. Tracks need the blocks in order, and each track on all of them. */
  moveTo(offset: number, length: number): void {
    this.offset = offset
    this.length = length
    this.turn++
    if (offset === 0) fill(this.ones, this.arena.blockLength, 1)
  }

  /** Gives a variable a number. */
  set(symbol: Expression, value: number): void {
    this.slotOf(symbol).factor = value
  }

  /** Makes a variable stand for a column, before any formula with it is evaluated. */
  bind(symbol: Expression, column: Column): void {
    const slot = this.slotOf(symbol)
    slot.varies = true
    slot.factor = 1
    slot.column = column
  }

  /** The same for a new column, which the caller fills on each block. */
  bindNew(symbol: Expression): Column {
    const column = this.arena.take()
    this.bind(symbol, column)
    return column
  }

  /** The value of a formula that does not vary. */
  number(formula: Expression): number {
    return this.evaluate(this.slotOf(formula)).factor
  }

  column(formula: Expression): Column {
    return this.whole(this.slotOf(formula))
  }

  /** The sum over the block. */
  sum(formula: Expression): number {
    return this.total(this.slotOf(formula))
  }

  private slotOf(formula: Expression): Slot {
    return this.slots.get(formula) ?? this.addSlot(formula)
  }

  private addSlot(formula: Expression): Slot {
    const definition = this.graph.definitions.get(formula)
    const isTrack = definition?.kind === "track"
    const parts = isTrack
      ? [definition.input, definition.before, ...definition.weights]
      : definition
        ? [definition.of]
        : formula.operation === "average"
          ? []
          : formula.operands
    const operands = parts.map((part) => this.slotOf(part))
    const varies = isTrack || operands.some((operand) => operand.varies)
    const turn = operands.length === 0 ? always : none
    const slot = {
      formula,
      definition,
      operands,
      varies,
      factor: formula.value,
      column: this.ones,
      own: none,
      scaled: none,
      turn
    }
    this.slots.set(formula, slot)
    return slot
  }

  /** A sum of products needs no column for the sum or for the products. */
  private total(slot: Slot): number {
    if (slot.varies && slot.turn < this.turn) {
      const { operation } = slot.formula
      const left = slot.operands[0]
      const right = slot.operands[1]
      if (operation === "add") return this.total(left) + this.total(right)
      if (operation === "multiply") {
        if (!left.varies) return this.evaluate(left).factor * this.total(right)
        if (!right.varies) return this.evaluate(right).factor * this.total(left)
        const factor = this.evaluate(left).factor * this.evaluate(right).factor
        return factor * operations.dot(this.length, left.column, right.column)
      }
    }
    const { factor, column } = this.evaluate(slot)
    return factor * (slot.varies ? operations.dot(this.length, column, this.ones) : this.length)
  }

  /** The slot's values in a column, factor and all. */
  private whole(slot: Slot): Column {
    const { factor, column } = this.evaluate(slot)
    if (factor === 1) return column
    if (slot.scaled === none) slot.scaled = this.arena.take()
    operations.combine(this.length, slot.scaled, 0, factor, column, 0, this.ones)
    return slot.scaled
  }

  /** Points a slot at its own column, which is then to be filled. */
  private target(slot: Slot, factor: number): Column {
    if (slot.own === none) slot.own = this.arena.take()
    slot.factor = factor
    slot.column = slot.own
    return slot.own
  }

  private evaluate(slot: Slot): Slot {
    if (slot.turn >= this.turn) return slot
    slot.turn = this.turn
    const { definition, formula, operands } = slot
    if (definition?.kind === "track") return this.runTrack(slot, definition)
    const n = this.length
    const a = this.evaluate(operands[0])
    const b = operands.length > 1 ? this.evaluate(operands[1]) : a
    if (definition) {
      slot.factor = a.factor
      slot.column = definition.kind === "lag" ? lagOf(a.column, definition.by) : a.column
    } else if (formula.operation === "add") {
      if (slot.varies) operations.combine(n, this.target(slot, 1), 0, a.factor, a.column, b.factor, b.column)
      else slot.factor = a.factor + b.factor
    } else if (formula.operation === "multiply") {
      slot.factor = a.factor * b.factor
      if (a.varies && b.varies) operations.multiply(n, this.target(slot, slot.factor), a.column, b.column)
      else slot.column = a.varies ? a.column : b.column
    } else if (slot.varies) {
      operations[formula.operation as Unary](n, this.target(slot, 1), this.whole(a))
    } else {
      slot.factor = unary[formula.operation as Unary](a.factor)
    }
    return slot
  }

  private runTrack(slot: Slot, { feedback }: Track): Slot {
    const { length: n, graph, arena } = this
    const { 0: input, 1: before } = slot.operands
    const weights = slot.operands.slice(2)
    const target = this.target(slot, 1)
    for (let lag = 1; lag <= graph.reach; lag++) {
      write(target, -lag, this.offset === 0 ? this.evaluate(before).factor : read(target, arena.blockLength - lag))
    }
    const { factor, column } = this.evaluate(input)
    const isCopied = factor !== 1 || weights.length === 0
    if (isCopied) operations.combine(n, target, 0, factor, column, 0, this.ones)
    const source = isCopied ? target : column
    if (feedback) {
      this.feedBack(slot, feedback)
    } else if (weights[0]?.varies) {
      operations.varyingFilter(n, target, source, this.whole(weights[0]))
    } else if (weights.length > 0) {
      for (let j = 0; j < weights.length; j++) write(this.weights, j, this.evaluate(weights[j]).factor)
      operations.filter(n, target, source, this.weights, weights.length)
    }
    return slot
  }

  /** What the last observation of the block before adds to a track with feedback. */
  private carried = 0

  /** The one part that cannot be done a column at a time: each value needs a function of the last. */
  private feedBack(slot: Slot, feedback: Expression): void {
    const { tape, coefficients } = feedbackTape(feedback)(slot.formula)
    const registers = tape.registers([0, 0, ...coefficients.map((coefficient) => this.number(coefficient))])
    const [values, shocks] = [view(slot.own, this.length), view(this.column(shock), this.length)]
    const [output] = tape.outputs
    let carried = this.offset === 0 ? 0 : this.carried
    for (let t = 0; t < values.length; t++) {
      values[t] += carried
      registers[0] = values[t]
      registers[1] = shocks[t]
      tape.run(registers)
      carried = registers[output]
    }
    this.carried = carried
  }
}
