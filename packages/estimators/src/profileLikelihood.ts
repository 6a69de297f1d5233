/** A step's highest log-likelihood with one coefficient held at a value, and all that the step held kept as it was. */
import { entries } from "@effect-garch/garch-model/Coefficients"
import { withFixed } from "@effect-garch/garch-model/restrictions"
import type { Work } from "@effect-garch/support/Work"
import type { Maximum } from "./internal/optimizer/newton.js"
import { slack } from "./internal/optimizer/newtonStep.js"
import { fixedConstraints } from "./internal/problem/constraints.js"
import * as Problem from "./internal/problem/Problem.js"
import { solution } from "./internal/problem/Solution.js"
import { breaksCap, search } from "./internal/search/search.js"
import { freeParametersOf } from "./internal/standardErrors/freeParameters.js"
import type { Qmle } from "./Qmle.js"

export interface ProfilePoint {
  /** The coefficient, in the user's units. */
  readonly value: number
  /** Twice the fall in log-likelihood from the estimate. It is infinite for a value that the model does not allow. */
  readonly deviance: number
  readonly theta: ReadonlyArray<number>
}

export interface Profile {
  readonly estimate: ProfilePoint
  /** The least and the greatest value that an estimate may have, where a constraint bounds this coefficient alone. */
  readonly limits: readonly [number, number]
  /** A change of 1 in the standardised coefficient, in the user's units. */
  readonly unit: number
  /** The maximum that `from` leads to or, with `everywhere`, the highest of a whole search. */
  readonly at: (value: number, from: ProfilePoint, everywhere?: boolean) => Work<ProfilePoint>
  /** The Newton steps that `at` has taken so far. */
  readonly iterations: () => number
  /** The likelihood's other local maxima. */
  readonly otherMaxima: () => Work<Array<ProfilePoint>>
}

/** A smaller breach of a constraint is rounding. */
const rounding = 1e-9

const isAllowed = (problem: Problem.Problem, theta: ReadonlyArray<number>): boolean =>
  fixedConstraints(problem).every((constraint) => slack(constraint, theta) > -rounding) && !breaksCap(problem, theta)

/** The profile of a coefficient that the step estimated, such as `beta1`. */
export const profileLikelihood = (step: Qmle, name: string): Profile => {
  const { problem, theta } = step[solution]
  const at = Problem.names(problem).indexOf(name)
  const top = step.logLikelihood + step.residuals.length * Math.log(step.series.unit)
  const valueAt = (point: ReadonlyArray<number>): number =>
    new Map(entries(Problem.toParameters(problem, point))).get(name) ?? Number.NaN
  const pointOf = (found: Maximum, value = valueAt(found.theta)): ProfilePoint => ({
    value,
    deviance: Number.isFinite(found.value) && isAllowed(problem, found.theta) ? 2 * (top - found.value) : Infinity,
    theta: found.theta
  })
  const unit = valueAt(theta.with(at, theta[at] + 1)) - valueAt(theta)
  const own = fixedConstraints(problem).filter(({ normal }) => normal.every((entry, i) => (entry !== 0) === (i === at)))
  const bounds = (side: number) =>
    own.flatMap(({ normal, bound }) => (side * normal[at] < 0 ? (unit * bound) / normal[at] : []))
  let iterations = 0
  return {
    iterations: () => iterations,
    estimate: { value: valueAt(theta), deviance: 0, theta },
    limits: [Math.max(...bounds(-1)), Math.min(...bounds(1))],
    unit,
    *at(value, from, everywhere = false) {
      const held = { ...problem, ties: withFixed(problem.variance, problem.ties ?? {}, name, value) }
      const found = yield* search(held, { start: from.theta, local: !everywhere, estimateOnly: true })
      iterations += found.iterations
      return pointOf(found, value)
    },
    *otherMaxima() {
      const found = yield* search(problem, { start: theta, estimateOnly: true })
      return [found, ...(found.otherMaxima ?? [])].map((maximum) => pointOf(maximum))
    }
  }
}

/** The negative Hessian of a step's own likelihood, with its unknowns and the directions in which they are free. */
export const curvatureOf = (step: Qmle) => {
  const { theta, hessian } = step[solution]
  const matrix = theta.map((_, i) => theta.map((_, j) => -hessian[i * theta.length + j]))
  return { ...freeParametersOf(step, ""), matrix }
}
