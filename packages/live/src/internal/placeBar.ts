/** Where a bar stands in time, on the clock of the model that is to take it. */
import type { Filter } from "@effect-garch/forecast/Filter"
import type { Price } from "@effect-garch/garch-model/LastPrice"
import { type Moment, momentOf } from "@effect-garch/market-data/oneBar"
import * as FactorStates from "@effect-garch/pipeline/FactorStates"
import type { Warning } from "@effect-garch/pipeline/Warning"
import { YEAR } from "@effect-garch/time/Calendar"
import { DAY, HOUR, toDate, toMilliseconds, within } from "@effect-garch/time/Times"
import * as Either from "effect/Either"
import { InvalidBar, StaleBar } from "../errors.js"

export interface Placed {
  /** Of this bar, and of the model's last. Each is empty if it has no date. */
  readonly moment: Partial<Moment>
  readonly last: Partial<Moment>
  readonly intraday: boolean
  /** Whether it is for the same period as the model's last. */
  readonly replaces: boolean
  readonly warnings: ReadonlyArray<Warning>
}

const isIntradayModel = ({ periodsPerYear }: Filter): boolean => (periodsPerYear ?? 0) > 2 * 365

const startOfItsDay = (time: number): number => time - within(DAY, time)

const lastMoment = ({ lastPrice, lastDate }: Filter): Partial<Moment> => {
  const { time = lastDate === null ? undefined : toMilliseconds(lastDate), offset }: Partial<Price> = lastPrice ?? {}
  return { ...(time !== undefined && { time }), ...(offset !== undefined && { offset }) }
}

/**
 * A moment in UTC or in another zone is moved to the model's. An offset that is an hour from the last is summer time. A
 * daily bar in UTC shows that only by its time of day.
 */
const onClockOf = (last: Partial<Moment>, moment: Moment, intraday: boolean): Moment => {
  const { offset } = moment
  if (offset === undefined) return { time: moment.time }
  if (last.offset === undefined || last.time === undefined) return moment
  const isMidnight = within(DAY, moment.time) === 0
  if (!intraday && isMidnight) return offset === last.offset || offset !== 0 ? moment : { ...last, time: moment.time }
  if (Math.abs(offset - last.offset) <= (offset === 0 ? 0 : HOUR)) return moment
  const time = moment.time - offset + last.offset
  const early = !intraday && within(DAY, last.time) === 0 && within(DAY, time + HOUR) === 0 ? HOUR : 0
  return { time: time + early, offset: last.offset + early }
}

/** Markets close for up to four days over a weekend. */
const LONGEST_WEEKEND = 5 * DAY

const skipsPeriods = (filter: Filter, last: number, time: number, intraday: boolean): boolean => {
  const due = () => toMilliseconds(FactorStates.upcoming(filter, 1).expectedDates[0] ?? "")
  if (intraday) {
    if (startOfItsDay(time) > last) return time - last >= LONGEST_WEEKEND
    const lastStep = last - (filter.lastPrice?.previous.time ?? Number.NaN)
    return lastStep > 0 && time - last >= 2 * lastStep && !(time <= due())
  }
  const step = startOfItsDay(time) - startOfItsDay(last)
  if (step <= DAY) return false
  const period = YEAR / (filter.periodsPerYear ?? 365.25)
  const late = startOfItsDay(time) - due()
  return Number.isNaN(late) ? step >= Math.max(2 * period, LONGEST_WEEKEND) : late >= Math.max(period / 2, DAY)
}

const doubtsOver = (filter: Filter, last: Moment, { time, offset }: Moment, intraday: boolean): Array<Warning> => {
  const warnings: Array<Warning> = []
  const isMidnight = within(DAY, time) === 0
  if (offset === 0 && last.offset === undefined && (intraday || !isMidnight)) {
    const message = `The model's dates have no time zone, so this bar was placed by UTC, at ${toDate(time, true)}. If they are in another zone, write its date as text, as they were.`
    warnings.push({ _tag: "UnknownZone", message })
  }
  if (!intraday && !isMidnight && time > last.time && startOfItsDay(time) <= last.time) {
    const message = `The model takes at most one bar a day, so that of ${toDate(time, true)} replaced the day's last. It must cover the whole day so far.`
    warnings.push({ _tag: "OtherFrequency", message })
  }
  if (skipsPeriods(filter, last.time, time, intraday)) {
    const date = toDate(time, intraday)
    const message =
      `The model's last bar is of ${toDate(last.time, intraday)}, and this one of ${date}. Unless the market was closed, ` +
      "some are missing, and one return spans them all."
    warnings.push({ _tag: "Gap", message, index: 0, date })
  }
  return warnings
}

const refuse = (reason: string) => Either.left(new InvalidBar({ reason }))

export const placeBar = (filter: Filter, date: unknown): Either.Either<Placed, InvalidBar | StaleBar> => {
  const [last, intraday] = [lastMoment(filter), isIntradayModel(filter)]
  const next = { last, intraday, replaces: false, warnings: [] }
  if (date === undefined || date === null) {
    return last.time === undefined
      ? Either.right({ ...next, moment: {} })
      : refuse(`it needs a date, to be told from the model's last, of ${toDate(last.time, intraday)}`)
  }
  const given = momentOf(date, !intraday)
  if (given === undefined) {
    const shown = typeof date === "string" ? JSON.stringify(date.slice(0, 80)) : String(date)
    return refuse(`its date must be text such as 2024-03-08, a Date or a time since 1970, but is ${shown}`)
  }
  if (intraday && typeof date === "string" && /^\s*\d{4}-\d\d-\d\d\s*$/.test(date)) {
    return refuse(`the model takes several bars a day, so its date needs a time, as in ${date} 16:00`)
  }
  const moment = onClockOf(last, given, intraday)
  if (last.time === undefined) return Either.right({ ...next, moment })
  const shift = moment.offset === undefined || last.offset === undefined ? 0 : moment.offset - last.offset
  const step = intraday ? moment.time - shift - last.time : startOfItsDay(moment.time) - startOfItsDay(last.time)
  if (step < 0) {
    return Either.left(new StaleBar({ date: toDate(moment.time, intraday), lastDate: toDate(last.time, intraday) }))
  }
  const warnings = doubtsOver(filter, { time: last.time, offset: last.offset }, moment, intraday)
  return Either.right({ ...next, moment, replaces: step === 0, warnings })
}
