/**
 * A spreadsheet in another locale exchanges day and month wherever both are at most 12, and leaves the other dates as
 * they were. The column then jumps back and forth, and runs one way again once those are exchanged back.
 */
import { DAY } from "@effect-garch/time/Times"

const fewestTurns = 4

const exchanged = (time: number): number => {
  const date = new Date(time)
  if (!(date.getUTCDate() <= 12)) return time
  return Date.UTC(date.getUTCFullYear(), date.getUTCDate() - 1, date.getUTCMonth() + 1) + (((time % DAY) + DAY) % DAY)
}

/** How often the dates change direction by a day or more. */
const turns = (times: Float64Array): number => {
  let [count, direction, previous] = [0, 0, Number.NaN]
  for (let i = 0; i < times.length; i++) {
    if (Number.isNaN(times[i])) continue
    const step = Math.sign(Math.trunc((times[i] - previous) / DAY))
    if (step * direction < 0) count++
    direction = step || direction
    previous = times[i]
  }
  return count
}

/** The times with that damage undone, or undefined if they do not have it. */
export const undoSwaps = (times: Float64Array): Float64Array | undefined => {
  if (turns(times) < fewestTurns) return undefined
  const mended = times.map(exchanged)
  return turns(mended) === 0 ? mended : undefined
}
