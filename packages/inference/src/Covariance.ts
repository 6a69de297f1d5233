/** Covariances of estimates, in the units of the returns. */

import { sums } from "@effect-garch/estimators/EstimatingEquations"
import type { Qmle, TwoSteps } from "@effect-garch/estimators/Qmle"
import { gaussianBehind } from "@effect-garch/estimators/stepFacts"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import { isClosedUnderScale } from "@effect-garch/garch-model/restrictions"
import { timesTransposed } from "@effect-garch/support/matrices"
import * as Schema from "effect/Schema"
import { covarianceOf, termsOf } from "./internal/combinations.js"
import { isAsymmetric } from "./internal/influence.js"
import { inverseAlong, toCovariance } from "./internal/matrices.js"
import { leastVariances } from "./internal/rareSlopes.js"
import { oneStepTheory, twoStepTheory } from "./internal/theoryCovariance.js"
import { oneStepWithMean, twoStepWithMean } from "./internal/theoryWithMean.js"

/**
 * A covariance matrix with a name for each row: `mu`, `omega`, `alpha1`, `gamma1`, `beta1` and so on. The row and
 * column of a parameter that has no valid standard error, such as one on a boundary, are null.
 */
export const Covariance = Schema.Struct({
  names: Schema.Array(Schema.String),
  matrix: Schema.Array(Schema.Array(Schema.NullOr(Schema.Finite)))
})
export type Covariance = typeof Covariance.Type

/**
 * How a covariance is estimated.
 *
 * - `sandwich`: from the stacked scores. It does not need the shocks to be independent.
 * - `theory`: Theorems 2 and 4, for independent shocks. Under a skewed likelihood it adds the mean's noise. They do
 *   not cover a mean that uses the variance, which gets the sandwich.
 * - `hessian`, `opg`: the inverse Hessian and the inverse outer product of the scores, valid only if f is the true law.
 *
 * A targeted variance always takes the sandwich, and so do two steps of any model that is not closed under scale.
 */
export type Kind = "sandwich" | "theory" | "hessian" | "opg"

export type { TwoSteps }

const fromScores = (steps: Qmle | TwoSteps, kind: Exclude<Kind, "theory">): Covariance => {
  const { unknowns, directions, outerProduct, jacobian } = sums(steps)
  const inverse = inverseAlong(kind === "opg" ? outerProduct : jacobian, directions, outerProduct)
  const matrix = kind === "sandwich" ? timesTransposed(timesTransposed(inverse, outerProduct), inverse) : inverse
  const first = "second" in steps ? steps.first : steps
  if (kind === "sandwich" && MeanModel.of(first.model).regressors.length > 0) {
    const floors = leastVariances(gaussianBehind(first))
    for (const [i, { name }] of unknowns.entries()) matrix[i][i] = Math.max(matrix[i][i], floors.get(name) ?? -Infinity)
  }
  const sign = kind === "hessian" ? -1 : 1
  return toCovariance(unknowns, (i, j) => sign * matrix[i][j])
}

/** The theorems have no mean. Under a symmetric likelihood it is taken as uncorrelated with the rest, with the sandwich's covariance. */
const withMean = (covariance: Covariance, step: Qmle): Covariance => {
  const { names } = MeanModel.of(step.model)
  if (names.length === 0) return covariance
  const mean = select(fromScores(gaussianBehind(step), "sandwich"), names)
  const apart = (own: Covariance, i: number, other: Covariance) =>
    other.matrix.map((row, j) => (own.matrix[i][i] === null || row[j] === null ? null : 0))
  return {
    names: [...covariance.names, ...names],
    matrix: [
      ...covariance.matrix.map((row, i) => [...row, ...apart(covariance, i, mean)]),
      ...mean.matrix.map((row, i) => [...apart(mean, i, covariance), ...row])
    ]
  }
}

/** Gives the mean the sandwich's variances, as `withMean` does, and keeps its correlations with the rest. */
const withRobustMean = (covariance: Covariance, step: Qmle): Covariance => {
  const sandwich = select(fromScores(gaussianBehind(step), "sandwich"), MeanModel.of(step.model).names)
  const factor = (name: string): number =>
    sandwich.names.includes(name)
      ? (standardError(sandwich, name) ?? Number.NaN) / (standardError(covariance, name) ?? Number.NaN)
      : 1
  return transform(covariance, Object.fromEntries(covariance.names.map((name) => [name, { [name]: factor(name) }])))
}

const hasPremium = ({ model }: Qmle): boolean => MeanModel.of(model).usesVariance

const feelsMean = ({ model, likelihood }: Qmle): boolean =>
  MeanModel.of(model).names.length > 0 && isAsymmetric(likelihood)

/** The covariance of a single step. `theory` treats an estimated shape as known. */
export const oneStep = (step: Qmle, kind: Kind = "sandwich"): Covariance => {
  if (step.model.targetVariance) return fromScores(step, "sandwich")
  if (kind !== "theory") return fromScores(step, kind)
  if (hasPremium(step)) return fromScores(step, "sandwich")
  if (!feelsMean(step)) return withMean(oneStepTheory(step), step)
  if (gaussianBehind(step) === step) return withRobustMean(oneStepWithMean(step), step)
  // A rescaled step takes its scale from the residuals' mean square, exactly as the two-step estimator does.
  const joint = twoStep({ first: step, second: step }, kind)
  return select(
    joint,
    joint.names.filter((name) => name !== "eta" && !name.startsWith("first."))
  )
}

/** The joint covariance of `mu`, the first step (`first.omega`, …), `eta` and the second step (`omega`, …). */
export const twoStep = (steps: TwoSteps, kind: "sandwich" | "theory" = "sandwich"): Covariance => {
  if (kind !== "theory" || hasPremium(steps.second) || !isClosedUnderScale(steps.second.model))
    return fromScores(steps, "sandwich")
  return feelsMean(steps.second)
    ? withRobustMean(twoStepWithMean(steps), steps.first)
    : withMean(twoStepTheory(steps), steps.first)
}

/** A weighted sum of named estimates. */
export type Combination = Readonly<Record<string, number>>

/** The covariance of linear combinations, which is also the delta method. One that uses an unknown name is null. */
export const transform = (covariance: Covariance, combinations: Readonly<Record<string, Combination>>): Covariance => {
  const sums = Object.values(combinations).map((each) => termsOf(covariance, Object.keys(each), Object.values(each)))
  const entry = (i: number, j: number) => covarianceOf(covariance.matrix, sums[Math.max(i, j)], sums[Math.min(i, j)])
  return { names: Object.keys(combinations), matrix: sums.map((_, i) => sums.map((_, j) => entry(i, j))) }
}

/** The rows and columns with these names, in this order. */
export const select = (covariance: Covariance, names: ReadonlyArray<string>): Covariance => {
  const indices: Array<number> = []
  for (let i = 0; i < names.length; i++) indices.push(covariance.names.indexOf(names[i]))
  const matrix: Array<Array<number | null>> = []
  for (let i = 0; i < names.length; i++) {
    const row: Array<number | null> = []
    for (let j = 0; j < names.length; j++) row.push(covariance.matrix[indices[i]]?.[indices[j]] ?? null)
    matrix.push(row)
  }
  return { names, matrix }
}

/** The standard error of one estimate, or null if it has none. */
export const standardError = ({ names, matrix }: Covariance, name: string): number | null => {
  const index = names.indexOf(name)
  const variance = index < 0 ? null : matrix[index][index]
  return variance === null ? null : Math.sqrt(variance)
}
