/** Averages of intraday values, by day and by time of day. Each is a root mean square. */
import { minuteOf } from "@effect-garch/time/Sessions"
import { DAY, type Times } from "@effect-garch/time/Times"

/** Fewer days than this show no history of their own, and no cycle. */
const FEWEST_DAYS = 10

/** Minutes to a slot. The narrowest is taken that leaves the usual slot this many returns, or else the widest. */
const slotWidths = [15, 30, 60]
const ENOUGH_IN_A_SLOT = 100

/** The positions of the returns under each key, in the keys' order. */
const groupBy = ({ milliseconds }: Times, keyOf: (moment: number) => number): Array<[number, Array<number>]> => {
  const groups = new Map<number, Array<number>>()
  for (let t = 0; t < milliseconds.length; t++) {
    const key = keyOf(milliseconds[t])
    const group = groups.get(key)
    if (group) group.push(t)
    else groups.set(key, [t])
  }
  return [...groups].sort(([a], [b]) => a - b)
}

const daysOf = (times: Times) => groupBy(times, (moment) => Math.floor(moment / DAY))

export const rootMeanSquare = (values: ArrayLike<number>, positions: ReadonlyArray<number>): number =>
  Math.sqrt(positions.reduce((sum, t) => sum + values[t] ** 2, 0) / positions.length)

/** Each day's volatility and its last return. Null unless the returns are intraday and span enough days. */
export const dailyAverages = (volatilities: Float64Array, times: Times | null) => {
  const days = times?.intraday ? daysOf(times).map(([, positions]) => positions) : []
  if (days.length < FEWEST_DAYS) return null
  return {
    volatilities: Float64Array.from(days, (positions) => rootMeanSquare(volatilities, positions)),
    lastIndices: days.map((positions) => positions[positions.length - 1])
  }
}

export interface Slot {
  /** Minutes from midnight to its start. */
  readonly minute: number
  readonly positions: ReadonlyArray<number>
}

/** The times of day, less the rare ones. Empty unless the returns are intraday and span enough days. */
export const slotsOf = (times: Times | null): ReadonlyArray<Slot> => {
  if (!times?.intraday || daysOf(times).length < FEWEST_DAYS) return []
  const divisions = slotWidths.map((width) => {
    const slots = groupBy(times, (moment) => width * Math.floor(minuteOf(moment) / width)).map(
      ([minute, positions]) => ({ minute, positions })
    )
    const usual = slots.map(({ positions }) => positions.length).sort((a, b) => a - b)[slots.length >> 1]
    return { usual, slots: slots.filter(({ positions }) => positions.length >= Math.max(FEWEST_DAYS / 2, usual / 10)) }
  })
  return (divisions.find(({ usual }) => usual >= ENOUGH_IN_A_SLOT) ?? divisions[divisions.length - 1]).slots
}
