/** Time zones, from the platform's own tables. */
import { DAY, MINUTE, toDate } from "@effect-garch/time/Times"

export interface Zone {
  /** Milliseconds by which the zone's clocks were ahead of UTC at an instant. */
  readonly offsetAt: (instant: number) => number
  /** Whether that never changes. */
  readonly isFixed: boolean
}

const fixed = (offset: number): Zone => ({ offsetAt: () => offset, isFixed: true })

export const utc = fixed(0)

const parseOffset = (text: string): number | undefined => {
  const [whole, sign, hours = 0, minutes = 0] =
    /^(?:UTC|GMT)? ?(?:([-+])(\d\d?)(?::?(\d\d))?(?::\d\d)?)?$/i.exec(text) ?? []
  return whole ? (sign === "-" ? -1 : 1) * (60 * Number(hours) + Number(minutes)) * MINUTE : undefined
}

const region = (timeZone: string): Zone => {
  const format = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" })
  const known = new Map<number, number>()
  const lookUp = (instant: number) => {
    const offset = known.get(instant) ?? parseOffset(format.format(instant).split(" ").at(-1) ?? "") ?? 0
    known.set(instant, offset)
    return offset
  }
  // The tables are slow, so they are asked about the ends of each day, and more closely only if those differ.
  const offsetAt = (instant: number) => {
    const midnight = Math.floor(instant / DAY) * DAY
    return lookUp(lookUp(midnight) === lookUp(midnight + DAY) ? midnight : Math.floor(instant / MINUTE) * MINUTE)
  }
  return { offsetAt, isFixed: false }
}

/** The zone of an offset such as `+09:00` or `UTC-5`, or of a name such as `Asia/Tokyo`. Undefined if there is none. */
export const zoneOf = (name: string): Zone | undefined => {
  if (name === "") return undefined
  const offset = parseOffset(name)
  if (offset !== undefined) return fixed(offset)
  try {
    return region(name)
  } catch {
    return undefined
  }
}

/** The offset when the zone's clocks showed a time. Of an hour that they showed twice, it is the first. */
export const offsetOnClock = ({ offsetAt }: Zone, time: number): number => {
  const before = offsetAt(time - DAY)
  return offsetAt(time - before) === before ? before : offsetAt(time + DAY)
}

/** An instant as the zone's clocks showed it, with their offset. */
export const zonedText = (zone: Zone, instant: number): string => {
  const offset = zone.offsetAt(instant)
  const size = new Date(Math.abs(offset)).toISOString().slice(11, 16)
  return new Date(instant + offset).toISOString().replace("Z", `${offset < 0 ? "-" : "+"}${size}`)
}

/** Milliseconds since 1970 on a clock, and by how many that clock is ahead of UTC, if that is known. */
export interface Moment {
  readonly time: number
  readonly offset?: number | undefined
}

export const textOf = ({ time, offset }: Moment): string =>
  offset === undefined ? toDate(time, true) : zonedText(fixed(offset), time - offset)
