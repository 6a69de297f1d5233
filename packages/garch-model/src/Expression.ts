/**
 * Formulas as data, so that a recursion is written once and its exact derivatives follow. Equal formulas are one
 * object, which lets an evaluator compute each of them once.
 */
import { boundedCache } from "@effect-garch/support/boundedCache"

/** `reciprocal` is 0 at 0 and `log` is `logOfZero` there, so that a power of 0 and its derivatives are all 0. */
export type Unary = "reciprocal" | "sqrt" | "exp" | "log" | "abs" | "sign"
export type Operation = "constant" | "variable" | "average" | "add" | "multiply" | Unary

export interface Expression {
  /** Never reused. A formula that nothing refers to may be forgotten, and has a new id if it is made again. */
  readonly id: number
  readonly operation: Operation
  readonly operands: ReadonlyArray<Expression>
  /** Of a constant. */
  readonly value: number
  /** The variables in it. An average counts as one, and hides those inside it. */
  readonly variables: ReadonlySet<Expression>
}

export type Term = Expression | number

export const logOfZero = -1e4

export const unary: Readonly<Record<Unary, (x: number) => number>> = {
  reciprocal: (x) => (x === 0 ? 0 : 1 / x),
  sqrt: Math.sqrt,
  exp: Math.exp,
  log: (x) => (x === 0 ? logOfZero : Math.log(x)),
  abs: Math.abs,
  sign: Math.sign
}

/** Enough for a dozen models or more. */
const cachedFormulas = 10_000
const cached = boundedCache<Expression>(cachedFormulas)
let nextId = 0

const noVariables: ReadonlySet<Expression> = new Set()

/** Most formulas have no variable that one of their operands lacks, and share that operand's set. */
const union = (a: ReadonlySet<Expression>, b: ReadonlySet<Expression>): ReadonlySet<Expression> => {
  if (a.size < b.size) return union(b, a)
  if (a === b || b.size === 0) return a
  const both = new Set(a)
  b.forEach(both.add, both)
  return both.size === a.size ? a : both
}

const build = (operation: Operation, operands: ReadonlyArray<Expression>, value: number): Expression => {
  const made = { id: nextId++, operation, operands, value, variables: noVariables }
  if (operation === "variable" || operation === "average") made.variables = new Set<Expression>().add(made)
  else if (operands.length > 0) made.variables = union(operands[0].variables, operands[operands.length - 1].variables)
  return made
}

const leaf = (operation: Operation, label: string | number, value: number): Expression =>
  cached(`${operation} ${label}`, () => build(operation, [], value))

/** The newer operand owns the formula in the cache, as it is the likelier to belong to one model alone. */
const make = (operation: Operation, a: Expression, b?: Expression): Expression =>
  b === undefined
    ? cached(`${operation} ${a.id}`, () => build(operation, [a], Number.NaN), a)
    : cached(`${operation} ${a.id} ${b.id}`, () => build(operation, [a, b], Number.NaN), b.id > a.id ? b : a)

export const of = (term: Term): Expression => (typeof term === "number" ? leaf("constant", term, term) : term)
export const zero = of(0)
export const one = of(1)
export const variable = (name: string): Expression => leaf("variable", name, Number.NaN)

const isConstant = ({ operation }: Expression): boolean => operation === "constant"

/** The mean over the sample. */
export const average = (term: Expression): Expression => (isConstant(term) ? term : make("average", term))

/** Operands are in one order: a constant first, and then the older formula. */
const comesFirst = (a: Expression, b: Expression): boolean => isConstant(a) || (!isConstant(b) && a.id <= b.id)

const addTwo = (a: Expression, b: Expression): Expression => {
  if (a === zero) return b
  if (b === zero) return a
  if (!comesFirst(a, b)) return make("add", b, a)
  return isConstant(b) ? of(a.value + b.value) : make("add", a, b)
}

const hasConstantFactor = (x: Expression): boolean => x.operation === "multiply" && isConstant(x.operands[0])

const multiplyTwo = (a: Expression, b: Expression): Expression => {
  if (a === zero || b === zero) return zero
  if (a === one) return b
  if (!comesFirst(a, b)) return multiplyTwo(b, a)
  if (isConstant(b)) return of(a.value * b.value)
  if (a === b && a.operation === "sqrt") return a.operands[0]
  // Constant factors move to the front, where they merge.
  if (hasConstantFactor(b) && isConstant(a)) return multiplyTwo(of(a.value * b.operands[0].value), b.operands[1])
  if (hasConstantFactor(b)) return multiplyTwo(b.operands[0], multiplyTwo(a, b.operands[1]))
  if (hasConstantFactor(a)) return multiplyTwo(a.operands[0], multiplyTwo(a.operands[1], b))
  return make("multiply", a, b)
}

