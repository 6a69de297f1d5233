import { filter } from "@effect-garch/estimators/internal/filter"
import { makeEvaluation } from "@effect-garch/estimators/internal/kernels/Kernel"
import { kernelFor } from "@effect-garch/estimators/internal/kernels/select"
import { slack } from "@effect-garch/estimators/internal/newtonStep"
import * as Problem from "@effect-garch/estimators/internal/Problem"
import { solution } from "@effect-garch/estimators/internal/Solution"
import type { Qmle } from "@effect-garch/estimators/Qmle"
import * as Stationarity from "@effect-garch/garch-model/Stationarity"
import * as Covariance from "./Covariance.js"
import { efficiency } from "./Efficiency.js"

/** The average of the Gaussian and two-step estimates. Its `logLikelihood` is the second step's, at these parameters. */
export interface Aggregate
  extends Pick<Qmle, "parameters" | "logLikelihood" | "volatilities" | "residuals" | "presample" | "state"> {
  /** The weight given to the two-step estimate. */
  readonly weight: number
  /** The best weight w*. It is null for a Gaussian f, and differs from `weight` if it would leave the parameter space. */
  readonly bestWeight: number | null
}

/** An average of two feasible points is feasible, but for a cap on GJR's persistence, which depends on its own residuals. */
const isFeasible = (problem: Problem.Problem, point: ReadonlyArray<number>, extrapolates: boolean): boolean => {
  const fixed = Problem.constraints(problem, 0.5).filter(({ kind }) => kind !== "persistence")
  if (extrapolates && fixed.some((constraint) => slack(constraint, point) < 0)) return false
  const cap = problem.model.maxPersistence
  if (cap === null) return true
  const share = Stationarity.negativeShare(filter(problem, point).residuals)
  return Stationarity.of(Problem.toParameters(problem, point), share).persistence <= cap + 1e-10
}

/**
 * Section 4.2: w*·θ̂ + (1 − w*)·θ̃, in (ω, α, β). A weight outside 0 to 1 extrapolates, and can break a constraint.
 * Then the nearer of the two estimates is returned.
 */
export const aggregate = ({ first, second }: Covariance.TwoSteps): Aggregate => {
  const { problem, theta } = second[solution]
  const blend = (weight: number): Array<number> =>
    theta.map((value, i) => weight * value + (1 - weight) * first[solution].theta[i])
  const bestWeight = efficiency(first, second).weight
  const wanted = bestWeight ?? 1
  const nearest = Math.min(Math.max(wanted, 0), 1)
  const weight = isFeasible(problem, blend(wanted), wanted !== nearest) ? wanted : Math.round(nearest)
  const point = blend(weight)
  const evaluation = makeEvaluation(point.length)
  kernelFor(problem)(point, evaluation)
  return {
    parameters: Problem.toParameters(problem, point),
    logLikelihood: evaluation.value - second.residuals.length * Math.log(second.series.unit),
    ...filter(problem, point),
    weight,
    bestWeight
  }
}

/** `Covariance.twoStep`'s joint covariance, with the aggregated estimate in place of the second step's. */
export const aggregateCovariance = (joint: Covariance.Covariance, weight: number): Covariance.Covariance =>
  Covariance.transform(
    joint,
    Object.fromEntries(
      joint.names.map((name) => {
        const isSecond = name !== "eta" && joint.names.includes(`first.${name}`)
        return [name, isSecond ? { [name]: weight, [`first.${name}`]: 1 - weight } : { [name]: 1 }]
      })
    )
  )
