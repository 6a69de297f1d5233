/** How the rival model did in the backtest, and whether the reader should hear of it. */

import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import type { ForecastResult } from "@effect-garch/forecast/ForecastResult"
import { sameDayNames } from "@effect-garch/garch-model/sameDay"
import type { FitConfig } from "@effect-garch/pipeline/FitConfig"
import * as Record from "effect/Record"
import type { ReportConfig } from "./ReportConfig.js"
import type { NoBacktest } from "./recentBacktest.js"

export type Rival = NonNullable<BacktestResult["comparisons"]>[number] & {
  readonly refitEvery: number
  /** How the report's model did in the same periods. */
  readonly ownEvaluation: BacktestResult["evaluation"]
  /** Whether it reads the range of OHLC bars, where the report's model does not. */
  readonly addsRange: boolean
}

/** The forecast of the next period by the model `auto`. */
export type AutoForecast = Pick<ForecastResult, "steps" | "risk">

/** Stricter than the report's other tests, since either of two may pass it. */
const CLEAR = 0.01

/** Whether `auto` had the lower loss for both the volatility and the VaR, and for one of them by far more than chance. */
export const autoClearlyWins = (rival: Pick<Rival, "name" | "dieboldMariano"> | NoBacktest | null): boolean => {
  if (rival === null || "reason" in rival || rival.name !== "auto") return false
  const tests = [rival.dieboldMariano.qlike, rival.dieboldMariano.quantileLoss]
  return tests.every(({ difference }) => difference > 0) && tests.some(({ pValue }) => pValue < CLEAR)
}

/** What to ask of the models with these `fits`, for the figures at the top of the report. */
export const nextPeriodOptions = (config: ReportConfig, level: number, fits: ReadonlyArray<FitConfig>) => {
  const { position, units, coming = {} } = config
  const names = fits.flatMap(sameDayNames)
  return { horizon: 1, level, position, units, coming: Record.filter(coming, (_, name) => names.includes(name)) }
}
