/** One series' list of events: which rows of a given list are its own, and how a later list joins the saved one. */
import { groupDigits } from "@effect-garch/support/groupDigits"
import { medianOf } from "@effect-garch/support/vectors"
import { foldSymbol, type ScheduledEvent, symbolAmong, timingAt, timingInWords } from "@effect-garch/time/Events"
import { DAY, toDate, toMilliseconds, within } from "@effect-garch/time/Times"
import * as Schema from "effect/Schema"
import { dayOf, type Events } from "./inputs.js"

export const EventList = Schema.Struct({
  /** Whose rows were taken, if the list had symbols. */
  symbol: Schema.optional(Schema.String),
  /** Past and coming events, oldest first. */
  dates: Schema.Array(
    Schema.Struct({
      date: Schema.String.pipe(Schema.filter((date) => !Number.isNaN(dayOf(date)) || "must be a date")),
      timing: Schema.optional(Schema.Literal("before", "after"))
    })
  ),
  /** Saved dates that later lists have replaced, as moved events. */
  replaced: Schema.optional(Schema.Array(Schema.String))
})
export type EventList = typeof EventList.Type

/** The events of a list, with their days since 1970. */
export const scheduleOf = (dates: EventList["dates"]) => ({ dates, days: dates.map(({ date }) => dayOf(date)) })
export type Schedule = ReturnType<typeof scheduleOf>

const toEvent = (given: Events[number]): ScheduledEvent => {
  const { date, symbol, timing } = typeof given === "string" || given instanceof Date ? { date: given } : given
  // A time in UTC does not tell whether the market had closed.
  const moment = typeof date === "string" && !/(Z|\+00:00)$/.test(date) ? toMilliseconds(date.slice(0, 16)) : Number.NaN
  const when = timing ? timingInWords(timing) : timingAt(within(DAY, moment))
  const day = typeof date === "string" ? date.slice(0, 10) : toDate(date.getTime())
  return { date: day, ...(symbol && { symbol }), ...(when && { timing: when }) }
}

const symbolOf = (given: Events[number]) =>
  (typeof given === "object" && "symbol" in given && given.symbol) || undefined

const symbolsIn = (given: Events): Array<string> => [...new Set(given.flatMap((event) => symbolOf(event) ?? []))]

/** The rows of a series' symbol, and those without one. A series that is fitted `alone` and has none keeps them all. */
export const select = (given: Events, names: ReadonlyArray<string>, alone: boolean, state?: EventList): Events => {
  const own = symbolAmong(symbolsIn(given), state?.symbol ? [state.symbol, ...names] : names)
  if (own === undefined && alone && !state?.symbol) return given
  const isOwn = (symbol?: string) =>
    symbol === undefined || (own !== undefined && foldSymbol(symbol) === foldSymbol(own))
  return given.filter((event) => isOwn(symbolOf(event))).map(toEvent)
}

export const findListFault = (given: Events): string | undefined => {
  const symbols = [...new Map(symbolsIn(given).map((symbol) => [foldSymbol(symbol), symbol])).values()]
  if (symbols.length < 2) return undefined
  const listed = symbols.slice(0, 5).map((symbol) => JSON.stringify(symbol))
  return `has the dates of ${groupDigits(symbols.length)} symbols (${listed.join(", ")}${symbols.length > 5 ? " …" : ""}), and none is the name of this series or of its file. Name it by its symbol, or give its own dates alone`
}

/** One event for each date, in order. If its rows disagree on the timing, that is learnt. */
const mergeDates = (events: ReadonlyArray<ScheduledEvent>): EventList["dates"] => {
  const timings = new Map<string, Set<ScheduledEvent["timing"]>>()
  for (const { date, timing } of events) timings.set(date, (timings.get(date) ?? new Set()).add(timing))
  return [...timings.keys()].sort().map((date) => {
    const [timing, other] = [...(timings.get(date) ?? [])].filter(Boolean)
    return timing && !other ? { date, timing } : { date }
  })
}

export const datesOf = (given: Events): EventList["dates"] => mergeDates(given.map(toEvent))

/** The median number of days from one event to the next, or a quarter if there are too few. */
export const usualGap = ({ days }: Schedule): number =>
  days.length < 2 ? 91 : medianOf(days.slice(1).map((day, i) => day - days[i]))

/** A new list replaces the saved dates that it spans or comes near, so that a report which was moved counts once. */
export const take = <State extends EventList>(state: State, given: Events): State => {
  const [saved, fresh] = [state.dates, datesOf(given)].map(scheduleOf)
  if (fresh.days.length === 0) return state
  const margin = usualGap(saved) / 3
  const isReplaced = (day: number) => day > fresh.days[0] - margin && day < fresh.days[fresh.days.length - 1] + margin
  const [symbol = state.symbol] = symbolsIn(given)
  const dates = mergeDates([...saved.dates.filter((_, i) => !isReplaced(saved.days[i])), ...fresh.dates])
  const known = [...(state.replaced ?? []), ...saved.dates.map(({ date }) => date)]
  const replaced = known.filter((date) => !dates.some((kept) => kept.date === date))
  return { ...state, ...(symbol && { symbol }), dates, ...((state.replaced || replaced.length > 0) && { replaced }) }
}
