/** A number that a person has typed, with no other numbers to show which mark is the decimal one. */
import { parseNumber, toAscii } from "./internal/cells/numberText.js"

/** Words for large amounts, and the letter that a cell would have for each. */
const multiples = [
  [/(?<=[\d ])(k|thousand)\b/i, "K"],
  [/(?<=[\d ])(m|mm|mn|mio|million)\b\.?/i, "M"],
  [/(?<=[\d ])(b|bn|billion)\b/i, "B"]
] as const

/** In `250,-` and `250.–` the dash stands for no cents, and is no minus sign. */
const NO_CENTS = /(?<=\d)[.,]-+$/

/**
 * The values that a text may stand for, smallest in size first: none if it is no number, and two for `250.000`.
 * It may have a currency and a multiple, as in `$1.5m`. A percent sign is dropped and does not scale.
 */
export const readingsOf = (text: string): Array<number> => {
  const plain = toAscii(text).trim().replace(NO_CENTS, "")
  const cell = multiples.reduce((written, [words, letter]) => written.replace(words, letter), plain)
  const values = [parseNumber(cell, "point"), parseNumber(cell, "comma")].filter(Number.isFinite)
  return [...new Set(values)].sort((a, b) => Math.abs(a) - Math.abs(b))
}
