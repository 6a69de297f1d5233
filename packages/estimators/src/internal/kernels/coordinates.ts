/** A likelihood in other coordinates than θ, in which it is easier to maximise. */
import { add, derivative, type Expression, multiply, variable } from "@effect-garch/garch-model/Expression"
import { perModel } from "@effect-garch/garch-model/perModel"
import { linearParts, Tape } from "@effect-garch/garch-model/Tape"
import type { Constraint, VarianceModel } from "@effect-garch/garch-model/VarianceModel"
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
const transformBy = (formulas: ReadonlyArray<Expression>, symbols: ReadonlyArray<Expression>) => {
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

/** A likelihood in the coordinates that straighten its ridge. Entries of θ after the variance's stay as they are. */
export interface Straightened {
  readonly to: (theta: ReadonlyArray<number>) => Array<number>
  readonly from: (point: ReadonlyArray<number>) => Array<number>
  /** The constraints on a point, given those on θ. */
  readonly constraints: (own: ReadonlyArray<Constraint>) => Array<Constraint>
  readonly kernel: (own: Kernel) => Kernel
}

/** For an equation that has such coordinates. */
export const straightenedOf = perModel(
  ({ straightened, symbols, definition }: VarianceModel): Straightened | undefined => {
    if (straightened === undefined) return undefined
    const { slacks = [], steepSlack } = definition.straightened ?? {}
    const limits = [...slacks, ...(steepSlack ? [steepSlack] : [])].map((slack): Constraint => {
      const { weights, constant } = linearParts(slack, symbols)
      return { kind: "news", normal: weights, bound: -constant, steep: slack === steepSlack }
    })
    const isUnchanged = ({ normal }: Constraint) =>
      symbols.every((symbol, i) => !normal[i] || straightened.from[i] === symbol)
    return {
      to: transformBy(straightened.to, symbols),
      from: transformBy(straightened.from, symbols),
      constraints: (own) => [...limits, ...own.filter(isUnchanged)],
      kernel: inCoordinates(straightened.from, symbols)
    }
  }
)
