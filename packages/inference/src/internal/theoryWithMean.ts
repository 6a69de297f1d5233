/**
 * The covariance `theory` under an asymmetric likelihood, whose score for the scale moves when the shocks shift. The
 * mean's noise then reaches every estimate, which Theorem 4 leaves out.
 *
 * Each estimate's error is the sample mean of instruments w = (k, ∂ log σ/∂mean, ∂e/∂mean over σ) times functions of the
 * shock. As in the theorem, shocks are independent of the past, so the covariance of those products is E[φφᵀ] ⊗ E[wwᵀ].
 */

import { gaussian } from "@effect-garch/distributions/QuasiLikelihood"
import { instrumentMoments, stepUnknowns } from "@effect-garch/estimators/EstimatingEquations"
import type { Qmle, TwoSteps } from "@effect-garch/estimators/Qmle"
import { gaussianBehind } from "@effect-garch/estimators/stepFacts"
import { dot } from "@effect-garch/support/vectors"
import { Matrix } from "ml-matrix"
import { type Influence, influencesOf } from "./influence.js"
import { inverseAlong, toCovariance } from "./matrices.js"

/** Instruments and errors are matrices: rows of weights on w, and on the products of each function with w. */
const algebraAt = (step: Qmle, functions: ReadonlyArray<Influence>) => {
  const { matrix, varianceSize: p, meanSize: m } = instrumentMoments(step)
  const moments = new Matrix(matrix)
  const identity = Matrix.eye(moments.rows)
  const rows = (from: number, count: number) => identity.subMatrix(from, from + count - 1, 0, moments.rows - 1)
  const n = step.residuals.length
  const ofShocks = new Matrix(functions.map((left) => functions.map((right) => dot(left.values, right.values) / n)))
  const outer = ofShocks.kroneckerProduct(moments).div(n)
  return {
    k: rows(0, p),
    kWithMean: rows(0, p + m),
    shiftWithMean: Matrix.zeros(p + m, moments.rows).setSubMatrix(rows(p + m, m), p, 0),
    one: rows(p + 2 * m, 1),
    expect: (left: Matrix, right: Matrix) => left.mmul(moments).mmul(right.transpose()),
    times: (instruments: Matrix, fn: Influence) =>
      new Matrix([functions.map((each) => Number(each === fn))]).kroneckerProduct(instruments),
    covarianceOf: (errors: ReadonlyArray<Matrix>) => {
      const all = new Matrix(errors.flatMap((error) => error.to2DArray()))
      const covariance = all.mmul(outer).mmul(all.transpose())
      return (i: number, j: number) => covariance.get(i, j)
    }
  }
}

type Algebra = ReturnType<typeof algebraAt>

const solveFor = (step: Qmle, information: Matrix, scores: Matrix): Matrix => {
  const rows = information.to2DArray()
  return new Matrix(inverseAlong(rows, stepUnknowns(step, "", rows.length).directions, rows)).mmul(scores)
}

/** The error of a step that estimates the variance and the mean together. */
const jointError = (step: Qmle, algebra: Algebra, { scale, location }: ReturnType<typeof influencesOf>): Matrix => {
  const { kWithMean: k, shiftWithMean: d, expect, times } = algebra
  const coupling = expect(k, d).add(expect(d, k)).mul(scale.slope)
  const information = expect(k, k).sub(coupling).sub(expect(d, d).mul(location.slope))
  return solveFor(step, information, times(k, scale).add(times(d, location)))
}

export const oneStepWithMean = (step: Qmle) => {
  const own = influencesOf(step.residuals, step.likelihood, step.eta)
  const algebra = algebraAt(step, [own.scale, own.location])
  const error = jointError(step, algebra, own)
  return toCovariance(stepUnknowns(step, "", error.rows).unknowns, algebra.covarianceOf([error]))
}

/** A rescaled first step gives η the same error as the Gaussian step behind it, but its own coefficients another. */
export const twoStepWithMean = ({ first, second, knownEta }: TwoSteps) => {
  const base = gaussianBehind(first)
  const normal = influencesOf(first.residuals, gaussian, 1)
  const { scale: b } = influencesOf(first.residuals, second.likelihood, second.eta)
  const algebra = algebraAt(second, [normal.scale, normal.location, b])
  const { k, kWithMean, shiftWithMean, one, expect, times } = algebra
  const firstError = jointError(base, algebra, normal)
  const meanError = firstError.clone().setSubMatrix(Matrix.zeros(k.rows, firstError.columns), 0, 0)
  // An error in a coefficient lowers b by its k, and raises b by the slope times its shift.
  const response = Matrix.mul(shiftWithMean, b.slope).sub(kWithMean)
  const etaError = times(one, b)
    .add(expect(one, response).mmul(firstError))
    .mul(knownEta ? 0 : 1)
  const scores = times(k, b).add(expect(k, response).mmul(meanError)).sub(expect(k, one).mmul(etaError))
  const unknowns = [
    ...stepUnknowns(base, "first.", firstError.rows).unknowns.map((unknown, i) => ({
      ...unknown,
      valid: unknown.valid && (base === first || i >= k.rows)
    })),
    { name: "eta", inUsersUnits: [{ distance: 0, slope: second.eta }], valid: !knownEta },
    ...stepUnknowns(second, "", k.rows).unknowns
  ]
  return toCovariance(unknowns, algebra.covarianceOf([firstError, etaError, solveFor(second, expect(k, k), scores)]))
}
