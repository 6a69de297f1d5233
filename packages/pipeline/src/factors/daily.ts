/** What the factors of daily returns share. */
import { LEAST_DAILY_RATE, rateOfTimes } from "@effect-garch/time/Calendar"
import { DAY, isIntraday, type Times } from "@effect-garch/time/Times"

/** Why returns at these times are not daily, as the end of a sentence about an option. */
export const whyNotDaily = (times: Times | null): string | undefined => {
  const needs = "needs daily returns with their dates, but these"
  if (times === null) return `${needs} have no dates`
  if (isIntraday(times)) return `${needs} come several times a day`
  const rate = rateOfTimes(times) ?? LEAST_DAILY_RATE
  return rate < LEAST_DAILY_RATE ? `${needs} come about ${rate} times a year` : undefined
}

/** Days since 1970. */
export const daysAt = (milliseconds: ArrayLike<number>): Array<number> =>
  Array.from(milliseconds, (time) => Math.floor(time / DAY))

/** The position of the last of some rising days that is not after `day`, or −1. */
export const lastUpTo = (days: ArrayLike<number>, day: number): number => {
  let [low, high] = [0, days.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (days[middle] <= day) low = middle + 1
    else high = middle
  }
  return low - 1
}
