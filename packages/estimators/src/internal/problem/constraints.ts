/** The linear inequalities that θ is held to. */

import { dynamicsOf } from "@effect-garch/garch-model/dynamics"
import type { Shocks } from "@effect-garch/garch-model/Law"
import { type Constraint, isSafeguard } from "@effect-garch/garch-model/VarianceModel"
import { factorLimits } from "@effect-garch/garch-model/varianceFactor"
import { extremeRows } from "@effect-garch/garch-model/varianceShift"
import { dot } from "@effect-garch/support/vectors"
import * as Problem from "./Problem.js"
import { tiesOf } from "./ties.js"

/** The limits of a factor, and for a shift, the equation's bound on ω at each row of the data. */
export const columnConstraints = ({ variance, columns }: Problem.Problem): Array<Constraint> => {
  const { factors = 0, shifts = 0 } = variance.form
  const values = columns.map(({ standardized }) => standardized)
  const ofFactor = factorLimits(values.slice(0, factors)).flatMap(([low, high], index): Array<Constraint> => {
    const along = (sign: number) => variance.names.map((name) => (name === `factor${index + 1}` ? sign : 0))
    return [
      { kind: "factor", normal: along(1), bound: low },
      { kind: "factor", normal: along(-1), bound: -high }
    ]
  })
  const bound = variance.constraints.find(({ kind }) => kind === "intercept")?.bound
  if (shifts === 0 || bound === undefined) return ofFactor
  const ofShift = extremeRows(values.slice(factors)).map(
    (shift): Constraint => ({ kind: "shift", normal: variance.join({ omega: 1, shift }), bound })
  )
  return [...ofFactor, ...ofShift]
}

/** Those of the equation, and of the mean and the shapes if they are estimated. None bounds fixed coefficients alone. */
export const fixedConstraints = (problem: Problem.Problem): ReadonlyArray<Constraint> => {
  const { variance, mean, family } = problem
  const ofMean = Problem.fitsMean(problem) ? mean.constraints : []
  const own = problem.model.unrestricted
    ? variance.constraints.filter((each) => !isSafeguard(each))
    : variance.constraints
  const ofVariance = problem.columns.length > 0 ? own.concat(columnConstraints(problem)) : own
  if (ofMean.length === 0 && family === undefined && problem.ties === undefined) return ofVariance
  const padding = variance.names.map(() => 0)
  const ofShapes = family?.shapes.flatMap(({ name, low, high }): Array<Constraint> => {
    const along = (sign: number) => Problem.names(problem).map((each) => (each === name ? sign : 0))
    return [
      { kind: "shape", normal: along(1), bound: low },
      { kind: "shape", normal: along(-1), bound: -high }
    ]
  })
  const fixed = tiesOf(problem).flatMap(({ at, isFixed }) => (isFixed ? [at] : []))
  return [...ofVariance, ...ofMean.map((each) => ({ ...each, normal: [...padding, ...each.normal] }))]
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
