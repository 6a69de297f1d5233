/** A graph's formulas with every definition written out, so that all that is left of time is delays of one period. */
import {
  add,
  type Expression,
  mapOperands,
  multiply,
  square,
  variable,
  zero
} from "@effect-garch/garch-model/Expression"
import type { Graph, Track } from "./Graph.js"
import type { Delay } from "./Loop.js"

export class Lowering {
  /** In the order that a loop needs. */
  readonly delays = new Map<Expression, Delay>()
  readonly averages = new Set<Expression>()
  /** The recursions' values, and the parts of their feedback. Each can only be found one period after another. */
  readonly recursive = new Set<Expression>()
  private readonly known = new Map<Expression, Expression>()
  private readonly varying = new Map<Expression, boolean>()

  /** `inPairs` says whether the loops will take two periods a turn. */
  constructor(
    private readonly graph: Graph,
    private readonly columns: ReadonlySet<Expression>,
    private readonly inPairs: boolean
  ) {}

  of(formula: Expression): Expression {
    const known = this.known.get(formula)
    if (known !== undefined) return known
    const lowered = this.lower(formula)
    this.known.set(formula, lowered)
    return lowered
  }

  /** Whether a lowered formula changes from one period to the next. */
  varies(formula: Expression): boolean {
    const known = this.varying.get(formula)
    if (known !== undefined) return known
    const { operation, operands } = formula
    const varies =
      operation === "average" || operands.length === 0
        ? this.columns.has(formula) || this.delays.has(formula)
        : this.varies(operands[0]) || this.varies(operands[operands.length - 1])
    this.varying.set(formula, varies)
    return varies
  }

  private lower(formula: Expression): Expression {
    const definition = this.graph.definitions.get(formula)
    if (definition?.kind === "alias") return this.of(definition.of)
    if (definition?.kind === "track") return this.recursion(formula, definition)
    if (definition?.kind === "previous") {
      // Its own formula may hold it.
      this.known.set(formula, formula)
      this.varying.set(formula, true)
      const of = this.of(definition.of)
      const { longLag } = definition
      this.delays.set(formula, { symbol: formula, of, before: this.of(definition.before), longLag })
      this.recursive.add(longLag ? formula : of)
      return formula
    }
    if (definition?.kind === "lag") {
      const track = this.graph.definitions.get(definition.of)
      const before = track?.kind === "track" ? this.of(track.before) : zero
      let earlier = this.of(definition.of)
      for (let lag = 0; lag < definition.by; lag++) earlier = this.delay(earlier, before)
      return earlier
    }
    if (formula.operation === "average") this.averages.add(formula)
    if (formula.operation === "average" || formula.operands.length === 0) return formula
    return mapOperands(formula, (operand) => this.of(operand))
  }

  private delay(of: Expression, before: Expression): Expression {
    const symbol = variable(`delay ${of.id} ${before.id}`)
    if (!this.delays.has(symbol)) this.delays.set(symbol, { symbol, of, before })
    return symbol
  }

  private recursion(track: Expression, { input, before, weights, feedback }: Track): Expression {
    const [news, start, ...factors] = [input, before, ...weights].map((each) => this.of(each))
    if (factors.length === 0 && feedback === undefined) return news
    if (this.inPairs && factors.length === 1 && start === zero && !this.varies(factors[0]))
      return this.twoPeriodsAtOnce(track, news, factors[0])
    const symbols = Array.from({ length: factors.length || 1 }, (_, lag) => variable(`delay ${lag} of ${track.id}`))
    // The latest period is added last, since the next turn has to wait for it.
    const value = add(news, ...(feedback ? symbols : symbols.map((each, j) => multiply(factors[j], each)).reverse()))
    this.known.set(track, value)
    const fed = feedback && this.of(feedback)
    symbols.forEach((symbol, lag) => {
      this.delays.set(symbol, { symbol, of: symbols[lag - 1] ?? fed ?? value, before: start })
    })
    const mark = (part: Expression): void => {
      if (part === value || !part.variables.has(symbols[0])) return
      if (part.operands.length === 1) this.recursive.add(part)
      part.operands.forEach(mark)
    }
    if (fed) mark(fed)
    this.recursive.add(value)
    return value
  }

  /**
   * sₜ = xₜ + w·sₜ₋₁ as sₜ = xₜ + w·xₜ₋₁ + w²·sₜ₋₂. Neither of a turn's two periods then waits for the other, and a turn
   * waits for the last by only one product and one sum.
   */
  private twoPeriodsAtOnce(track: Expression, news: Expression, weight: Expression): Expression {
    const last = variable(`delay 0 of ${track.id}`)
    const beforeLast = variable(`delay 1 of ${track.id}`)
    const fromBeforeLast = multiply(square(weight), beforeLast)
    const isSteady = !this.varies(news)
    const input = add(news, multiply(weight, isSteady ? news : this.delay(news, zero)))
    const sum = add(input, fromBeforeLast)
    // With an x that does not vary, the sum runs two periods ahead, from the first two values.
    this.delays.set(last, { symbol: last, of: sum, before: isSteady ? input : zero })
    this.delays.set(beforeLast, { symbol: beforeLast, of: last, before: isSteady ? news : zero })
    const value = isSteady ? beforeLast : sum
    this.recursive.add(value)
    return value
  }
}
