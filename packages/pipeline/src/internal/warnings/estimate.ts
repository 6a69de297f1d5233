/** The warnings that need no standard errors. */
import type { Stationarity } from "@effect-garch/garch-model/Stationarity"
import type { Estimate } from "../../estimate.js"
import type { Warning } from "../../Warning.js"
import { aboutData } from "./data.js"
import { aboutDynamics } from "./dynamics.js"
import { aboutResiduals } from "./residuals.js"

export const estimateWarnings = (estimate: Estimate, stationarity: Stationarity): Array<Warning> => [
  ...aboutData(estimate.first.series, estimate),
  ...aboutDynamics(estimate, stationarity),
  ...aboutResiduals(estimate)
]
