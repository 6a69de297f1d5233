/** Which warnings a person is shown. Results and their JSON keep them all. */

import type { ForecastResult } from "@effect-garch/forecast/ForecastResult"
import * as Factors from "@effect-garch/pipeline/Factors"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import type { Warning } from "@effect-garch/pipeline/Warning"
import { type Subject, subjectOf } from "./warningSubjects.js"

type Warnings = ReadonlyArray<Warning>

type Tagged = Pick<Warning, "_tag">

export const doubtsLongRun = (warning: Tagged): boolean => subjectOf(warning) === "longRun"

const countsZeros = ({ _tag }: Tagged): boolean => _tag === "ManyZeros"

/** A warning, and those that it makes needless, because they have its cause and it says more. */
const makesNeedless = new Map([
  ["StalePrices", countsZeros],
  ["FilledWeekends", countsZeros],
  ["VarianceBreak", doubtsLongRun],
  ["LongHorizon", doubtsLongRun]
])

/** An outlier with a smaller share of the squared residuals moves the level of the variance by less than this. */
const influentialShare = 0.05

/** An outlier among this many last returns still weighs on the current variance. */
const recentReturns = 250

/** Up to this many periods, a forecast that moves by less than this factor owes little to the long run. */
const shortHorizon = 20
const smallDrift = 1.1

const covers = (warning: Warning, other: Warning): boolean =>
  other._tag === "Outlier"
    ? other.index !== undefined && (warning.indices ?? []).includes(other.index)
    : (makesNeedless.get(warning._tag)?.(other) ?? false)

/** Each cause once. A saved model and the file that updates it can bring the very same warning. */
const oneForEachCause = (warnings: Warnings): Warnings =>
  warnings.filter(
    (warning, position) =>
      warnings.findIndex(({ message }) => message === warning.message) === position &&
      !warnings.some((other) => covers(other, warning))
  )

/** A crash long ago in a long sample is an outlier that changes nothing. */
const isHarmlessOutlier = ({ _tag, index, value }: Warning, { n }: FitResult["data"]): boolean =>
  _tag === "Outlier" &&
  index !== undefined &&
  value !== undefined &&
  value ** 2 < influentialShare * n &&
  index < n - recentReturns

/** Those that bear on a fit's estimates and standard errors. Heavy tails are so common that the table marks them instead. */
export const shownWithFit = ({ warnings, data }: Pick<FitResult, "warnings" | "data">): Warnings =>
  oneForEachCause(warnings.filter((warning) => warning._tag !== "HeavyTails" && !isHarmlessOutlier(warning, data)))

/** Whether a fit's warning bears on its forecast of the next period. */
export const bearsOnNextPeriod = (warning: Tagged): boolean =>
  subjectOf(warning) !== "standardErrors" && !doubtsLongRun(warning)

const reachesLongRun = (steps: ForecastResult["steps"]): boolean => {
  const [first, last] = [steps[0], steps[steps.length - 1]].map(
    (step) => step.volatility / Factors.volatilityFactorIn(step)
  )
  const drift = last / first
  return steps.length > shortHorizon || Math.max(drift, 1 / drift) > smallDrift
}

/** What a warning is about, beside a forecast with these steps. */
export const subjectBeside = (warning: Tagged, steps: ForecastResult["steps"]): Subject =>
  doubtsLongRun(warning) && reachesLongRun(steps) ? "risk" : subjectOf(warning)

/** Those of a fit that bear on a forecast with these steps. */
export const shownWithSteps = (fit: Pick<FitResult, "warnings" | "data">, steps: ForecastResult["steps"]): Warnings =>
  shownWithFit(fit).filter((warning) => bearsOnNextPeriod(warning) || subjectBeside(warning, steps) === "risk")

/** Those that bear on a forecast: of its fit, of the `update` that came first, and its own. */
export const shownWithForecast = (
  { fit, steps, warnings }: ForecastResult,
  update?: { readonly warnings: Warnings } | null
): Warnings => oneForEachCause([...shownWithSteps(fit, steps), ...(update?.warnings ?? []), ...warnings])

/** Those of a backtest, less the count of doubtful refits, which its text lists by cause. */
export const shownWithBacktest = ({ warnings }: { readonly warnings: Warnings }): Warnings =>
  oneForEachCause(warnings.filter(({ _tag }) => _tag !== "DoubtfulRefits"))

/** Those of a report, which shows a fit beside its forecast and backtest. */
export const shownWithReport = (report: {
  readonly warnings: Warnings
  readonly forecast: ForecastResult
}): Warnings => {
  // The fit and the backtest both warn of a missing factor, and the later says more.
  const isRepeated = ({ _tag }: Warnings[number], index: number) =>
    Factors.isAdvice(_tag) && report.warnings.findLastIndex((later) => later._tag === _tag) > index
  const warnings = report.warnings.filter((warning, index) => !isRepeated(warning, index))
  return shownWithFit({ warnings, data: report.forecast.fit.data })
}
