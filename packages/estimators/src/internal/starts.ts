/** Where climbs begin. */
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import type { Constraint } from "@effect-garch/garch-model/VarianceModel"
import { meanSquareAbout } from "../meanSquare.js"
import { makeEvaluation } from "./kernels/Kernel.js"
import { newtonStep, slack } from "./newtonStep.js"
import * as Problem from "./Problem.js"

/** A return this many standard deviations from the mean can make a local maximum of its own. */
const outlierSize = 6

const startsOf = (problem: Problem.Problem, hasOutlier: boolean, count?: number): Array<Array<number>> => {
  const { series, variance, mean, heldMean, regressors } = problem
  const meanStart = heldMean ?? MeanModel.join(mean, { mu: series.mean })
  const units = [Math.sqrt(meanSquareAbout(series, MeanModel.split(mean, meanStart).mu)), ...regressors.map(() => 1)]
  return variance.equation
    .starts(variance.form, { hasOutlier })
    .slice(0, count)
    .map((start) => Problem.assemble(problem, variance.inUnits.at([...variance.join(start), ...units]), meanStart))
}

export const usual = (problem: Problem.Problem): Array<number> => startsOf(problem, false, 1)[0]

/** The rest of the multistart. */
export const others = (problem: Problem.Problem): Array<Array<number>> => {
  const { standardized, mean } = problem.series
  return startsOf(
    problem,
    standardized.some((value) => Math.abs(value - mean) > outlierSize)
  ).slice(1)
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
