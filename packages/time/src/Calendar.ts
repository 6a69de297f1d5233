/** How often returns come, and when the next are due. */
import { medianOf, sumOf } from "@effect-garch/support/vectors"
import { DAY, type Times, toDate, toMilliseconds } from "./Times.js"
import { closuresOf, type TradingDays } from "./TradingDays.js"

export const YEAR = 365.25 * DAY

export const TRADING_DAYS = 252

/** Each usual number of periods a year, with the range of observed rates that it stands for. */
const usualRates = [
  [365, 345, 372],
  [TRADING_DAYS, 225, 280],
  [52, 49, 55],
  [12, 11.5, 12.5],
  [4, 3.8, 4.2],
  [1, 0.95, 1.05]
] as const

/** Whether a rate is that of intraday data or of a usual calendar. */
export const isRegular = (rate: number): boolean => rate > 365 || usualRates.some(([usual]) => usual === rate)

const rateOf = (periods: number, span: number): number | null => {
  if (!(span > 0)) return null
  const rate = (periods * YEAR) / span
  return usualRates.find(([, low, high]) => rate >= low && rate <= high)?.[0] ?? Number(rate.toPrecision(4))
}

const LONGEST_HOLIDAY = 21 * DAY

/** The number of returns a year. A suspension of trading says nothing about it, so very long gaps are left out. */
export const rateOfTimes = ({ milliseconds }: Times): number | null => {
  const count = Math.max(0, milliseconds.length - 1)
  let widest = 0
  for (let t = 0; t < count; t++) widest = Math.max(widest, milliseconds[t + 1] - milliseconds[t])
  if (widest <= LONGEST_HOLIDAY) return rateOf(count, milliseconds[count] - milliseconds[0])
  const gaps = new Float64Array(count).map((_, t) => milliseconds[t + 1] - milliseconds[t])
  const longest = Math.max(LONGEST_HOLIDAY, 5 * medianOf(gaps))
  const usual = gaps.filter((gap) => gap <= longest)
  return rateOf(usual.length, sumOf(usual))
}

/** The number of returns a year, from their count and their first and last dates alone. */
export const rateBetween = (firstDate: string | null, lastDate: string | null, count: number): number | null =>
  firstDate === null || lastDate === null
    ? null
    : rateOf(count - 1, toMilliseconds(lastDate) - toMilliseconds(firstDate))

const monthsLater = (from: number, months: number): number => {
  const date = new Date(from)
  const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + months, date.getUTCDate()]
  return day >= 26 ? Date.UTC(year, month + 1, 0) : Date.UTC(year, month, day)
}

/** With fewer returns a year, most of them span several trading days. */
export const LEAST_DAILY_RATE = 150

/** No market is closed for longer, and a search for its next day must end. */
const LONGEST_SEARCH = 366 * DAY

const stepAt = (rate: number | null, known: TradingDays | undefined): ((day: number) => number) | undefined => {
  if (rate === 52) return (day) => day + 7 * DAY
  if (rate === 12 || rate === 4 || rate === 1) return (day) => monthsLater(day, 12 / rate)
  const isDaily = known
    ? rate !== null && rate >= LEAST_DAILY_RATE && rate <= 365
    : rate === TRADING_DAYS || rate === 365
  if (!isDaily) return undefined
  const { isWeekend, isHoliday } = closuresOf(known, rate === 365)
  return (from) => {
    for (let day = from + DAY; day <= from + LONGEST_SEARCH; day += DAY) {
      if (!isWeekend(day) && !isHoliday(day)) return day
    }
    return Number.NaN
  }
}

/** The dates that are expected to follow `origin`, or nulls where there is no telling. Daily ones skip closed days. */
export const datesAfter = (
  origin: string | null,
  rate: number | null,
  count: number,
  known?: TradingDays
): Array<string | null> => {
  const step = stepAt(rate, known)
  let day = origin === null ? Number.NaN : toMilliseconds(origin)
  return Array.from({ length: count }, () => {
    day = step !== undefined && Number.isFinite(day) ? step(day) : Number.NaN
    return day < Date.UTC(10_000, 0) ? toDate(day) : null
  })
}
