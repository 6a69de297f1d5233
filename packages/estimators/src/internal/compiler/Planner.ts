/**
 * Arranges lowered formulas as a few loops over a block. A loop does all that it can for one period before the next, so
 * that only what another loop or the caller needs goes through memory.
 */
import { type Expression, one, zero } from "@effect-garch/garch-model/Expression"
import { bytesFor } from "../columns/columns.js"
import { cellBytes, type Loop, type Placed } from "./Loop.js"
import type { Lowering } from "./Lowering.js"

/** exp and log take long to give a result, so they are fastest on a whole column in a loop of their own. */
export interface FunctionStage {
  readonly operation: "exp" | "log"
  readonly target: number
  readonly source: number
}

/** A long lag's sum is fastest for a whole column at once too. */
export interface LongLagDraft {
  readonly weights: Expression
  readonly before: Expression
  readonly target: number
  readonly source: number
}

/** High orders have thousands of sums, and one loop for all would take V8 too long to compile. */
const sumsPerLoop = 64

/** A loop whose `stores` grow as later loops ask for its values. */
export type Draft = Loop & { readonly stores: Array<Placed> }

export class Planner {
  readonly stages: Array<Draft | FunctionStage | LongLagDraft> = []
  readonly places = new Map<Expression, number>()
  bytes = 0
  /** The loop that computes each value that is cheaper to store than to compute again. */
  private readonly owners = new Map<Expression, Draft>()
  private readonly prepared = new Set<Expression>()

  constructor(
    private readonly lowering: Lowering,
    private readonly blockLength: number
  ) {}

  reserve(formula: Expression): number {
    const at = this.bytes
    this.bytes += bytesFor(this.blockLength)
    this.places.set(formula, at)
    return at
  }

  add(columns: ReadonlyArray<Expression>, sums: ReadonlyArray<Expression>): void {
    for (const formula of [...columns, ...sums]) this.prepare(formula)
    this.addLoop(columns, sums.slice(0, sumsPerLoop))
    for (let from = sumsPerLoop; from < sums.length; from += sumsPerLoop)
      this.addLoop([], sums.slice(from, from + sumsPerLoop))
  }

  /** Adds a stage for each exp, log and long lag that a formula needs, after one that stores the argument. */
  private prepare(formula: Expression): void {
    const { lowering } = this
    if (this.prepared.has(formula) || !lowering.varies(formula)) return
    this.prepared.add(formula)
    const { operation, operands } = formula
    const delay = lowering.delays.get(formula)
    for (const part of delay ? [delay.of] : operands) this.prepare(part)
    if (delay?.longLag?.isCircular === false) {
      const { of, before, longLag } = delay
      this.addLoop([of], [])
      this.stages.push({
        weights: longLag.weights,
        before,
        source: this.placeOf(of) ?? 0,
        target: this.reserve(formula)
      })
    }
    if ((operation !== "exp" && operation !== "log") || lowering.recursive.has(formula)) return
    this.addLoop(operands, [])
    this.stages.push({ operation, source: this.placeOf(operands[0]) ?? 0, target: this.reserve(formula) })
  }

  /** Where an earlier stage leaves a formula, which is stored from now on if it was not. */
  private placeOf(formula: Expression): number | undefined {
    if (!this.places.has(formula)) this.owners.get(formula)?.stores.push({ formula, at: this.reserve(formula) })
    return this.places.get(formula)
  }

  private addLoop(columns: ReadonlyArray<Expression>, sums: ReadonlyArray<Expression>): void {
    const { lowering } = this
    const wanted = [...new Set(columns)].filter((formula) => this.placeOf(formula) === undefined)
    if (wanted.length + sums.length === 0) return
    const constants = new Set([zero, one])
    const loads = new Map<Expression, Placed>()
    const computed = new Set<Expression>()
    const visit = (formula: Expression): void => {
      if (computed.has(formula) || loads.has(formula)) return
      if (!lowering.varies(formula)) return void constants.add(formula)
      const at = this.placeOf(formula)
      if (at !== undefined) return void loads.set(formula, { formula, at })
      computed.add(formula)
      const delay = lowering.delays.get(formula)
      for (const part of delay ? [delay.of] : formula.operands) visit(part)
    }
    for (const formula of [...wanted, ...sums]) visit(formula)

    const delays = [...lowering.delays.values()].filter(({ symbol }) => computed.has(symbol))
    const stores = wanted.map((formula) => ({ formula, at: this.reserve(formula) }))
    const constantsAt = this.bytes + 8 * (constants.size % 2)
    const sumsAt = constantsAt + 8 * constants.size
    const delaysAt = sumsAt + cellBytes * sums.length
    this.bytes = delaysAt + cellBytes * delays.length
    const formulas = { constants: [...constants], loads: [...loads.values()], delays, stores, sums }
    const loop = { constantsAt, sumsAt, delaysAt, ...formulas }
    this.stages.push(loop)
    for (const formula of computed) {
      const isCostly =
        formula.operation === "reciprocal" || formula.operation === "sqrt" || lowering.recursive.has(formula)
      if (isCostly) this.owners.set(formula, loop)
    }
  }
}
