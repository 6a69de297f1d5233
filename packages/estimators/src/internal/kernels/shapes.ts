/**
 * The general kernel's derivatives in a family's shapes, by central differences. Only log f and h depend on a shape, and
 * the gradient in the other coefficients is linear in h, so no recursion is run again.
 */
import type { QuasiLikelihood } from "@effect-garch/distributions/QuasiLikelihood"
import { derivative, type Expression } from "@effect-garch/garch-model/Expression"
import { type Column, operations } from "../columns/columns.js"
import type { Sweep } from "../compiler/Sweep.js"
import type { Evaluation } from "../optimizer/Kernel.js"
import { type Family, memberAt, neighbours } from "../problem/Family.js"
import { given } from "./lagrangian.js"
import { termsOf } from "./terms.js"

export const gradientByH = (gradient: ReadonlyArray<Expression>): Array<Expression> =>
  gradient.map((entry) => derivative(entry, given.h))

/** Gives what adds the sweep's block to the shapes' part of the gradient, and to their rows of the Hessian. */
export const shapeSums = (family: Family, sweep: Sweep, x: Column, byH: ReadonlyArray<Expression>) => {
  const [h, xhPrime] = [sweep.arena.take(), sweep.arena.take()]
  const sumUnder = (member: QuasiLikelihood): number => termsOf(member)(sweep.length, { x, h, xhPrime }, 1)
  const sideOf = (member: QuasiLikelihood) => ({
    value: sumUnder(member),
    gradient: byH.map((entry) => operations.dot(sweep.length, sweep.column(entry), h))
  })

  return (positions: ReadonlyArray<number>, out: Evaluation): void => {
    const size = out.gradient.length
    const add = (row: number, column: number, value: number): void => {
      out.hessian[column * size + row] = out.hessian[row * size + column] += value
    }
    const centre = sumUnder(memberAt(family, positions))
    const around = neighbours(family, positions)
    const secondDifferences = around.map(({ step, below, above }, index) => {
      const [row, low, high] = [byH.length + index, sideOf(below), sideOf(above)]
      out.gradient[row] += (high.value - low.value) / (2 * step)
      for (let i = 0; i < byH.length; i++) add(row, i, (high.gradient[i] - low.gradient[i]) / (2 * step))
      const difference = high.value - 2 * centre + low.value
      add(row, row, difference / (step * step))
      return difference
    })
    if (around.length < 2) return
    // Along the diagonal of two shapes, the second difference is the sum of theirs and twice the mixed one.
    const [low, high] = [-1, 1].map((side) => positions.map((position, i) => position + side * around[i].step))
    const diagonal = sumUnder(memberAt(family, high)) - 2 * centre + sumUnder(memberAt(family, low))
    const mixed = (diagonal - secondDifferences[0] - secondDifferences[1]) / 2
    add(size - 1, size - 2, mixed / (around[0].step * around[1].step))
  }
}
