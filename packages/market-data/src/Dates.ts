/** The dates of a series: eight bytes each, and independent of the machine's time zone. */

/** One date for each return. */
export interface Dates {
  /** Milliseconds since 1970 on the file's own clock: read as UTC, they give the day and time as written. */
  readonly milliseconds: Float64Array
  /** Whether the series has several observations a day. */
  readonly intraday: boolean
  /**
   * For an intraday series whose file gives its zone, the milliseconds by which that clock is ahead of UTC at each
   * return. Subtract them from `milliseconds` to get instants.
   */
  readonly offsets?: Float64Array
}

const iso = (dates: Dates, index: number): string => {
  const last = dates.milliseconds.length - 1
  const date = new Date(dates.milliseconds[Math.max(0, Math.min(last, index < 0 ? last + 1 + index : index))])
  return date.toJSON() ?? ""
}

/** The day of a return, as `YYYY-MM-DD`. A negative index counts from the end; one out of range takes the nearest end. */
export const day = (dates: Dates, index: number): string => iso(dates, index).slice(0, 10)

/** The time of a return, as `HH:MM:SS`, or null unless the series is intraday. */
export const time = (dates: Dates, index: number): string | null =>
  dates.intraday ? iso(dates, index).slice(11, 19) : null

/** The day of a return and, in an intraday series, its time: `2024-01-02` or `2024-01-02 09:30:00`. */
export const label = (dates: Dates, index: number): string =>
  dates.intraday ? `${day(dates, index)} ${time(dates, index)}` : day(dates, index)
