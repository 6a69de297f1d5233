/** The linear inequalities that θ is held to. */

import { dynamicsOf } from "@effect-garch/garch-model/dynamics"
import type { Shocks } from "@effect-garch/garch-model/Law"
import type { Constraint } from "@effect-garch/garch-model/VarianceModel"
import { dot } from "@effect-garch/support/vectors"
import * as Problem from "./Problem.js"
import { tiesOf } from "./ties.js"

/** Those of the equation, and of the mean and the shapes if they are estimated. None bounds fixed coefficients alone. */
export const fixedConstraints = (problem: Problem.Problem): ReadonlyArray<Constraint> => {
  const { variance, mean, family } = problem
  const ofMean = Problem.fitsMean(problem) ? mean.constraints : []
  if (ofMean.length === 0 && family === undefined && problem.ties === undefined) return variance.constraints
  const padding = variance.names.map(() => 0)
  const ofShapes = family?.shapes.flatMap(({ name, low, high }): Array<Constraint> => {
    const along = (sign: number) => Problem.names(problem).map((each) => (each === name ? sign : 0))
    return [
      { kind: "shape", normal: along(1), bound: low },
      { kind: "shape", normal: along(-1), bound: -high }
    ]
  })
  const fixed = tiesOf(problem).flatMap(({ at, isFixed }) => (isFixed ? [at] : []))
  return [...variance.constraints, ...ofMean.map((each) => ({ ...each, normal: [...padding, ...each.normal] }))]
    .filter(({ normal }) => normal.some((entry, at) => entry !== 0 && !fixed.includes(at)))
    .concat(ofShapes ?? [])
}

/** Persistence at θ under a fit's residuals, or under normal shocks and regressors at their means. */
export const persistenceAt = (problem: Problem.Problem, theta: ReadonlyArray<number>, shocks?: Shocks): number => {
  const ratios = problem.regressors.map(({ unit }) => ({ ratios: [1, 1].fill(unit / problem.series.unit ** 2) }))
  const fallback = ratios.length > 0 ? { residuals: [-1, 1], regressors: ratios } : 0.5
  return dynamicsOf(Problem.toParameters(problem, theta), shocks ?? fallback).persistence
}

const difference = 2 ** -17

/** All of them. A cap on persistence need not be linear, so it is replaced by its tangent at θ. */
export const constraintsAt = (
  problem: Problem.Problem,
  theta: ReadonlyArray<number>,
  shocks?: Shocks
): ReadonlyArray<Constraint> => {
  const cap = problem.model.maxPersistence
  if (cap === null) return fixedConstraints(problem)
  const here = persistenceAt(problem, theta, shocks)
  const slope = (i: number, step: number) =>
    (here - persistenceAt(problem, theta.with(i, theta[i] + step), shocks)) / step
  const normal = problem.variance.names.map((_, i) => {
    const value = [difference, -difference].map((step) => slope(i, step)).find(Number.isFinite) ?? 0
    return Math.abs(value) < 1e-9 ? 0 : value
  })
  return [...fixedConstraints(problem), { kind: "persistence", normal, bound: here - cap + dot(normal, theta) }]
}
