/**
 * Writes the WebAssembly that evaluates formulas on two periods at once, a period to a lane.
 *
 * A delay's lanes are its formula's second lane from the turn before, and that formula's first lane now. So a recursion
 * is computed twice: for its first lane, which needs only the turn before, and then for both.
 */
import { type Expression, of, one, zero } from "@effect-garch/garch-model/Expression"
import { type Code, instruction as op } from "./encoding.js"

const minusOne = of(-1)

export class Assembler {
  code: Code = ""
  /** The code that reads each formula that is known in both lanes. The caller gives the constants, with 0 and 1. */
  readonly known = new Map<Expression, Code>()
  /** The code that loads each formula that lies in a column, which is run once, where the formula is first needed. */
  readonly inMemory = new Map<Expression, Code>()
  /** The delays that are not yet known, each with the code that reads its formula on the turn before. */
  readonly open = new Map<Expression, Code>()
  private readonly knownInFirst = new Map<Expression, Code>()

  /** Locals are numbered on from the routine's arguments. */
  constructor(public lastLocal: number) {}

  emit(code: Code): void {
    this.code += code
  }

  /** Computes a value into a new local, and gives the code that reads it. */
  compute(code: Code): Code {
    this.code += code + op.set(++this.lastLocal)
    return op.get(this.lastLocal)
  }

  /** Whether a formula's second lane has to wait for a delay that is still open. */
  waits({ variables }: Expression): boolean {
    for (const symbol of variables) if (this.open.has(symbol)) return true
    return false
  }

  bothLanes(formula: Expression): Code {
    const known = this.known.get(formula)
    if (known !== undefined) return known
    const load = this.inMemory.get(formula)
    const value = load ? this.compute(load) : this.apply(formula, "bothLanes")
    this.known.set(formula, value)
    return value
  }

  firstLane(formula: Expression): Code {
    if (this.isAtHand(formula) || !this.waits(formula)) return this.bothLanes(formula)
    const before = this.open.get(formula)
    const value =
      this.knownInFirst.get(formula) ??
      (before ? this.compute(before + before + op.shuffle(1, 1)) : this.apply(formula, "firstLane"))
    this.knownInFirst.set(formula, value)
    return value
  }

  private isAtHand(formula: Expression): boolean {
    return this.known.has(formula) || this.inMemory.has(formula)
  }

  /** x, if a formula is −x and is not at hand. */
  private negated(formula: Expression): Expression | undefined {
    const { operation, operands } = formula
    return operation === "multiply" && operands[0] === minusOne && !this.isAtHand(formula) ? operands[1] : undefined
  }

  private apply(formula: Expression, lanes: "firstLane" | "bothLanes"): Code {
    const read = (operand: Expression): Code => this[lanes](operand)
    const a = formula.operands[0]
    const b = formula.operands[1]
    switch (formula.operation) {
      case "add": {
        const kept = this.negated(b) ? a : b
        const taken = this.negated(b) ?? this.negated(a)
        return this.compute(taken ? read(kept) + read(taken) + op.subtract : read(a) + read(b) + op.add)
      }
      case "multiply":
        return this.compute(read(a) + read(b) + op.multiply)
      case "reciprocal":
        return this.compute(read(one) + read(a) + op.divide + read(a) + read(zero) + op.differs + op.and)
      case "sign": {
        const oneIfLess = (x: Expression, y: Expression) => read(x) + read(y) + op.isLess + read(one) + op.and
        return this.compute(oneIfLess(zero, a) + oneIfLess(a, zero) + op.subtract)
      }
      case "exp":
      case "log": {
        const call = op[formula.operation]
        const first = this.knownInFirst.get(formula) ?? this.compute(read(a) + op.lane(0) + call + op.toBoth)
        return lanes === "firstLane" ? first : this.compute(first + read(a) + op.lane(1) + call + op.withLane(1))
      }
      default:
        return this.compute(read(a) + (formula.operation === "abs" ? op.abs : op.sqrt))
    }
  }
}
