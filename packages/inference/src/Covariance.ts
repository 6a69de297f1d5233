/** Covariances of estimates, in the units of the returns. */
import { sums } from "@effect-garch/estimators/EstimatingEquations"
import type { Qmle, TwoSteps } from "@effect-garch/estimators/Qmle"
import { gaussianBehind } from "@effect-garch/estimators/stepFacts"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import * as Schema from "effect/Schema"
import { Matrix } from "ml-matrix"
import { inverseAlong, toCovariance } from "./internal/matrices.js"
import { oneStepTheory, twoStepTheory } from "./internal/theoryCovariance.js"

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
 * - `sandwich`: from the stacked scores. It does not need the shocks to be independent.
 * - `theory`: Theorems 2 and 4, for independent shocks.
 * - `hessian`, `opg`: the inverse Hessian and the inverse outer product of the scores, valid only if f is the true law.
 */
export type Kind = "sandwich" | "theory" | "hessian" | "opg"

export type { TwoSteps }

const fromScores = (steps: Qmle | TwoSteps, kind: Exclude<Kind, "theory">): Covariance => {
  const { unknowns, directions, outerProduct, jacobian } = sums(steps)
  const outer = new Matrix(outerProduct)
  const bread = inverseAlong(kind === "opg" ? outer : new Matrix(jacobian).neg(), directions, outer)
  const matrix = kind === "sandwich" ? bread.mmul(outer).mmul(bread.transpose()) : bread
  return toCovariance(unknowns, (i, j) => matrix.get(i, j))
}

/** The theorems have no mean. Its covariance is the sandwich's, and it is taken as uncorrelated with the rest. */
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

/** The covariance of a single step. `theory` treats an estimated shape as known. */
export const oneStep = (step: Qmle, kind: Kind = "sandwich"): Covariance =>
  kind === "theory" ? withMean(oneStepTheory(step), step) : fromScores(step, kind)

/** The joint covariance of `mu`, the first step (`first.omega`, …), `eta` and the second step (`omega`, …). */
export const twoStep = (steps: TwoSteps, kind: "sandwich" | "theory" = "sandwich"): Covariance =>
  kind === "theory" ? withMean(twoStepTheory(steps), steps.first) : fromScores(steps, kind)

/** A weighted sum of named estimates. */
export type Combination = Readonly<Record<string, number>>

/** The covariance of linear combinations, which is also the delta method. One that uses an unknown name is null. */
export const transform = (
  { names, matrix }: Covariance,
  combinations: Readonly<Record<string, Combination>>
): Covariance => {
  const rows = Object.values(combinations).map((combination) =>
    Object.keys(combination)
      .filter((name) => combination[name] !== 0)
      .map((name) => ({ index: names.indexOf(name), weight: combination[name] }))
  )
  const usable = rows.map((row) => row.every(({ index }) => index >= 0 && matrix[index][index] !== null))
  const entry = (i: number, j: number): number | null => {
    if (!usable[i] || !usable[j]) return null
    let sum = 0
    for (const left of rows[Math.max(i, j)]) {
      for (const right of rows[Math.min(i, j)])
        sum += left.weight * right.weight * (matrix[left.index][right.index] ?? 0)
    }
    return Number.isFinite(sum) ? (i === j ? Math.max(sum, 0) : sum) : null
  }
  return { names: Object.keys(combinations), matrix: rows.map((_, i) => rows.map((_, j) => entry(i, j))) }
}

/** The rows and columns with these names, in this order. */
export const select = (covariance: Covariance, names: ReadonlyArray<string>): Covariance => {
  const indices = names.map((name) => covariance.names.indexOf(name))
  return { names, matrix: indices.map((i) => indices.map((j) => covariance.matrix[i]?.[j] ?? null)) }
}

/** The standard error of one estimate, or null if it has none. */
export const standardError = ({ names, matrix }: Covariance, name: string): number | null => {
  const index = names.indexOf(name)
  const variance = index < 0 ? null : matrix[index][index]
  return variance === null ? null : Math.sqrt(variance)
}
