/** What inference asks of a fit: its estimating equations, and the moments of its k = ∂ log σₜ/∂θ. */

import * as QuasiLikelihood from "@effect-garch/distributions/QuasiLikelihood"
import { multiply, one } from "@effect-garch/garch-model/Expression"
import type { Model } from "@effect-garch/garch-model/Model"
import type { Parameters } from "@effect-garch/garch-model/Parameters"
import { perModel } from "@effect-garch/garch-model/perModel"
import { scaleDirection } from "@effect-garch/garch-model/VarianceModel"
import { zeros } from "@effect-garch/support/matrices"
import * as Effect from "effect/Effect"
import { view } from "./internal/columns/columns.js"
import type { Formulas } from "./internal/compiler/Formulas.js"
import { formulasFor, programOn, Sweep } from "./internal/compiler/Sweep.js"
import { checkModel, checkStart } from "./internal/estimationStep.js"
import * as Problem from "./internal/problem/Problem.js"
import { solution } from "./internal/problem/Solution.js"
import { addOuterProducts, slopesOf } from "./internal/standardErrors/Equations.js"
import { type FreeParameters, freeParametersOf } from "./internal/standardErrors/freeParameters.js"
import { Stack } from "./internal/standardErrors/Stack.js"
import type { Qmle, TwoSteps } from "./Qmle.js"
import type { Series } from "./Series.js"

export type { Direction, Unknown } from "./internal/standardErrors/freeParameters.js"

type Rows = Array<Array<number>>

const stackOf = (steps: Qmle | TwoSteps): Stack => ("second" in steps ? Stack.twoStep(steps) : Stack.oneStep(steps))

/** In standardised units, with scales by their logarithms. */
export interface Sums extends FreeParameters {
  /** Σ sₜ·sₜᵀ over the stacked scores. */
  readonly outerProduct: Rows
  /** The derivative of each equation's sum in each unknown. */
  readonly jacobian: Rows
}

export const sums = (steps: Qmle | TwoSteps): Sums => {
  const stack = stackOf(steps)
  const outerProduct = zeros(stack.unknowns.length, stack.unknowns.length)
  stack.forEachBlock((scores, { length }) => addOuterProducts(outerProduct, length, scores))
  return { unknowns: stack.unknowns, directions: stack.directions, outerProduct, jacobian: stack.jacobian() }
}

/** Each unknown's score at each observation, in standardised units. A tied one passes its score to those that it follows. */
export const scores = (steps: Qmle | TwoSteps) => {
  const n = ("second" in steps ? steps.first : steps).residuals.length
  const stack = stackOf(steps)
  const values = stack.unknowns.map(() => new Float64Array(n))
  stack.forEachBlock((columns, { offset, length }) => {
    for (let i = 0; i < columns.length; i++) values[i].set(view(columns[i], length), offset)
  })
  const ties = stack.ties()
  for (const { at, from, normal } of ties) {
    const tied = values[at]
    for (const [i, entry] of normal.entries())
      values[from + i] = values[from + i].map((value, t) => value - entry * tied[t])
  }
  const isTied = (index: number): boolean => ties.some(({ at }) => at === index)
  return { unknowns: stack.unknowns.map((unknown, i) => (isTied(i) ? { ...unknown, valid: false } : unknown)), values }
}

const instrumentPlans = [false, true].map((withMean) =>
  perModel((formulas: Formulas) => {
    const { k, kMean, shockSlopes } = slopesOf(formulas)
    const ofMean = withMean
      ? [...kMean, ...shockSlopes.map((slope) => multiply(slope, formulas.inverseVolatility))]
      : []
    const query = { columns: [...k, ...ofMean, one] }
    return { query, program: programOn(formulas, [query]) }
  })
)

/** The mean of (w, 1)·(w, 1)ᵀ, in standardised units. w is k, followed if asked by the mean's k and its ∂e over σ. */
const momentsAt = (problem: Problem.Problem, theta: ReadonlyArray<number>, withMean = false): Rows => {
  const { query, program } = instrumentPlans[Number(withMean)](formulasFor(problem))
  const sweep = new Sweep(problem, program)
  const instruments = query.columns.map((each) => sweep.column(each))
  const moments = zeros(instruments.length, instruments.length)
  sweep.begin(theta, Problem.meanAt(problem, theta))
  while (sweep.next()) {
    sweep.run(query)
    addOuterProducts(moments, sweep.length, instruments)
  }
  return moments.map((row) => row.map((sum) => sum / problem.series.standardized.length))
}

/** Those moments at a step's estimate, with the mean's instruments. */
export const instrumentMoments = (step: Qmle) => {
  const { problem, theta } = step[solution]
  const [varianceSize, meanSize] = [problem.variance.names.length, problem.mean.names.length]
  return { matrix: momentsAt(problem, theta, true), varianceSize, meanSize }
}

/** The first `size` unknowns of a step, by default the variance coefficients, and the directions in which they are free. */
export const stepUnknowns = (
  step: Qmle,
  prefix: string,
  size = step[solution].problem.variance.names.length
): FreeParameters => {
  const { unknowns, directions } = freeParametersOf(step, prefix)
  return {
    unknowns: unknowns.slice(0, size),
    directions: directions
      .map(({ at, entries }) => ({ at, entries: entries.slice(0, size) }))
      .filter(({ entries }) => entries.some((entry) => entry !== 0))
  }
}

/** M = E[k·kᵀ] at a step's estimate, and how θ moves with log σ, in standardised units. */
export const information = (step: Qmle) => {
  const { problem, theta } = step[solution]
  const size = problem.variance.names.length
  return {
    matrix: momentsAt(problem, theta)
      .slice(0, size)
      .map((row) => row.slice(0, size)),
    scaleDirection: scaleDirection(problem.variance, theta.slice(0, size))
  }
}

/** The mean of (k, 1)·(k, 1)ᵀ at any parameters, and the derivatives of its standardised θ in the user's. */
export const momentsOf = Effect.fnUntraced(function* (series: Series, model: Model, parameters: Parameters) {
  yield* checkModel(series, model)
  yield* checkStart(model, parameters)
  const problem = Problem.make(series, model, { likelihood: QuasiLikelihood.gaussian, eta: 1, hold: parameters })
  const { inUnits, join, names } = problem.variance
  return {
    moments: momentsAt(problem, Problem.toTheta(problem, parameters)),
    byUsersUnits: inUnits
      .jacobian(Problem.varianceChange(problem, join(parameters), "standardized"))
      .map((row) => row.slice(0, names.length))
  }
})
