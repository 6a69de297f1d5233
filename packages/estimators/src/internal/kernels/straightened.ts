/** A likelihood in the coordinates that straighten its ridge. Entries of θ after the variance's stay as they are. */
import { add, derivative, multiply, variable } from "@effect-garch/garch-model/Expression"
import { perModel } from "@effect-garch/garch-model/perModel"
import { linearParts, Tape } from "@effect-garch/garch-model/Tape"
import type { Constraint, VarianceModel } from "@effect-garch/garch-model/VarianceModel"
import { type Evaluation, type Kernel, makeEvaluation } from "./Kernel.js"

export interface Straightened {
  readonly to: (theta: ReadonlyArray<number>) => Array<number>
  readonly from: (point: ReadonlyArray<number>) => Array<number>
  /** The constraints on a point, given those on θ. */
  readonly constraints: (own: ReadonlyArray<Constraint>) => Array<Constraint>
  readonly kernel: (own: Kernel) => Kernel
}

/** Sets a line of `target` to Jᵀ times that of `source`. J is the identity beyond its first `count` entries. */
const transform = (
  jacobian: Float64Array,
  count: number,
  source: Float64Array,
  target: Float64Array,
  { size, offset, stride }: { readonly size: number; readonly offset: number; readonly stride: number }
): void => {
  for (let i = 0; i < size; i++) {
    let sum = i < count ? 0 : source[offset + i * stride]
    for (let k = 0; i < count && k < count; k++) sum += jacobian[k * count + i] * source[offset + k * stride]
    target[offset + i * stride] = sum
  }
}

/** Sets Jᵀ·g and Jᵀ·H·J + C, where `parts` holds the rows of J and then of C for the first `count` entries. */
const chainRule = (inner: Evaluation, parts: Float64Array, count: number, out: Evaluation): void => {
  const size = inner.gradient.length
  out.value = inner.value
  transform(parts, count, inner.gradient, out.gradient, { size, offset: 0, stride: 1 })
  for (let row = 0; row < size; row++)
    transform(parts, count, inner.hessian, out.hessian, { size, offset: row * size, stride: 1 })
  inner.hessian.set(out.hessian)
  for (let offset = 0; offset < size; offset++)
    transform(parts, count, inner.hessian, out.hessian, { size, offset, stride: size })
  for (let i = 0; i < count; i++)
    for (let j = 0; j < count; j++) out.hessian[i * size + j] += parts[(count + i) * count + j]
}

/** A function that runs a tape on the first `count` entries of each list, and writes over the start of `target`. */
const inPlace = (tape: Tape, count: number) => {
  const registers = tape.registers()
  return <Target extends Array<number> | Float64Array>(
    target: Target,
    first: ReadonlyArray<number>,
    second?: Float64Array
  ): Target => {
    for (let i = 0; i < count; i++) registers[i] = first[i]
    for (let i = 0; second && i < count; i++) registers[count + i] = second[i]
    tape.run(registers)
    for (let i = 0; i < tape.outputs.length; i++) target[i] = registers[tape.outputs[i]]
    return target
  }
}

/** For an equation that has such coordinates. */
export const straightenedOf = perModel(
  ({ straightened, symbols, definition }: VarianceModel): Straightened | undefined => {
    if (straightened === undefined) return undefined
    const count = symbols.length
    const [to, from] = [straightened.to, straightened.from].map((formulas) => {
      const change = inPlace(new Tape(formulas, symbols), count)
      return (values: ReadonlyArray<number>) => change(values.slice(), values)
    })
    const slopes = symbols.map((_, index) => variable(`slope ${index}`))
    const tangent = add(...straightened.from.map((entry, index) => multiply(slopes[index], entry)))
    const rows = [...straightened.from, ...symbols.map((symbol) => derivative(tangent, symbol))]
    const entries = rows.flatMap((row) => symbols.map((symbol) => derivative(row, symbol)))
    const findParts = inPlace(new Tape(entries, [...symbols, ...slopes]), count)
    const parts = new Float64Array(entries.length)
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
          chainRule(inner, findParts(parts, point, inner.gradient), count, out)
        }
      }
    }
  }
)
