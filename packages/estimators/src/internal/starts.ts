/** Where climbs begin. */
import * as MeanModel from "@effect-garch/garch-model/MeanModel"
import type { Constraint } from "@effect-garch/garch-model/VarianceModel"
import { meanSquareAbout } from "../meanSquare.js"
import type { Series } from "../Series.js"
import { makeEvaluation } from "./kernels/Kernel.js"
import type { Maximum } from "./newton.js"
import { newtonStep, slack } from "./newtonStep.js"
import * as Problem from "./Problem.js"
import { type Peak, peaksOf } from "./peaks.js"
import { scan } from "./scan.js"

/** A return this many standard deviations from the mean can make a local maximum of its own. */
const outlierSize = 6

const exceeds = ({ standardized, mean }: Series, size: number): boolean => {
  for (let t = 0; t < standardized.length; t++) if (Math.abs(standardized[t] - mean) > size) return true
  return false
}

const meanStart = ({ series, mean, heldMean }: Problem.Problem): ReadonlyArray<number> =>
  heldMean ?? mean.names.map((name) => (name === "mu" ? series.mean : 0))

const startsOf = (problem: Problem.Problem, hasOutlier: boolean, count?: number): Array<Array<number>> => {
  const { series, variance, regressors } = problem
  const mean = meanStart(problem)
  const units = [Math.sqrt(meanSquareAbout(series, MeanModel.split(problem.mean, mean).mu)), ...regressors.map(() => 1)]
  return variance.equation
    .starts(variance.form, { hasOutlier })
    .slice(0, count)
    .map((start) => Problem.assemble(problem, variance.inUnits.at([...variance.join(start), ...units]), mean))
}

export const usual = (problem: Problem.Problem): Array<number> => startsOf(problem, false, 1)[0]

/** The rest of the multistart. */
export const others = (problem: Problem.Problem): Array<Array<number>> =>
  startsOf(problem, exceeds(problem.series, outlierSize)).slice(1)

/** A start that a scan proposes. */
export interface Candidate extends Omit<Peak, "beta" | "weights"> {
  readonly theta: ReadonlyArray<number>
}

/** An outlier with this share of the sum of squares can give a Gaussian likelihood a maximum that the scan does not see. */
const dominantShare = 0.1

const isScanned = (problem: Problem.Problem): boolean => {
  const { equation, form } = problem.variance
  if (equation.kernel !== "simd" || form.p !== 1 || form.q !== 1 || form.regressors > 0) return false
  if (problem.model.maxPersistence !== null || (Problem.fitsMean(problem) && !MeanModel.isConstant(problem.mean)))
    return false
  return Problem.names(problem).length <= problem.variance.names.length + Number(Problem.fitsMean(problem))
}

/** A start for each maximum of GARCH(1,1) or GJR(1,1), the highest first, if the scan covers the problem. */
export const fromScan = (problem: Problem.Problem): Array<Candidate> | undefined => {
  const { variance, series, likelihood } = problem
  const [mean, asymmetric] = [meanStart(problem), variance.names.length === 4]
  const profile = isScanned(problem) ? scan(problem, mean, asymmetric) : undefined
  if (profile === undefined) return undefined
  const peaks = peaksOf(profile)
  const size = Math.max(outlierSize, Math.sqrt(dominantShare * series.standardized.length))
  if (likelihood.spec.family === "gaussian" && exceeds(series, size)) {
    peaks.push({ weights: asymmetric ? [0.3, 1, 2] : [0.3, 2], beta: 0.05, value: Number.NaN })
  }
  return peaks.map(({ weights, beta, value, bracket }) => ({
    theta: Problem.assemble(problem, [...weights, beta], mean),
    value,
    bracket
  }))
}

/** How far the scan may overstate a peak. */
const scanError = 0.02

/** Whether a maximum is the one that a candidate stands for. */
export const explains = ({ variance }: Problem.Problem, maximum: Maximum, { value, bracket }: Candidate): boolean => {
  const beta = maximum.theta[variance.names.length - 1]
  if (bracket === undefined || !maximum.converged) return false
  return beta >= bracket[0] && beta <= bracket[1] && maximum.value > value - scanError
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
