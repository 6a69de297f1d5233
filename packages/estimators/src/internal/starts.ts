/** Where climbs begin. */
import type { Coefficients } from "@effect-garch/garch-model/Coefficients"
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import type { Constraint } from "@effect-garch/garch-model/VarianceModel"
import { meanSquareAbout } from "../meanSquare.js"
import type { Series } from "../Series.js"
import { makeEvaluation } from "./kernels/Kernel.js"
import { newtonStep, slack } from "./newtonStep.js"
import * as Problem from "./Problem.js"

/** A return this many standard deviations from the mean can make a local maximum of its own. */
const outlierSize = 6

/** Whether there is such a return, whose square is also this share of the sum of squares. */
export const hasOutlier = ({ standardized, mean }: Series, share = 0): boolean => {
  const size = Math.max(outlierSize, Math.sqrt(share * standardized.length))
  for (let t = 0; t < standardized.length; t++) if (Math.abs(standardized[t] - mean) > size) return true
  return false
}

export const meanStart = ({ series, mean, heldMean }: Problem.Problem): ReadonlyArray<number> =>
  heldMean ?? mean.names.map((name) => (name === "mu" ? series.mean : 0))

/** θ for coefficients that suit returns of variance 1. */
const toTheta = (problem: Problem.Problem, start: Coefficients<number>): Array<number> => {
  const { series, variance, regressors } = problem
  const mean = meanStart(problem)
  const units = [Math.sqrt(meanSquareAbout(series, MeanModel.split(problem.mean, mean).mu)), ...regressors.map(() => 1)]
  return Problem.assemble(problem, variance.inUnits.at([...variance.join(start), ...units]), mean)
}

export const usual = (problem: Problem.Problem): Array<number> =>
  toTheta(problem, problem.variance.equation.starts(problem.variance.form, { hasOutlier: false })[0])

/** The equation's starts, the usual one first. */
export const all = (problem: Problem.Problem, withOutlier: boolean): Array<Array<number>> =>
  problem.variance.equation
    .starts(problem.variance.form, { hasOutlier: withOutlier })
    .map((start) => toTheta(problem, start))

export const unscanned = (problem: Problem.Problem): Array<Array<number>> => {
  const { unscannedStart } = problem.variance.equation
  return unscannedStart ? [toTheta(problem, unscannedStart)] : []
}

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
