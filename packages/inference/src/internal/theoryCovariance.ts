/** The covariance `theory`: Theorems 2 and 4, with M at the final estimate. */
import { information, stepUnknowns, type Unknown } from "@effect-garch/estimators/EstimatingEquations"
import type { Qmle, TwoSteps } from "@effect-garch/estimators/Qmle"
import { gaussianBehind } from "@effect-garch/estimators/stepFacts"
import { Matrix } from "ml-matrix"
import { efficiency } from "../Efficiency.js"
import type { Moments } from "./Moments.js"
import { inverseAlong, toCovariance } from "./matrices.js"
import { theoremFour } from "./theoremFour.js"

/** Theorem 4's blocks at a step's estimate, along the directions in which it is free. */
const blocksAt = (step: Qmle, moments: Moments) => {
  const { matrix, scaleDirection } = information(step)
  const { unknowns, directions } = stepUnknowns(step, "")
  const inverse = new Matrix(inverseAlong(matrix, directions, matrix))
  // Projecting changes nothing unless a constraint blocks the scale, and then keeps the matrix positive semi-definite.
  const direction = inverse.mmul(new Matrix(matrix)).mmul(Matrix.columnVector(scaleDirection)).to1DArray()
  return { unknowns, ...theoremFour(inverse, direction, moments) }
}

/** A·M⁻¹/n, with A from the step's own residuals. */
export const oneStepTheory = (step: Qmle) => {
  const { unknowns, knownEta, twoStep } = blocksAt(step, { eta: step.eta, ...efficiency(step, step) })
  // A rescaled step takes its scale from the residuals' mean square, exactly as the two-step estimator does.
  const matrix = gaussianBehind(step) !== step ? twoStep : knownEta
  return toCovariance(unknowns, (i, j) => matrix.get(i, j) / step.residuals.length)
}

/** The joint covariance of the first step, η and the second step, with moments from the first step's residuals. */
export const twoStepTheory = ({ first, second, knownEta }: TwoSteps) => {
  const moments = { eta: second.eta, ...efficiency(first, second) }
  const blocks = blocksAt(second, moments)
  const size = blocks.unknowns.length
  const isGaussianFirst = gaussianBehind(first) === first
  const unknowns: Array<Unknown> = [
    ...stepUnknowns(first, "first.").unknowns.map((unknown, i) => ({
      ...unknown,
      valid: unknown.valid && blocks.unknowns[i].valid && isGaussianFirst
    })),
    { name: "eta", inUsersUnits: [{ distance: 0, slope: 1 }], valid: !knownEta },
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
