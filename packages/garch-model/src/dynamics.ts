import * as Law from "./Law.js"
import type { Parameters } from "./Parameters.js"
import { powerDynamics, powerOf } from "./powerDynamics.js"
import * as VarianceModel from "./VarianceModel.js"

/** The law of the shocks and regressors to come. Expected variances and simulated paths both follow it. */
export const lawOf = (parameters: Parameters, shocks: Law.Shocks): Law.Law =>
  Law.make(shocks, VarianceModel.ofParameters(parameters).form.regressors, powerOf(parameters))

/** What valid parameters do under such shocks. A caller that has their negative share can pass it. */
export const dynamicsOf = (parameters: Parameters, shocks: Law.Shocks, share?: number): Law.Dynamics => {
  const { equation, form } = VarianceModel.ofParameters(parameters)
  const law =
    equation.needsOnlyNegativeShare && form.regressors === 0 ? Law.twoPoints(shocks, share) : lawOf(parameters, shocks)
  const dynamics = (equation.dynamics ?? powerDynamics)(parameters, law)
  const persistence = equation.longMemory?.persistence(parameters)
  return persistence === undefined ? dynamics : { ...dynamics, persistence, decayRate: 1, longRunVariance: () => null }
}
