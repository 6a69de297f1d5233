import { type Average, averageSteps } from "@effect-garch/estimators/averageSteps"
import * as Covariance from "./Covariance.js"
import { efficiency } from "./Efficiency.js"

/** The average of the Gaussian and two-step estimates. Its `logLikelihood` is the second step's, at these parameters. */
export interface Aggregate extends Average {
  /** The weight given to the two-step estimate. */
  readonly weight: number
  /** The best weight w*. It is null for a Gaussian f, and differs from `weight` if it would leave the parameter space. */
  readonly bestWeight: number | null
}

/**
 * Averages the two-step and Gaussian estimates with the optimal weight (the paper's section 4.2). The average is w*·θ̂
 * + (1 − w*)·θ̃, in (ω, α, β). A weight outside 0 to 1 extrapolates, and can break a constraint. Then the nearer of the
 * two estimates is returned.
 */
export const aggregate = (steps: Covariance.TwoSteps): Aggregate => {
  const bestWeight = efficiency(steps.first, steps.second).weight
  const wanted = bestWeight ?? 1
  const average = averageSteps(steps, wanted)
  if (average !== undefined) return { ...average, weight: wanted, bestWeight }
  const weight = wanted < 0.5 ? 0 : 1
  return { ...(averageSteps(steps, weight) ?? steps.second), weight, bestWeight }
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
