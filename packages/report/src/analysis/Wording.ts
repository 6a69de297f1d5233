/** The words for a series' periods, dates and amounts. */

import { rateOfTimes } from "@effect-garch/time/Calendar"
import {
  dateAt,
  MINUTE,
  sortedSteps,
  type Times,
  toMilliseconds,
  weekdayNames,
  weekdayOf
} from "@effect-garch/time/Times"
import * as Text from "../text/Text.js"

export interface Wording {
  /** "trading day" or "hour", or "period" where the dates do not tell. */
  readonly period: string
  /** "1 hour" or "10 hours", but "10 periods" where a second number would follow the first. */
  readonly periods: (count: number) => string
  /** "%" for the returns of prices. The unit of other returns is not known. */
  readonly unit: string
  /** A return, volatility or loss, with its unit. */
  readonly amount: (value: number) => string
  /** The date of a return, or its number. */
  readonly when: (index: number) => string
  /** The same without the time of day. */
  readonly day: (index: number) => string
}

const calendarPeriods: Readonly<Record<number, string | undefined>> = {
  365: "day",
  252: "trading day",
  52: "week",
  12: "month",
  4: "quarter",
  1: "year"
}

const intradayPeriod = (times: Times): string | undefined => {
  const gaps = sortedSteps(times)
  const usual = gaps[gaps.length >> 1]
  const isRegular = gaps[gaps.length >> 2] === usual && usual % MINUTE === 0
  if (!isRegular) return undefined
  const [size, name] = usual % (60 * MINUTE) === 0 ? [usual / (60 * MINUTE), "hour"] : [usual / MINUTE, "minute"]
  return size === 1 ? name : `${size}-${name} period`
}

const periodOf = (times: Times): string | undefined =>
  times.intraday ? intradayPeriod(times) : calendarPeriods[rateOfTimes(times) ?? 0]

const months = "January February March April May June July August September October November December".split(" ")

/** `17 April 2020` for 2020-04-17, followed by the time if there is one. */
export const longDate = (iso: string): string => {
  const [day, time] = iso.split(" ")
  const [year, month, date] = day.split("-").map(Number)
  return `${date} ${months[month - 1]} ${year}${time === undefined ? "" : `, ${time.replace(/:00$/, "")}`}`
}

export const weekday = (iso: string): string => weekdayNames[weekdayOf(toMilliseconds(iso))]

export const wordingFor = (times: Times | null, inPercent: boolean): Wording => {
  const period = (times && periodOf(times)) ?? "period"
  const counted = /^\d/.test(period) ? "period" : period
  const unit = inPercent ? "%" : ""
  const name = (index: number, date: string | null | undefined): string =>
    date ? longDate(date) : `return ${Text.count(index + 1)}`
  return {
    period,
    periods: (count) => `${Text.count(count)} ${counted}${count === 1 ? "" : "s"}`,
    unit,
    amount: (value) => Text.significant(value, 3) + unit,
    when: (index) => name(index, dateAt(times, index)),
    day: (index) => name(index, dateAt(times, index)?.split(" ")[0])
  }
}
