/** Formulas evaluated on numbers. */
import { derivative, type Expression, logOfZero, type Operation } from "./Expression.js"

const codes: ReadonlyArray<Operation> = ["add", "multiply", "reciprocal", "sqrt", "exp", "log", "abs", "sign"]

/** Formulas as a list of instructions on registers. The inputs take the first registers, in their order. */
export class Tape {
  /** The register of each output. */
  readonly outputs: ReadonlyArray<number>
  private readonly constants: Array<number>
  private readonly inputs: number
  /** The registers of `evaluate`. */
  private readonly scratch: Array<number>
  /** Four numbers each: the operation, its target and two operands. */
  private readonly instructions: Int32Array

  constructor(outputs: ReadonlyArray<Expression>, inputs: ReadonlyArray<Expression>) {
    const places = new Map<Expression, number>()
    for (let i = 0; i < inputs.length; i++) places.set(inputs[i], i)
    const instructions: Array<number> = []
    this.constants = inputs.map(() => 0)
    const place = (node: Expression): number => {
      const found = places.get(node)
      if (found !== undefined) return found
      const code = codes.indexOf(node.operation)
      if (code < 0 && node.operation !== "constant") throw new Error("A formula has a variable that is not an input.")
      const a = code < 0 ? 0 : place(node.operands[0])
      const b = node.operands.length < 2 ? 0 : place(node.operands[1])
      const target = this.constants.push(node.value) - 1
      places.set(node, target)
      if (code >= 0) instructions.push(code, target, a, b)
      return target
    }
    this.outputs = outputs.map(place)
    this.instructions = new Int32Array(instructions)
    this.inputs = inputs.length
    this.scratch = this.registers()
  }

  /** Fresh registers, whose first inputs have these values. */
  registers(values: ArrayLike<number> = []): Array<number> {
    const registers = this.constants.slice()
    for (let i = 0; i < values.length; i++) registers[i] = values[i]
    return registers
  }

  // biome-ignore format: one line an operation, in the order of `codes`
  run(registers: Array<number>): void {
    const { instructions } = this
    for (let at = 0; at < instructions.length; at += 4) {
      const target = instructions[at + 1]
      const x = registers[instructions[at + 2]]
      switch (instructions[at]) {
        case 0: registers[target] = x + registers[instructions[at + 3]]; break
        case 1: registers[target] = x * registers[instructions[at + 3]]; break
        case 2: registers[target] = x === 0 ? 0 : 1 / x; break
        case 3: registers[target] = Math.sqrt(x); break
        case 4: registers[target] = Math.exp(x); break
        case 5: registers[target] = x === 0 ? logOfZero : Math.log(x); break
        case 6: registers[target] = Math.abs(x); break
        default: registers[target] = Math.sign(x)
      }
    }
  }

  /** The outputs. Inputs that are left out are 0, and values beyond the inputs are ignored. */
  evaluate(values: ArrayLike<number>): Array<number> {
    const { scratch, outputs } = this
    for (let i = 0; i < this.inputs; i++) scratch[i] = i < values.length ? values[i] : 0
    this.run(scratch)
    const results: Array<number> = []
    for (let i = 0; i < outputs.length; i++) results.push(scratch[outputs[i]])
    return results
  }

  /** Writes the first `count` outputs in `target`, from index `at` on. It takes every input, and allocates nothing. */
  evaluateInto(values: ReadonlyArray<number>, target: Float64Array, at: number, count: number): void {
    const { scratch, outputs } = this
    for (let i = 0; i < this.inputs; i++) scratch[i] = values[i]
    this.run(scratch)
    for (let i = 0; i < count; i++) target[at + i] = scratch[outputs[i]]
  }
}

/** A function from a list of numbers to another, with its derivatives. */
export interface Mapping {
  readonly outputs: ReadonlyArray<Expression>
  readonly at: (values: ArrayLike<number>) => Array<number>
  /** A row for each output, and a column for each input. */
  readonly jacobian: (values: ArrayLike<number>) => Array<Array<number>>
}

/** Each half is compiled when it is first used. */
export const mapping = (outputs: ReadonlyArray<Expression>, inputs: ReadonlyArray<Expression>): Mapping => {
  let values: Tape | undefined
  let slopes: Tape | undefined
  return {
    outputs,
    at: (point) => {
      values ??= new Tape(outputs, inputs)
      return values.evaluate(point)
    },
    jacobian: (point) => {
      slopes ??= new Tape(
        outputs.flatMap((output) => inputs.map((input) => derivative(output, input))),
        inputs
      )
      const entries = slopes.evaluate(point)
      return outputs.map((_, row) => entries.slice(row * inputs.length, (row + 1) * inputs.length))
    }
  }
}

/** The weights and the constant of a formula that is linear in the inputs. */
export const linearParts = (formula: Expression, inputs: ReadonlyArray<Expression>) => {
  const weights = inputs.map((input) => derivative(formula, input).value)
  if (!weights.every(Number.isFinite)) throw new Error("A formula that must be linear is not.")
  return { weights, constant: new Tape([formula], inputs).evaluate([])[0] }
}
