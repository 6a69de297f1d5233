/** The trading days that a model keeps, and the holidays that were given to it. */
import { mention } from "@effect-garch/support/mention"
import { LEAST_DAILY_RATE } from "@effect-garch/time/Calendar"
import { DAY, type Times, toDate } from "@effect-garch/time/Times"
import { record, type TradingDays, tradedHolidays } from "@effect-garch/time/TradingDays"
import { daysIn, type Inputs } from "./factors/inputs.js"
import type { Warning } from "./Warning.js"

/** A filter will do. It has a calendar of its own once it has seen new dates or holidays. */
export interface CalendarHolder {
  readonly fit: { readonly calendar?: TradingDays | undefined }
  readonly calendar?: TradingDays | undefined
}

export const calendarIn = ({ fit, calendar }: CalendarHolder): TradingDays | undefined => calendar ?? fit.calendar

/** Closed days matter only to returns that come daily or more often. */
export const followsTradingDays = (periodsPerYear: number | null): boolean => (periodsPerYear ?? 0) >= LEAST_DAILY_RATE

/** The key `calendar`, once it has taken in these times. It is left out if they add nothing. */
export const withTimes = (known: TradingDays | undefined, times: Times | null, periodsPerYear: number | null) =>
  times !== null && followsTradingDays(periodsPerYear) ? { calendar: record(known, times) } : undefined

/** A calendar with further holidays, or with none. */
export const withHolidays = (
  { holidays = [], ...learnt }: TradingDays,
  given: Inputs["holidays"] = []
): TradingDays => {
  const all = given === "none" ? [] : [...holidays, ...daysIn(given).map((day) => toDate(day * DAY))]
  return all.length === 0 ? learnt : { ...learnt, holidays: [...new Set(all)].sort() }
}

/** The doubts about the holidays that were given to a fit. */
export function* holidayWarnings(calendar: TradingDays | undefined, given: Inputs["holidays"]): Generator<Warning> {
  if (given === undefined || given === "none") return
  if (calendar === undefined) {
    const message = `Nothing was made of ${mention("holidays")}, which needs daily or intraday returns with their dates.`
    yield { _tag: "UnusedInput", message }
    return
  }
  const traded = tradedHolidays(calendar)
  if (traded.length === 0) return
  const date = traded[traded.length - 1]
  const which =
    traded.length === 1 ? `1 of the holidays, ${date}` : `${traded.length} of the holidays, most recently ${date}`
  const message = `The series has a return on ${which}. Check that the list is this market's, and holds no half days.`
  yield { _tag: "TradedOnHoliday", message, count: traded.length, date }
}
