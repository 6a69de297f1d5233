import type { Filter } from "@effect-garch/forecast/Filter"
import { calendarIn, withHolidays } from "@effect-garch/pipeline/calendar"
import { newestFormat } from "@effect-garch/pipeline/formatVersion"

interface Held {
  readonly name: string
  readonly filter: Filter
}

/** A portfolio leaves out any day on which one market is closed, so each asset takes the holidays of the others. */
export const shareHolidays = (assets: ReadonlyArray<Held>): Array<Held> => {
  const all = [...new Set(assets.flatMap(({ filter }) => calendarIn(filter)?.holidays ?? []))]
  return assets.map(({ name, filter }) => {
    const calendar = calendarIn(filter)
    if (calendar === undefined || (calendar.holidays?.length ?? 0) === all.length) return { name, filter }
    return { name, filter: { ...filter, calendar: withHolidays(calendar, all), formatVersion: newestFormat } }
  })
}
