import { makeEvaluation } from "../src/internal/optimizer/Kernel.js"
import { assertNear, matrixScales } from "./support.js"

export const evaluate = (kernel, theta) => {
  const out = makeEvaluation(theta.length)
  kernel(theta, out)
  return out
}

/** A score may be near 0 by chance. Its standard deviation, the root of the curvature, is then its size. */
export const gradientScales = ({ gradient, hessian }) =>
  gradient.map((value, i) => Math.max(Math.abs(value), Math.sqrt(Math.abs(hessian[i * (gradient.length + 1)]))))

/** The gradient and Hessian match central differences. */
export const assertDerivatives = (kernel, theta, step = 1e-7) => {
  const sides = theta.map((_, i) => [-step, step].map((change) => evaluate(kernel, theta.with(i, theta[i] + change))))
  const exact = evaluate(kernel, theta)
  const slopes = sides.map(([below, above]) => (above.value - below.value) / (2 * step))
  const curvatures = sides.flatMap(([below, above]) =>
    Array.from(above.gradient, (value, j) => (value - below.gradient[j]) / (2 * step))
  )
  assertNear(slopes, exact.gradient, 1e-5, gradientScales(exact))
  assertNear(curvatures, exact.hessian, 1e-6, matrixScales(exact.hessian))
}
