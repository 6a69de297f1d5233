import type { FitResult } from "@effect-garch/pipeline/FitResult"
import * as Text from "./Text.js"

/** `09:30`, from the minutes since midnight. */
export const clock = (minute: number): string =>
  [Math.floor(minute / 60), minute % 60].map((part) => String(part).padStart(2, "0")).join(":")

/** What a fit's time-of-day factor is, if it has one. */
export const describeTimeOfDay = ({ timeOfDay }: Pick<FitResult, "timeOfDay">): string | undefined => {
  if (timeOfDay === undefined) return undefined
  const { hours, minutes, afterBreak, days } = timeOfDay
  const slots =
    Object.keys(minutes).length > 0
      ? Object.entries(minutes).map(([minute, factor]) => [
          Number(minute),
          factor * hours[Math.floor(Number(minute) / 60)]
        ])
      : hours.map((factor, hour) => [60 * hour, factor])
  slots.sort(([, a], [, b]) => a - b)
  const [low, high] = [slots[0], slots[slots.length - 1]]
  const at = ([minute, factor]: ReadonlyArray<number>) => `${factor.toFixed(2)} at ${clock(minute)}`
  const range = low[1] === high[1] ? `of ${low[1].toFixed(2)} at every hour` : `from ${at(low)} to ${at(high)}`
  const open = afterBreak === null ? "" : `, and ${afterBreak.toFixed(2)} after a break such as a night or a weekend`
  return `volatility has a factor ${range}${open}, estimated from ${Text.count(days)} days. The parameters are those of returns divided by it.`
}
