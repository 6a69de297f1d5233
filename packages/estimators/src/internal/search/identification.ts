/**
 * When one start is enough, for a problem that the scan does not cover. The limits below come from 7,000 GARCH fits to
 * windows of real stocks, indices and currencies. Every fit that stopped on a lower maximum broke at least one of them.
 */

import type { Constraint } from "@effect-garch/garch-model/VarianceModel"
import { cholesky, solve, tabulate } from "@effect-garch/support/triangle"
import { dot } from "@effect-garch/support/vectors"
import type { Maximum } from "../optimizer/newton.js"
import type { Problem } from "../problem/Problem.js"

/** The shocks' effect is clear and β is pinned down. Several β trade off against one another, and never are. */
export const isSharp = (
  { variance }: Problem,
  { theta, hessian }: Pick<Maximum, "theta" | "hessian">,
  active: ReadonlyArray<Constraint>
): boolean => {
  if (variance.form.q > 1 || active.some(({ kind }) => kind !== "news")) return false
  const size = theta.length
  const factor = cholesky(tabulate(size, (i, j) => -hessian[i * size + j]))
  if (factor === undefined) return false
  const errorOf = (weights: ReadonlyArray<number>): number => Math.sqrt(dot(weights, solve(factor, weights)))
  const { response, terms, weights } = variance
  const decayErrors = weights.jacobian(theta).flatMap((gradient, i) => (terms[i].news < 0 ? [errorOf(gradient)] : []))
  return dot(response, theta) > 4 * errorOf(response) && decayErrors.every((error) => error < 0.035)
}

/** No outlier dominates the residuals, and their sizes do not cluster from day to day, as when a shorter memory fits better. */
export const looksIndependent = (residuals: Float64Array): boolean => {
  let sizes = 0
  let squares = 0
  let fourths = 0
  let products = 0
  let previous = 0
  for (let t = 0; t < residuals.length; t++) {
    const size = Math.abs(residuals[t])
    const square = size * size
    sizes += size
    squares += square
    fourths += square * square
    products += size * previous
    previous = size
  }
  const centre = (sizes * sizes) / residuals.length
  const kurtosis = (residuals.length * fourths) / (squares * squares)
  return kurtosis < 11 && products - centre < 0.08 * (squares - centre)
}
