/** The defaults that depend on the data, for a method that chooses from them, as that of the model `auto` does. */
import { minimumLengthFor } from "@effect-garch/estimators/minimumLengthFor"
import * as Model from "@effect-garch/garch-model/Model"
import type { Checked } from "@effect-garch/garch-model/Observations"
import * as Factors from "./Factors.js"
import type { FitConfig } from "./FitConfig.js"
import type { FitResult } from "./FitResult.js"
import { methodFor, methodOf } from "./methods/registry.js"

const chooses = (config: FitConfig): boolean => methodFor(config).choosesFromData === true

/** Whether a configuration takes the range wherever the data have it. */
export const takesRange = (config: FitConfig): boolean => chooses(config) && config.varianceRegressor === undefined

/** Whether a fit uses the range, and yet takes new returns without one, since it may have chosen the range itself. */
export const canLackRange = (fit: FitResult): boolean =>
  methodOf(fit).choosesFromData === true && fit.model.regressors?.includes("range") === true

const barsNeeded = ({ model }: FitConfig): number =>
  minimumLengthFor(Model.make({ variance: model, regressors: ["range"] }))

/** The configuration, with the defaults that depend on the data, for fits of `n` returns. Other models have none. */
export const withDataDefaults = (
  config: FitConfig,
  { returns, regressors, times }: Checked,
  n = returns.length
): FitConfig =>
  !chooses(config)
    ? config
    : {
        ...config,
        ...(takesRange(config) &&
          regressors?.range !== undefined &&
          n >= barsNeeded(config) && { varianceRegressor: ["range"] }),
        ...Factors.calledFor(config, times)
      }

/** Whether a fit depends on the times of its returns, and so a job that makes it must be sent them. */
export const needsTimes = (config: FitConfig = {}): boolean =>
  chooses(config) || config.holidays !== undefined || Factors.of(config).length > 0
