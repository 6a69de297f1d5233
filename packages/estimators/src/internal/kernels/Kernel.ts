/**
 * A kernel gives the log-likelihood with its gradient and Hessian.
 *
 * With x = e/(η·√v), one observation contributes l = log f(x) − ½·log v − log η. In terms of r = (∂v/∂θ)/v,
 *
 *     ∂l/∂θ = w₁·r      ∂²l/∂θ∂θᵀ = w₂·r·rᵀ + w₁·(∂²v/∂θ∂θᵀ)/v      w₁ = −(1 + h)/2      w₂ = −w₁ + x·h′/4
 *
 * and the mean also enters through e: ∂l/∂μ = −h/e, ∂²l/∂μ∂v = x·h′/(2·e·v) and ∂²l/∂μ² = (x·h′ − h)/e².
 */
export type Kernel = (theta: ReadonlyArray<number>, out: Evaluation) => void

export interface Evaluation {
  value: number
  readonly gradient: Float64Array
  /** Row-major and symmetric. */
  readonly hessian: Float64Array
}

export const makeEvaluation = (size: number): Evaluation => ({
  value: Number.NaN,
  gradient: new Float64Array(size),
  hessian: new Float64Array(size * size)
})

/** Fills a symmetric matrix's upper triangle from its lower. */
export const mirror = (matrix: Float64Array, size: number): void => {
  for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) matrix[j * size + i] = matrix[i * size + j]
}
