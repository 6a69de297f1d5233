/** What `model: "auto"` decides from the data. */
import { type PenalizedOptions, penalizedQmle } from "@effect-garch/estimators/penalizedQmle"
import { forPeriodsOf } from "@effect-garch/estimators/prior"
import type { Series } from "@effect-garch/estimators/Series"
import type { Model } from "@effect-garch/garch-model/Model"
import type { Checked } from "@effect-garch/garch-model/Observations"
import { rateOfTimes, TRADING_DAYS } from "@effect-garch/time/Calendar"
import type { Times } from "@effect-garch/time/Times"
import { countDays, isIntraday } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import type { FitConfig } from "./FitConfig.js"
import type { FitResult } from "./FitResult.js"
import { FEWEST_DAYS } from "./TimeOfDay.js"

export type Prior = NonNullable<FitResult["prior"]>

/** The configuration, with the defaults that depend on what came with the returns. Other models have none. */
export const withDataDefaults = (config: FitConfig, { regressors, times }: Checked): FitConfig =>
  config.model !== "auto"
    ? config
    : {
        ...config,
        ...(config.varianceRegressor === undefined &&
          regressors?.range !== undefined && { varianceRegressor: ["range"] }),
        ...(config.seasonal === undefined &&
          isIntraday(times) &&
          countDays(times) >= FEWEST_DAYS && { seasonal: "time-of-day" })
      }

/** Whether a fit depends on the times of its returns, and so a job that makes it must be sent them. */
export const needsTimes = ({ model, seasonal }: FitConfig = {}): boolean =>
  model === "auto" || seasonal === "time-of-day"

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
