/** The day number of 1 January 1970 in the two date systems of spreadsheets. */
export const spreadsheetEpochs = { 1900: 25_569, 1904: 24_107 }

/** The day, and the time unless it is midnight. */
export const formatDate = (milliseconds: number): string =>
  new Date(milliseconds).toISOString().slice(0, 19).replace("T00:00:00", "").replace("T", " ")

/** A moment as a cell that reads back as it: the day, with the time to the millisecond unless it is midnight. */
export const isoText = (milliseconds: number): string =>
  (new Date(milliseconds).toJSON() ?? "invalid date").replace(/(T00:00:00\.000)?Z$/, "")

/** `new Date(2024, 2, 8)` is the machine's midnight, which may be 7 March in UTC. This gives the day that was meant. */
export const localDayOf = (value: unknown): string | undefined => {
  if (!(value instanceof Date) || value.getTimezoneOffset() === 0) return undefined
  const day = isoText(value.getTime() - 60_000 * value.getTimezoneOffset())
  return day.length === 10 ? day : undefined
}
