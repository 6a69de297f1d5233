export const hour = 3_600_000
export const day = 24 * hour

/** The day number of 1 January 1970 in the two date systems of spreadsheets. */
export const spreadsheetEpochs = { 1900: 25_569, 1904: 24_107 }

/** Milliseconds since 1970 at the start of a day, or NaN where the calendar has no such day. */
export const startOfDay = (year: number, month: number, dayOfMonth: number): number => {
  if (year < 1000 || year > 9998 || month < 1 || month > 12 || dayOfMonth < 1) return Number.NaN
  const start = Date.UTC(year, month - 1, dayOfMonth)
  return dayOfMonth <= 28 || start < Date.UTC(year, month, 1) ? start : Number.NaN
}

/** 0 for Sunday to 6 for Saturday. */
export const weekdayOf = (milliseconds: number): number => (((Math.floor(milliseconds / day) + 4) % 7) + 7) % 7

/** The day, and the time unless it is midnight. */
export const formatDate = (milliseconds: number): string =>
  new Date(milliseconds).toISOString().slice(0, 19).replace("T00:00:00", "").replace("T", " ")

/** A moment as a cell that reads back as it: the day, with the time to the millisecond unless it is midnight. */
export const isoText = (milliseconds: number): string =>
  (new Date(milliseconds).toJSON() ?? "invalid date").replace(/(T00:00:00\.000)?Z$/, "")
