import { Matrix } from "ml-matrix"
import type { Moments } from "./Moments.js"

/**
 * The blocks of Theorem 4, from M⁻¹ and the direction c in which θ moves with log σ: σ·e₁ in the scale form, and
 * 2·(ω, α, 0) in the usual one.
 */
export const theoremFour = (inverse: Matrix, direction: ReadonlyArray<number>, moments: Moments) => {
  const { eta, A, gaussianA, crossMoment } = moments
  const along = Matrix.columnVector([...direction]).mmul(Matrix.rowVector([...direction]))
  const blend = (dynamics: number, scale: number): Matrix => Matrix.mul(inverse, dynamics).add(Matrix.mul(along, scale))
  return {
    gaussian: blend(gaussianA, 0),
    knownEta: blend(A, 0),
    twoStep: blend(A, gaussianA - A),
    xi: blend(crossMoment, gaussianA - crossMoment),
    pi: direction.map((entry) => eta * (crossMoment - gaussianA) * entry),
    etaVariance: eta * eta * Math.max(0, gaussianA - 2 * crossMoment + A),
    blend
  }
}
