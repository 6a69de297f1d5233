/** What a step knows of its maximum, beyond its public fields. */

import type { Parameters } from "@effect-garch/garch-model/Parameters"
import * as VarianceModel from "@effect-garch/garch-model/VarianceModel"
import { dot } from "@effect-garch/support/vectors"
import { filter } from "./internal/kernels/filter.js"
import { shapesAt } from "./internal/problem/Problem.js"
import { solution } from "./internal/problem/Solution.js"
import { type Tie, tiesOf } from "./internal/problem/ties.js"
import { isSharp } from "./internal/search/identification.js"
import type { Qmle } from "./Qmle.js"

/** The kinds of constraint that the estimate lies on. */
export const bindingKinds = (step: Qmle): Array<VarianceModel.Constraint["kind"]> =>
  step[solution].active.map(({ kind }) => kind)

/** The rules of those that a warning should name. */
export const bindingRules = (step: Qmle): Array<string> => step[solution].active.flatMap(({ rule }) => rule ?? [])

/** Whether the response to shocks is clear and β is pinned down. Otherwise a few returns can raise a new maximum. */
export const isSharpMaximum = (step: Qmle): boolean => {
  const maximum = step[solution]
  return isSharp(maximum.problem, maximum, maximum.active)
}

/** The coefficients that are fixed, or follow from others. */
export const tiedCoefficients = (step: Qmle): ReadonlyArray<Tie> => tiesOf(step[solution].problem)

/** Whether the recursion under the step's coefficients runs away from the shocks that the step held. */
export const hasUnstableFilter = (step: Qmle): boolean => {
  const { problem, theta } = step[solution]
  return problem.heldShocks !== undefined && filter(problem, theta).isUnstable === true
}

/** The Gaussian step behind a rescaled first step. Any other first step is its own. */
export const gaussianBehind = (first: Qmle): Qmle => first[solution].gaussian ?? first

/** The name and value of each parameter of the likelihood that the step estimated. */
export const estimatedShapes = (step: Qmle): Array<[string, number]> => {
  const { problem, theta } = step[solution]
  if (problem.family === undefined) return []
  const positions = shapesAt(problem, theta)
  return problem.family.shapes.map(({ name, valueAt }, index) => [name, valueAt(positions[index])])
}

/** Whether no shock moves the variance. Then β only shapes the fading of the presample, and means nothing. */
export const hasNoNews = (parameters: Parameters): boolean => {
  const { response, join, terms, weights } = VarianceModel.ofParameters(parameters)
  const theta = join(parameters)
  // Beyond its usual bounds, EGARCH can have an asymmetry with no α.
  return (
    dot(response, theta) === 0 && weights.at(theta).every((weight, i) => terms[i].news < 0 || Math.abs(weight) < 1e-9)
  )
}
