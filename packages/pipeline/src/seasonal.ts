/** Whether a fit has a time-of-day factor, and the warnings when it has none. */

import type { Sample } from "@effect-garch/garch-model/Observations"
import { findRegressorFault, pickRegressors } from "@effect-garch/garch-model/regressors"
import { chiSquareTest } from "@effect-garch/inference/TestResult"
import { mention } from "@effect-garch/support/mention"
import { learn } from "@effect-garch/time/Sessions"
import type { Times } from "@effect-garch/time/Times"
import { countDays, isIntraday, toDate } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import { InvalidConfig } from "./FitConfig.js"
import type { FitResult } from "./FitResult.js"
import { round } from "./internal/warnings/wording.js"
import type { Settings } from "./Settings.js"
import * as TimeOfDay from "./TimeOfDay.js"
import type { Warning } from "./Warning.js"

/** A sample that may have its times. */
export type Timed = Sample & { readonly times?: Times | null | undefined }

/** The times to take a factor from, or undefined for no factor. */
export const timesForFactor = (
  { seasonal = "none" }: Settings,
  times: Times | null | undefined
): Effect.Effect<Times | undefined, InvalidConfig> => {
  if (seasonal === "none") return Effect.succeed(undefined)
  const found = times ? "these come once a day or less often" : "these have no dates"
  return isIntraday(times)
    ? Effect.succeed(times)
    : new InvalidConfig({ option: "seasonal", reason: `needs several returns a day with their times, but ${found}` })
}

/** The sample that the variance equation is fitted to, and the factor that was taken out of it, if any. */
export const adjust = (
  sample: Timed,
  settings: Settings
): Effect.Effect<Sample & { readonly timeOfDay?: TimeOfDay.TimeOfDay; readonly tooFewDays?: number }, InvalidConfig> =>
  Effect.map(timesForFactor(settings, sample.times), (times) => {
    const { returns } = sample
    const names = settings.model.regressors ?? []
    // The estimator names a regressor's fault, and needs it as it was given.
    if (times === undefined || findRegressorFault(names, sample.regressors, returns.length)) return sample
    const days = countDays(times)
    if (days < TimeOfDay.FEWEST_DAYS) return { ...sample, tooFewDays: days }
    const regressors = pickRegressors(names, sample.regressors)
    const lastTime = toDate(times.milliseconds[returns.length - 1], true)
    const timeOfDay = { ...TimeOfDay.estimate(returns, times, regressors?.range), lastTime }
    return { ...TimeOfDay.divide({ returns, regressors }, timeOfDay.factors), timeOfDay }
  })

/** What was fitted to the adjusted sample, as it stands for the returns themselves. */
export const withFactor = <Fitted extends Pick<FitResult, "model" | "volatilities" | "logLikelihood">>(
  fitted: Fitted,
  timeOfDay: TimeOfDay.TimeOfDay
): Fitted => ({
  ...fitted,
  model: { ...fitted.model, seasonal: "time-of-day" },
  volatilities: fitted.volatilities.map((volatility, t) => volatility * timeOfDay.factors[t]),
  logLikelihood: fitted.logLikelihood - TimeOfDay.logJacobian(timeOfDay),
  timeOfDay
})

export const tooFewDays = (days: number): Warning => ({
  _tag: "TimeOfDaySkipped",
  message: `The returns cover ${days} day${days === 1 ? "" : "s"}, and a time-of-day factor needs ${TimeOfDay.FEWEST_DAYS}, so none was used. Fit a longer sample or window.`,
  count: days
})

/** A pattern is plain if chance would hardly give it, and the busiest hour's moves are this many times the average. */
const PLAIN = { pValue: 1e-5, size: 1.25 }
/** Bars that follow a break are grouped as one more hour. */
const AFTER_BREAK = 24

const hourText = (hour: number): string => `${String(hour).padStart(2, "0")}:00`

/** Where volatility plainly follows the clock: the warning, and whether the return at an index is among those it names. */
export const findClockPattern = (returns: Float64Array, times: Times | null) => {
  if (!isIntraday(times) || countDays(times) < TimeOfDay.FEWEST_DAYS) return undefined
  const breaks = TimeOfDay.findBreaks(times.milliseconds, learn(times).bar)
  const groups = Float64Array.from(times.milliseconds, (moment, t) =>
    breaks[t] ? AFTER_BREAK : TimeOfDay.hourOf(moment)
  )
  const { means, ratio } = TimeOfDay.credibleMeans(TimeOfDay.relativeSizes(returns, times), groups)
  const peak = Math.max(...means.values())
  if (!(peak >= PLAIN.size)) return undefined
  if (chiSquareTest(Math.min(ratio * (means.size - 1), 1e6), means.size - 1).pValue > PLAIN.pValue) return undefined
  const busiest = [...means]
    .filter(([, mean]) => mean >= (1 + peak) / 2)
    .sort(([, a], [, b]) => b - a)
    .slice(0, 3)
    .map(([group]) => group)
    .sort((a, b) => a - b)
  const hours = busiest.filter((group) => group !== AFTER_BREAK).map(hourText)
  const opening = toDate(times.milliseconds[groups.lastIndexOf(AFTER_BREAK)] ?? 0, true).slice(11, 16)
  const when = [
    hours.length > 0 && `in the hour${hours.length > 1 ? "s" : ""} from ${hours.join(" and ")}`,
    busiest.includes(AFTER_BREAK) && `at the open (${opening})`
  ]
  return {
    isBusy: (index: number): boolean => busiest.includes(groups[index]),
    warning: (evidence = ""): Warning => ({
      _tag: "TimeOfDay",
      message:
        `Volatility follows the time of day: bars ${when.filter(Boolean).join(" and ")} move up to ${round(peak)} times as much as the average${evidence}. ` +
        `The model ignores that, so it understates their risk and overstates the quiet hours'. Use ${mention("seasonal", "time-of-day")}.`,
      value: peak
    })
  }
}
