/** A likelihood in other coordinates than θ, in which it is easier to maximise. */
import { add, derivative, type Expression, multiply, variable } from "@effect-garch/garch-model/Expression"
import { Tape } from "@effect-garch/garch-model/Tape"
import { type Evaluation, type Kernel, makeEvaluation } from "../optimizer/Kernel.js"

/** Sets Jᵀ·g and Jᵀ·H·J + C, where `parts` holds the rows of J and then of C for the first `count` entries. */
const chainRule = (inner: Evaluation, parts: ReadonlyArray<number>, count: number, out: Evaluation): void => {
  const size = inner.gradient.length
  const transform = (source: Float64Array, target: Float64Array, offset: number, stride: number): void => {
    for (let i = 0; i < size; i++) {
      let sum = i < count ? 0 : source[offset + i * stride]
      for (let k = 0; i < count && k < count; k++) sum += parts[k * count + i] * source[offset + k * stride]
      target[offset + i * stride] = sum
    }
  }
  out.value = inner.value
  transform(inner.gradient, out.gradient, 0, 1)
  for (let row = 0; row < size; row++) transform(inner.hessian, out.hessian, row * size, 1)
  inner.hessian.set(out.hessian)
  for (let column = 0; column < size; column++) transform(inner.hessian, out.hessian, column, size)
  for (let i = 0; i < count; i++)
    for (let j = 0; j < count; j++) out.hessian[i * size + j] += parts[(count + i) * count + j]
}

/** Replaces the first entries of a vector by these formulas of them. */
export const transformBy = (formulas: ReadonlyArray<Expression>, symbols: ReadonlyArray<Expression>) => {
  const tape = new Tape(formulas, symbols)
  return (values: ReadonlyArray<number>): Array<number> => tape.evaluate(values).concat(values.slice(symbols.length))
}

/** Turns a kernel in θ into one in the `coordinates`, given the first entries of θ as formulas of those. */
export const inCoordinates = (theta: ReadonlyArray<Expression>, coordinates: ReadonlyArray<Expression>) => {
  const count = coordinates.length
  const toTheta = transformBy(theta, coordinates)
  const slopes = coordinates.map((_, index) => variable(`slope ${index}`))
  const tangent = add(...theta.map((entry, index) => multiply(slopes[index], entry)))
  const rows = [...theta, ...coordinates.map((symbol) => derivative(tangent, symbol))]
  const entries = rows.flatMap((row) => coordinates.map((symbol) => derivative(row, symbol)))
  const parts = new Tape(entries, [...coordinates, ...slopes])
  return (own: Kernel): Kernel => {
    let inner: Evaluation | undefined
    return (point, out) => {
      inner ??= makeEvaluation(point.length)
      own(toTheta(point), inner)
      const inputs = point.slice(0, count)
      for (let i = 0; i < count; i++) inputs.push(inner.gradient[i])
      chainRule(inner, parts.evaluate(inputs), count, out)
    }
  }
}
