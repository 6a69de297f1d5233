/** Where a forecast starts, and what is known there of the periods to come. */

import * as RandomStream from "@effect-garch/distributions/RandomStream"
import { toParameters } from "@effect-garch/inference/Coefficient"
import { calendarIn, withTimes } from "@effect-garch/pipeline/calendar"
import * as FactorStates from "@effect-garch/pipeline/FactorStates"
import type { FitResult } from "@effect-garch/pipeline/FitResult"
import * as Work from "@effect-garch/support/Work"
import * as Calendar from "@effect-garch/time/Calendar"
import { checkDates, type Dates, dateAt } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import { checkComingNames, checkKnown, columnsAhead, withComing } from "../../coming.js"
import { VarianceOverflow } from "../../errors.js"
import * as Filter from "../../Filter.js"
import type { ForecastConfig } from "../../ForecastConfig.js"
import { type PathPlan, summedPaths } from "./paths.js"

export const checkFinite = (values: Float64Array): Effect.Effect<void, VarianceOverflow> =>
  values.every((value) => Math.abs(value) < 1e280) ? Effect.void : new VarianceOverflow({ during: "forecast" })

export const originOf = Effect.fnUntraced(function* (
  model: FitResult | Filter.Filter,
  dates: Dates | null | undefined,
  horizon: number,
  given: ForecastConfig["coming"]
) {
  const filter = withComing(Filter.from(model), given, horizon)
  yield* checkComingNames(given, [filter])
  yield* checkKnown(filter, horizon)
  const columns = columnsAhead(filter, horizon)
  const { fit, state } = filter
  const times = yield* checkDates(dates, fit.data.n)
  const origin = ("fit" in model ? null : dateAt(times, fit.data.n - 1)) ?? filter.lastDate
  const inferred = times === null ? filter.periodsPerYear : Calendar.rateOfTimes(times)
  const learnt = filter === model ? undefined : withTimes(calendarIn(filter), times, inferred)
  const coming = FactorStates.upcoming({ ...filter, ...learnt, lastDate: origin, periodsPerYear: inferred }, horizon)
  const { factors } = coming
  /** The sum of the returns on each path. With one seed, the first paths are the same however many follow. */
  const simulate = (paths: number, seed: number, record: NonNullable<PathPlan["record"]>) => {
    const parameters = toParameters(fit.parameters)
    const plan = { horizon, paths, fit, factors, columns, record }
    return Effect.tap(
      Work.run(() => summedPaths(parameters, state, { ...plan, random: RandomStream.make(seed) })),
      checkFinite
    )
  }
  return { filter, fit, state, origin, inferred, ...coming, columns, simulate }
})
