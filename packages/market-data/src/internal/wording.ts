/** Pieces of messages. Text from a file enters a message only through `quote`. */
import { groupDigits } from "@effect-garch/support/groupDigits"

const longestQuote = 60
const longestList = 60

/** A cell or a name in quotes, shortened, and with nothing in it that a terminal would act on. */
export const quote = (text: string | number, length = longestQuote): string => {
  if (typeof text === "number") return String(text)
  const shown = text.length > length ? `${text.slice(0, length)}…` : text
  return `"${shown.replace(/[\p{Cc}\p{Cf}]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`)}"`
}

/** What a library threw. */
export const quoteCause = (cause: unknown): string => quote(cause instanceof Error ? cause.message : String(cause), 200)

/** `1,234`, or with a noun `1 row` and `1,234 rows`. */
export const count = (amount: number, noun?: string): string => {
  const digits = groupDigits(amount)
  return noun === undefined ? digits : `${digits} ${noun}${amount === 1 ? "" : "s"}`
}

/** The first few items, and how many more there are. */
export const list = <A>(items: ReadonlyArray<A>, shown: number, describe: (item: A) => string): string =>
  items.slice(0, shown).map(describe).join(", ") +
  (items.length > shown ? ` and ${count(items.length - shown)} more` : "")

export const listColumns = (names: ReadonlyArray<string | number>): string =>
  list(names, longestList, (name) => quote(name))
