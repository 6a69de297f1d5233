/** What `model: "auto"` decides from the data. */

import { type PenalizedOptions, penalizedQmle } from "@effect-garch/estimators/penalizedQmle"
import { forPeriodsOf } from "@effect-garch/estimators/prior"
import { minimumLengthFor, type Series } from "@effect-garch/estimators/Series"
import { type Model, make as makeModel } from "@effect-garch/garch-model/Model"
import type { Checked } from "@effect-garch/garch-model/Observations"
import { rateOfTimes, TRADING_DAYS } from "@effect-garch/time/Calendar"
import type { Times } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import * as Factors from "./Factors.js"
import type { FitConfig } from "./FitConfig.js"
import type { FitResult } from "./FitResult.js"

export type Prior = NonNullable<FitResult["prior"]>

/** Whether a configuration takes the range wherever the data have it. */
export const takesRange = ({ model, varianceRegressor }: FitConfig): boolean =>
  model === "auto" && varianceRegressor === undefined

/** Whether a fit uses the range, and yet takes new returns without one, since it may have chosen the range itself. */
export const canLackRange = ({ model }: Pick<FitResult, "model">): boolean =>
  model.variance === "auto" && model.regressors?.includes("range") === true

const barsNeeded = ({ p, q }: FitConfig): number =>
  minimumLengthFor(makeModel({ variance: "auto", p, q, regressors: ["range"] }))

/** The configuration, with the defaults that depend on the data, for fits of `n` returns. Other models have none. */
export const withDataDefaults = (
  config: FitConfig,
  { returns, regressors, times }: Checked,
  n = returns.length
): FitConfig =>
  config.model !== "auto"
    ? config
    : {
        ...config,
        ...(takesRange(config) &&
          regressors?.range !== undefined &&
          n >= barsNeeded(config) && { varianceRegressor: ["range"] }),
        ...Factors.calledFor(config, times)
      }

/** Whether a fit depends on the times of its returns, and so a job that makes it must be sent them. */
export const needsTimes = (config: FitConfig = {}): boolean => config.model === "auto" || Factors.of(config).length > 0

/** A smaller mean, in standard deviations, changes no variance by 1%, and its estimate would add more noise than that. */
const materialMean = 0.1
/** How many of its standard errors the mean must be from 0. */
const clearMean = 3

const meanFor = ({ mean, standardized }: Series): Model["mean"] =>
  Math.abs(mean) > Math.max(materialMean, clearMean / Math.sqrt(standardized.length)) ? "constant" : "zero"

/** Calendar days count as one trading day each, as do a few missing days. */
const tradingDaysPerPeriod = (times: Times | null | undefined): number => {
  if (times?.intraday) return 0
  const days = TRADING_DAYS / ((times && rateOfTimes(times)) ?? TRADING_DAYS)
  return days < 2 ? 1 : days
}

interface Options extends Pick<PenalizedOptions, "start"> {
  readonly times: Times | null | undefined
  readonly choosesMean: boolean
}

export const autoStep = (series: Series, model: Model, { times, choosesMean, start }: Options) => {
  const days = tradingDaysPerPeriod(times)
  const chosen = choosesMean ? { ...model, mean: meanFor(series) } : model
  return Effect.map(penalizedQmle(series, chosen, { priors: forPeriodsOf(days), start }), (step) => {
    const prior: Prior = {
      frequency: days === 0 ? "intraday" : days === 1 ? "daily" : "longer",
      regressor: step.leadingRegressor
    }
    return { step, prior }
  })
}
