/** Scheduled announcements, such as a company's reports: when in the day they come, and whose they are. */
import { HOUR } from "./Times.js"

/** Before that day's close, which moves that day's return, or after it, which moves the next. */
export type Timing = "before" | "after"

export interface ScheduledEvent {
  /** A day such as `2024-02-01`. */
  readonly date: string
  /** Without one, the event is every series'. */
  readonly symbol?: string | undefined
  readonly timing?: Timing | undefined
}

const beforeClose =
  /^(bmo|bto|dmh|dmt|a ?m|morning|(market )?open|intraday)$|^(time )?(before|pre ?market|pre\b|during|after (the )?(market )?open|vorb)/
const afterClose = /^(amc|ah|p ?m|evening|(market )?close)$|^(time )?(after|post|nachb)/

/** What a text such as `BMO`, `pre-market` or `After Market Close` says. */
export const timingInWords = (text: string): Timing | undefined => {
  const words = text
    .toLowerCase()
    .replace(/[^a-z]+/g, " ")
    .trim()
  return beforeClose.test(words) ? "before" : afterClose.test(words) ? "after" : undefined
}

/** What a time on the market's own clock says. Midnight stands for no time, and some markets close from 15:00 to 16:00. */
export const timingAt = (sinceMidnight: number): Timing | undefined => {
  if (sinceMidnight >= 16 * HOUR) return "after"
  return sinceMidnight > 0 && sinceMidnight < 15 * HOUR ? "before" : undefined
}

/** Vendors write one ticker as BRK.B, BRK-B or BRK/B. */
export const foldSymbol = (name: string): string =>
  name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/^[\s^]+|[\s.]+$/g, "")
    .replace(/[-./_ ]/g, "-")

/** The symbol that a series' names stand for: one of them, or failing that the start of one, as in `aapl_daily`. */
export const symbolAmong = (symbols: ReadonlyArray<string>, names: ReadonlyArray<string>): string | undefined => {
  const own = names.flatMap((name) => [name, name.replace(/^.*[:\\/]/, "")]).map(foldSymbol)
  const longestFirst = symbols.toSorted((a, b) => b.length - a.length)
  const find = (matches: (name: string, symbol: string) => boolean) =>
    own.map((name) => longestFirst.find((symbol) => matches(name, foldSymbol(symbol)))).find(Boolean)
  return find((name, symbol) => name === symbol) ?? find((name, symbol) => name.startsWith(`${symbol}-`))
}
