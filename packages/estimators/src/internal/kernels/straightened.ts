/** A likelihood in the coordinates that straighten its ridge. Entries of θ after the variance's stay as they are. */
import { add, derivative, multiply, variable } from "@effect-garch/garch-model/Expression"
import { perModel } from "@effect-garch/garch-model/perModel"
import { linearParts, Tape } from "@effect-garch/garch-model/Tape"
import type { Constraint, VarianceModel } from "@effect-garch/garch-model/VarianceModel"
import { type Evaluation, type Kernel, makeEvaluation } from "../optimizer/Kernel.js"

export interface Straightened {
  readonly to: (theta: ReadonlyArray<number>) => Array<number>
  readonly from: (point: ReadonlyArray<number>) => Array<number>
  /** The constraints on a point, given those on θ. */
  readonly constraints: (own: ReadonlyArray<Constraint>) => Array<Constraint>
  readonly kernel: (own: Kernel) => Kernel
}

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

/** For an equation that has such coordinates. */
export const straightenedOf = perModel(
  ({ straightened, symbols, definition }: VarianceModel): Straightened | undefined => {
    if (straightened === undefined) return undefined
    const count = symbols.length
    const [to, from] = [straightened.to, straightened.from].map((formulas) => {
      const tape = new Tape(formulas, symbols)
      return (values: ReadonlyArray<number>) => tape.evaluate(values).concat(values.slice(count))
    })
    const slopes = symbols.map((_, index) => variable(`slope ${index}`))
    const tangent = add(...straightened.from.map((entry, index) => multiply(slopes[index], entry)))
    const rows = [...straightened.from, ...symbols.map((symbol) => derivative(tangent, symbol))]
    const entries = rows.flatMap((row) => symbols.map((symbol) => derivative(row, symbol)))
    const parts = new Tape(entries, [...symbols, ...slopes])
    const { slacks = [], steepSlack } = definition.straightened ?? {}
    const limits = [...slacks, ...(steepSlack ? [steepSlack] : [])].map((slack): Constraint => {
      const { weights, constant } = linearParts(slack, symbols)
      return { kind: "news", normal: weights, bound: -constant, steep: slack === steepSlack }
    })
    const isUnchanged = ({ normal }: Constraint) =>
      symbols.every((symbol, i) => !normal[i] || straightened.from[i] === symbol)
    return {
      to,
      from,
      constraints: (own) => [...limits, ...own.filter(isUnchanged)],
      kernel: (own) => {
        let inner: Evaluation | undefined
        return (point, out) => {
          inner ??= makeEvaluation(point.length)
          own(from(point), inner)
          const inputs = point.slice(0, count)
          for (let i = 0; i < count; i++) inputs.push(inner.gradient[i])
          chainRule(inner, parts.evaluate(inputs), count, out)
        }
      }
    }
  }
)
