/** Scheduled events in words, for the text and the report alike. */
import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import type { ForecastResult } from "@effect-garch/forecast/ForecastResult"
import { sumOf } from "@effect-garch/support/vectors"
import * as Text from "./Text.js"

type Step = ForecastResult["steps"][number]

/** Whether an event adds enough to a period's variance to be marked. */
export const hasEvent = ({ eventFactor = 1 }: Step): boolean => eventFactor >= 1.05

export const eventFactorText = ({ eventFactor = 1 }: Step): string => eventFactor.toFixed(eventFactor < 2 ? 2 : 1)

const DAYS_NAMED = 3

/** What the coming events add to the risk, or undefined if the model has none. */
export const describeComingEvents = (
  steps: ForecastResult["steps"],
  { amount = (value: number) => Text.significant(value), date = (day: string) => day } = {}
): string | undefined => {
  if (steps[0].eventFactor === undefined) return undefined
  const marked = steps.filter(hasEvent)
  if (marked.length === 0) return "No listed event adds to the risk within the horizon."
  const largest = marked.toSorted((a, b) => (b.eventFactor ?? 1) - (a.eventFactor ?? 1)).slice(0, DAYS_NAMED)
  const named = marked
    .filter((step) => largest.includes(step))
    .map((step) => `${eventFactorText(step)} on ${date(step.expectedDate ?? "")}`)
  const more = marked.length > DAYS_NAMED ? `, and by less on ${marked.length - DAYS_NAMED} more` : ""
  const ordinary = sumOf(steps.map(({ variance, eventFactor = 1 }) => variance / eventFactor))
  const growth = Math.sqrt(sumOf(steps.map(({ variance }) => variance)) / ordinary)
  const { cumulativeVolatility } = steps[steps.length - 1]
  return (
    `Scheduled events multiply the variance by ${named.join(", by ")}${more}. That raises the volatility over the ` +
    `horizon by ${Text.percent(growth - 1, 0)}, from ${amount(cumulativeVolatility / growth)} to ${amount(cumulativeVolatility)}.`
  )
}

/** The breaches on the days of events and on the others. */
export const describeEventDays = ({ byEvents }: Pick<BacktestResult, "byEvents">): string | undefined => {
  if (byEvents === undefined) return undefined
  const [onEvents, onOthers] = [byEvents.eventDays, byEvents.otherDays].map(
    ({ breaches, days }) =>
      `${Text.count(breaches)}${days > 0 ? ` (${Text.percent(breaches / days, 2)})` : ""} of ${Text.count(days)}`
  )
  return `breaches in ${onEvents} forecasts that cover an event, and in ${onOthers} others`
}
