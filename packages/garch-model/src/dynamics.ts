import { powerDynamics } from "./internal/powerDynamics.js"
import * as Law from "./Law.js"
import type { Parameters } from "./Parameters.js"
import * as VarianceModel from "./VarianceModel.js"

/** What valid parameters do under such shocks. */
export const dynamicsOf = (parameters: Parameters, shocks: Law.Shocks): Law.Dynamics => {
  const { equation, form } = VarianceModel.ofParameters(parameters)
  const law =
    equation.needsOnlyNegativeShare && form.regressors === 0
      ? Law.twoPoints(shocks)
      : Law.standardize(shocks, form.regressors)
  return (equation.dynamics ?? powerDynamics)(parameters, law)
}
