/** The starts that an equation offers, for one sample. */

import { perModel } from "@effect-garch/garch-model/perModel"
import type { Constraint, VarianceModel } from "@effect-garch/garch-model/VarianceModel"
import { meanSquareAbout } from "../../meanSquare.js"
import type { Series } from "../../Series.js"
import { makeEvaluation } from "../optimizer/Kernel.js"
import { newtonStep, slack } from "../optimizer/newtonStep.js"
import * as Problem from "../problem/Problem.js"
import { leastSquares } from "../problem/regressors.js"

/** A return this many standard deviations from the mean can make a local maximum of its own. */
const outlierSize = 6

/** Whether there is such a return, whose square is also this share of the sum of squares. */
export const hasOutlier = ({ standardized, mean }: Series, share = 0): boolean => {
  const size = Math.max(outlierSize, Math.sqrt(share * standardized.length))
  for (let t = 0; t < standardized.length; t++) if (Math.abs(standardized[t] - mean) > size) return true
  return false
}

export const meanStart = (problem: Problem.Problem): ReadonlyArray<number> =>
  problem.heldMean ??
  (problem.meanRegressors.length > 0 ? leastSquares(problem).start : problem.mean.start(problem.series.mean))

/** Roughly the mean square of the shocks at that start. A premium shares the level of the mean with μ. */
const startingVariance = (problem: Problem.Problem, mean: ReadonlyArray<number>): number => {
  if (problem.meanRegressors.length > 0) return leastSquares(problem).meanSquare
  return problem.mean.usesVariance ? 1 : meanSquareAbout(problem.series, problem.mean.split(mean).mu)
}

/** An equation's starts, which suit returns of variance 1. */
const startsOf = perModel(({ equation, form, join }: VarianceModel) => ({
  plain: equation.starts(form, { hasOutlier: false }).map(join),
  withOutlier: equation.starts(form, { hasOutlier: true }).map(join),
  unscanned: equation.unscannedStart ? [join(equation.unscannedStart)] : []
}))

const toThetas = (problem: Problem.Problem, starts: ReadonlyArray<ReadonlyArray<number>>): Array<Array<number>> => {
  const { variance, regressors, columns } = problem
  const mean = meanStart(problem)
  const units = [Math.sqrt(startingVariance(problem, mean)), ...[...regressors, ...columns].map(() => 1)]
  return starts.map((start) => Problem.assemble(problem, variance.inUnits.at(start.concat(units)), mean))
}

export const usual = (problem: Problem.Problem): Array<number> =>
  toThetas(problem, startsOf(problem.variance).plain.slice(0, 1))[0]

/** The equation's starts, the usual one first. */
export const all = (problem: Problem.Problem, withOutlier: boolean): Array<Array<number>> =>
  toThetas(problem, startsOf(problem.variance)[withOutlier ? "withOutlier" : "plain"])

export const unscanned = (problem: Problem.Problem): Array<Array<number>> =>
  toThetas(problem, startsOf(problem.variance).unscanned)

/** The nearest point inside the constraints, with each entry's change measured against its size. */
export const makeFeasible = (
  start: ReadonlyArray<number>,
  constraints: ReadonlyArray<Constraint>
): ReadonlyArray<number> => {
  if (constraints.every((constraint) => slack(constraint, start) >= 0)) return start
  const distance = makeEvaluation(start.length)
  for (let i = 0; i < start.length; i++) distance.hessian[i * start.length + i] = -1 / (Math.abs(start[i]) + 1e-3)
  return newtonStep(start, distance, constraints)?.target ?? start
}