const apply = (operation: Unary, term: Term): Expression => {
  const x = of(term)
  if (isConstant(x)) return of(unary[operation](x.value))
  const inner = x.operands[0]
  if (operation === "log" && x.operation === "exp") return inner
  if (operation === "log" && x.operation === "sqrt") return multiply(0.5, log(inner))
  if (operation === "reciprocal" && x.operation === "exp") return exp(negate(inner))
  return make(operation, x)
}

export const add = (...terms: ReadonlyArray<Term>): Expression => {
  let sum = zero
  for (let i = 0; i < terms.length; i++) sum = addTwo(sum, of(terms[i]))
  return sum
}

export const multiply = (...terms: ReadonlyArray<Term>): Expression => {
  let product = one
  for (let i = 0; i < terms.length; i++) product = multiplyTwo(product, of(terms[i]))
  return product
}

export const negate = (x: Term): Expression => multiply(-1, x)
export const subtract = (a: Term, b: Term): Expression => add(a, negate(b))
export const reciprocal = (x: Term): Expression => apply("reciprocal", x)
export const divide = (a: Term, b: Term): Expression => multiply(a, reciprocal(b))
export const square = (x: Term): Expression => multiply(x, x)
export const sqrt = (x: Term): Expression => apply("sqrt", x)
export const exp = (x: Term): Expression => apply("exp", x)
export const log = (x: Term): Expression => apply("log", x)
export const abs = (x: Term): Expression => apply("abs", x)
export const sign = (x: Term): Expression => apply("sign", x)

/** For a base of at least 0. */
export const power = (base: Term, exponent: Term): Expression => {
  const { value } = of(exponent)
  if (value === 1) return of(base)
  return value === 2 ? square(base) : value === 0.5 ? sqrt(base) : exp(multiply(exponent, log(base)))
}

/** The derivatives of each formula that have been taken, by variable. They are freed with it. */
const derivatives = new WeakMap<Expression, Map<Expression, Expression>>()

const differentiate = (f: Expression, by: Expression): Expression => {
  const a = f.operands[0]
  const b = f.operands[1]
  const inner = derivative(a, by)
  switch (f.operation) {
    case "add":
      return add(inner, derivative(b, by))
    case "multiply":
      return a === b ? multiply(2, a, inner) : add(multiply(inner, b), multiply(a, derivative(b, by)))
    case "reciprocal":
      return multiply(-1, square(f), inner)
    case "sqrt":
      return multiply(0.5, reciprocal(f), inner)
    case "exp":
      return multiply(f, inner)
    case "log":
      return multiply(reciprocal(a), inner)
    case "abs":
      return multiply(sign(a), inner)
    default:
      return zero
  }
}

/** The partial derivative in a variable. */
export const derivative = (f: Expression, by: Expression): Expression => {
  if (!f.variables.has(by)) return zero
  if (f === by) return one
  const known = derivatives.get(f) ?? new Map<Expression, Expression>()
  const result = known.get(by) ?? differentiate(f, by)
  derivatives.set(f, known.set(by, result))
  return result
}

/** The same operation, on what `change` makes of each operand. */
export const mapOperands = (f: Expression, change: (operand: Expression) => Expression): Expression => {
  const { operation, operands } = f
  const a = change(operands[0])
  if (operands.length === 1) return a === operands[0] ? f : apply(operation as Unary, a)
  const b = change(operands[1])
  if (a === operands[0] && b === operands[1]) return f
  return operation === "add" ? addTwo(a, b) : multiplyTwo(a, b)
}

/** The formula with another in place of one variable. */
export const substitute = (f: Expression, from: Expression, to: Expression): Expression => {
  if (!f.variables.has(from)) return f
  if (f === from) return to
  return mapOperands(f, (operand) => substitute(operand, from, to))
}

/** The same, inside its averages too. */
export const substituteWithin = (f: Expression, from: Expression, to: Expression): Expression =>
  [...f.variables]
    .filter(({ operation }) => operation === "average")
    .reduce(
      (sum, each) => substitute(sum, each, average(substitute(each.operands[0], from, to))),
      substitute(f, from, to)
    )
