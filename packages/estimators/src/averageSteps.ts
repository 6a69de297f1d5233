import { filter } from "./internal/kernels/filter.js"
import { kernelFor } from "./internal/kernels/kernelFor.js"
import { makeEvaluation } from "./internal/optimizer/Kernel.js"
import { slack } from "./internal/optimizer/newtonStep.js"
import { fixedConstraints, persistenceAt } from "./internal/problem/constraints.js"
import { solution } from "./internal/problem/Solution.js"
import type { Qmle, TwoSteps } from "./Qmle.js"

/** Its `logLikelihood` is the second step's, at these parameters. */
export type Average = Pick<
  Qmle,
  "parameters" | "logLikelihood" | "volatilities" | "residuals" | "regressors" | "presample" | "state"
>

/**
 * weight·(second step) + (1 − weight)·(first step), or undefined if that breaks a constraint. A weight from 0 to 1 can
 * break only a cap on persistence, which depends on the average's own residuals.
 */
export const averageSteps = ({ first, second }: TwoSteps, weight: number): Average | undefined => {
  const { problem, theta } = second[solution]
  const point = theta.map((value, i) => weight * value + (1 - weight) * first[solution].theta[i])
  const extrapolates = weight < 0 || weight > 1
  if (extrapolates && fixedConstraints(problem).some((constraint) => slack(constraint, point) < 0)) return undefined
  const filtered = filter(problem, point)
  const cap = weight === 0 || weight === 1 ? null : problem.model.maxPersistence
  if (cap !== null && persistenceAt(problem, point, filtered) > cap + 1e-10) return undefined
  const evaluation = makeEvaluation(point.length)
  kernelFor(problem)(point, evaluation)
  const logLikelihood = evaluation.value - second.residuals.length * Math.log(second.series.unit)
  return Number.isFinite(logLikelihood) ? { logLikelihood, ...filtered } : undefined
}
