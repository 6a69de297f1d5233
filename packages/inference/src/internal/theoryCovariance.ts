/** The covariance `theory`: Theorems 2 and 4, with M at the final estimate. */
import { withColumns } from "@effect-garch/estimators/internal/kernels/columns"
import { solution } from "@effect-garch/estimators/internal/Solution"
import type { Qmle } from "@effect-garch/estimators/Qmle"
import { Matrix } from "ml-matrix"
import type { Covariance, TwoSteps } from "../Covariance.js"
import { efficiency } from "../Efficiency.js"
import { freedomOf, type Unknown } from "./freedom.js"
import { inverseAlong, sumOuterProducts, toCovariance } from "./matrices.js"
import { StepPath } from "./StepPath.js"
import { type Moments, theoremFour } from "./theoremFour.js"

/** Theorem 4's blocks at a step's estimate, along the directions in which it is free. */
const blocksAt = (step: Qmle, moments: Moments) => {
  const { problem, theta } = step[solution]
  const size = problem.variance.names.length
  const information = withColumns(() => {
    const path = new StepPath(problem, theta)
    return sumOuterProducts(path, path.k).div(step.residuals.length)
  })
  const freedom = freedomOf(step, "")
  const directions = freedom.directions
    .map((direction) => ({ at: 0, direction: direction.slice(0, size) }))
    .filter(({ direction }) => direction.some((entry) => entry !== 0))
  const inverse = inverseAlong(information, directions, information)
  const scale = theta.slice(0, size).map((value, i) => (i <= problem.variance.shockTerms.length ? 2 * value : 0))
  // Projecting changes nothing unless a constraint blocks the scale, and then keeps the matrix positive semi-definite.
  const direction = inverse.mmul(information).mmul(Matrix.columnVector(scale)).to1DArray()
  return { unknowns: freedom.unknowns.slice(0, size), ...theoremFour(inverse, direction, moments) }
}

/** A·M⁻¹/n, with A from the step's own residuals. */
export const oneStepTheory = (step: Qmle): Covariance => {
  const { unknowns, knownEta, twoStep } = blocksAt(step, { eta: step.eta, ...efficiency(step, step) })
  // A rescaled step takes its scale from the residuals' mean square, exactly as the two-step estimator does.
  const matrix = step[solution].gaussian ? twoStep : knownEta
  return toCovariance(unknowns, (i, j) => matrix.get(i, j) / step.residuals.length)
}

/** The joint covariance of the first step, η and the second step, with moments from the first step's residuals. */
export const twoStepTheory = ({ first, second, knownEta }: TwoSteps): Covariance => {
  const moments = { eta: second.eta, ...efficiency(first, second) }
  const blocks = blocksAt(second, moments)
  const size = blocks.unknowns.length
  const isGaussianFirst = first[solution].gaussian === undefined
  const unknowns: Array<Unknown> = [
    ...freedomOf(first, "first.")
      .unknowns.slice(0, size)
      .map((unknown, i) => ({ ...unknown, valid: unknown.valid && blocks.unknowns[i].valid && isGaussianFirst })),
    { name: "eta", unit: 1, valid: !knownEta },
    ...blocks.unknowns
  ]
  const joint = Matrix.zeros(2 * size + 1, 2 * size + 1)
    .setSubMatrix(blocks.gaussian, 0, 0)
    .setSubMatrix([[...blocks.pi, blocks.etaVariance]], size, 0)
    .setSubMatrix(knownEta ? blocks.blend(moments.crossMoment, 0) : blocks.xi, size + 1, 0)
    .setSubMatrix(Matrix.columnVector(blocks.pi), size + 1, size)
    .setSubMatrix(knownEta ? blocks.knownEta : blocks.twoStep, size + 1, size + 1)
  return toCovariance(unknowns, (i, j) => joint.get(i, j) / first.residuals.length)
}
