/** Numbers, money, paragraphs and tables as plain text for a terminal. Nothing depends on the locale. */

import type { BacktestResult } from "@effect-garch/forecast/BacktestResult"
import type { Position } from "@effect-garch/forecast/Position"
import { groupDigits } from "@effect-garch/support/groupDigits"
import { spelled } from "@effect-garch/support/mention"
import { breakLines, layOutTable, SCREEN_WIDTH, widthOf } from "./layout.js"

/** What stands in a table for a value that is absent. */
export const absent = "-"

/** One line of a user's text, with control characters and the marks that reorder text written out as escapes. */
export const printable = (text: string): string =>
  text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, (character) => `\\u{${character.charCodeAt(0).toString(16)}}`)

/** `5,030`. */
export const count: (value: number) => string = groupDigits

/** A number to some significant digits, with an exponent only if it is very small or very large. */
export const significant = (value: number | null, digits = 4): string => {
  if (value === null) return absent
  const size = Math.abs(Number(value.toPrecision(digits)))
  if (size === 0) return "0"
  if (size < 1e-4 || size >= 1e9) return value.toExponential(digits - 1)
  return size >= 10 ** digits ? value.toFixed(0) : value.toPrecision(digits)
}

/** `12.5%` for 0.125. */
export const percent = (share: number | null, decimals = 1): string =>
  share === null ? absent : `${(100 * share).toFixed(decimals)}%`

/** `1%` for 0.01, and `2.5%` for 0.025. */
export const level = (share: number): string => `${Number((100 * share).toPrecision(6))}%`

/** `0.042`, or `<0.001`. */
export const pValue = (value: number | null): string =>
  value === null ? absent : value < 0.001 ? "<0.001" : value.toFixed(3)

/**
 * A paragraph in lines of 80 columns. The first starts with `lead`, and the others are indented as far. A long word,
 * such as a path, gives up the indent to stay whole, and is cut only if no line can hold it. Options are spelled as the
 * program spells them.
 */
export const wrap = (paragraph: string, lead = ""): string => wrapVerbatim(spelled(paragraph), lead)

const wrapVerbatim = (paragraph: string, lead = ""): string => {
  const indent = widthOf(lead)
  const lines = breakLines(printable(paragraph), Math.max(SCREEN_WIDTH - indent, SCREEN_WIDTH / 4), SCREEN_WIDTH)
  return lines
    .map((line, i) => {
      const room = SCREEN_WIDTH - widthOf(line)
      const indented = " ".repeat(Math.min(indent, room)) + line
      return i > 0 ? indented : indent <= room ? lead + line : `${lead.trimEnd()}\n${indented}`
    })
    .join("\n")
}

/** Text of several lines, in which any that is too wide is wrapped under its own indent. */
export const fitLines = (text: string): string =>
  text
    .split("\n")
    .map((line) => wrapVerbatim(line.replace(/^ +/, ""), /^ */.exec(line)?.[0]))
    .join("\n")

/**
 * Rows, the header first, in aligned columns: the first `textColumns` to the left and the rest to the right. To fit 80
 * columns, headers and text are wrapped, and then the table is split.
 */
export const table = (rows: ReadonlyArray<ReadonlyArray<string>>, textColumns = 1): string =>
  layOutTable(
    rows.map((row) => row.map(printable)),
    textColumns
  )

/** One labelled paragraph for each fact that is there. */
export const facts = (entries: ReadonlyArray<readonly [label: string, fact: string | undefined]>): string =>
  entries.flatMap(([label, fact]) => (fact ? wrap(fact, label.padEnd(13)) : [])).join("\n")

type Parts = ReadonlyArray<string | false | null | undefined>

/** Sentences as one paragraph's text, less those that do not apply. */
export const sentences = (...items: Parts): string => items.filter(Boolean).join(" ")

/** Paragraphs and tables with a blank line between them, less those that do not apply. */
export const paragraphs = (...items: Parts): string => items.filter(Boolean).join("\n\n")

/** `146,824`, with cents or more digits only for small sums. The currency is the user's own. */
export const moneyText = (amount: number): string =>
  Math.abs(amount) >= 100 && Math.abs(amount) < 1e21
    ? `${amount < 0 ? "-" : ""}${count(Math.round(Math.abs(amount)))}`
    : significant(amount)

/** `a long position of 1,000,000`. */
export const positionText = ({ amount, units }: Position): string => {
  const size = Number.isInteger(amount) ? count(Math.abs(amount)) : moneyText(Math.abs(amount))
  return `a ${amount > 0 ? "long" : "short"} position of ${size}${units === "points" ? " a point" : ""}`
}

export const describePosition = (
  position: Position | undefined,
  returns = `returns in ${position?.units}`
): string | undefined =>
  position &&
  `${positionText(position)}, on ${returns}${position.amount < 0 ? "; every loss is the short seller's" : ""}`

export const describeMoney = ({ money }: Pick<BacktestResult, "money">): string | undefined =>
  money &&
  `the value at risk averaged ${moneyText(money.meanValueAtRisk)} and the expected shortfall ` +
    `${moneyText(money.meanExpectedShortfall)}; the worst loss was ${moneyText(money.worstLoss)}`
