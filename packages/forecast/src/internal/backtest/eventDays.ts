/** The forecasts of a backtest that cover a scheduled event. */
import type { FitConfig } from "@effect-garch/pipeline/FitConfig"
import { eventSpans } from "@effect-garch/pipeline/factors/events"
import { dateAt, type Times } from "@effect-garch/time/Times"
import type { BacktestResult } from "../../BacktestResult.js"
import type { RiskWarning } from "../../RiskWarning.js"
import type { Day } from "./days.js"

/** The returns that events are expected to move, in order. Undefined if no configuration has events. */
export const eventRows = (fits: ReadonlyArray<FitConfig>, times: Times | null): Array<number> | undefined => {
  const lists = fits.flatMap(({ events }) => (events === undefined || events === "none" ? [] : [events]))
  if (times === null || lists.length === 0) return undefined
  return [...new Set(lists.flatMap((events) => eventSpans(events, times).flat()))].sort((a, b) => a - b)
}

/** Each forecast, marked if one of those returns is in its horizon. */
export const markEvents = (forecasts: ReadonlyArray<Day>, rows: ReadonlyArray<number>, horizon: number): Array<Day> => {
  const starts = new Set(rows.flatMap((row) => Array.from({ length: horizon }, (_, step) => row - step)))
  return forecasts.map((day) => ({ ...day, event: starts.has(day.index) }))
}

export const breachesByEvents = (forecasts: ReadonlyArray<Day>): Pick<BacktestResult, "byEvents"> => {
  if (forecasts[0]?.event === undefined) return {}
  const [eventDays, otherDays] = [true, false].map((event) => {
    const days = forecasts.filter((day) => day.event === event)
    return { days: days.length, breaches: days.filter(({ breach }) => breach).length }
  })
  return { byEvents: { eventDays, otherDays } }
}

/** A list that stops early leaves the later events among the other days. */
export const earlyEnd = (rows: ReadonlyArray<number>, times: Times | null, n: number): Array<RiskWarning> => {
  const longestGap = rows.reduce((longest, row, i) => Math.max(longest, row - (rows[i - 1] ?? row)), 0)
  const last = rows[rows.length - 1]
  if (longestGap < 2 || !(n - last > 1.5 * longestGap)) return []
  const message = `No event is listed for the ${n - last - 1} returns after ${dateAt(times, last)}, so any that came count as ordinary days.`
  return [{ _tag: "EventsEnd", message, count: n - last - 1 }]
}
