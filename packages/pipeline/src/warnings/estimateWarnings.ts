/** The warnings that need no standard errors. */
import type { Stationarity } from "@effect-garch/garch-model/Stationarity"
import type { Estimate } from "../estimate.js"
import { methodOf } from "../methods/registry.js"
import { stationarityOf } from "../unscaled.js"
import type { Warning } from "../Warning.js"
import { aboutData, aboutRegressors } from "./data.js"
import { aboutDynamics } from "./dynamics.js"
import { aboutMean } from "./mean.js"
import { aboutResiduals } from "./residuals.js"
import { aboutRestrictions } from "./restrictions.js"
import { aboutSameDay } from "./sameDay.js"

export const estimateWarnings = (estimate: Estimate, stationarity?: Stationarity): Array<Warning> => {
  const found = estimate.factorWarnings?.slice() ?? []
  aboutData(estimate.first.series, estimate, found)
  aboutMean(estimate, found)
  if (estimate.regressors) aboutRegressors(estimate, found)
  if (estimate.model.fix || estimate.model.unrestricted) aboutRestrictions(estimate, found)
  if (estimate.sameDayRegressors) aboutSameDay(estimate, found)
  // A penalised fit is stationary and off every boundary, and its prior identifies what the data do not.
  if (!methodOf(estimate).hasPrior)
    aboutDynamics(estimate, stationarity ?? stationarityOf(estimate, estimate.parameters), found)
  aboutResiduals(estimate, found)
  return found
}
