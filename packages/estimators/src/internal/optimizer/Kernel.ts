/**
 * A kernel gives the log-likelihood with its gradient and Hessian.
 *
 * With y = log σ² and x = e/(η·σ), one observation contributes l = log f(x) − y/2 − log η, whose derivatives are
 *
 *     ∂l/∂y = −(1 + h)/2     ∂²l/∂y² = x·h′/4     ∂l/∂e = h/e     ∂²l/∂e∂y = −x·h′/(2e)     ∂²l/∂e² = (x·h′ − h)/e²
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
