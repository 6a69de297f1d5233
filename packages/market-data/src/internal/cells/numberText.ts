/** Numbers as people and programs write them. The decimal mark is given: no cell can tell it alone. */
import type { Cell, DecimalMark } from "./Grid.js"

// Shortcuts for the commonest cells, which spare them the full grammar.
const plain = { point: /^-?\d+(?:\.\d+)?(?:e[-+]?\d+)?$/, comma: /^-?\d+(?:,\d+)?$/ }
const oneGroup = { point: /^-?[1-9]\d{0,2},\d{3}$/, comma: /^-?[1-9]\d{0,2}\.\d{3}$/ }
const plainlyNot = { point: /^\D*$|\d[-/:]\d/, comma: /^\D*$|\d[-/:]\d|\.(?:\d\d?|\d{4,})$|\d{4}\.|^-?0\./ }

/** Digits, in groups of three (or India's twos) or ungrouped, then a fraction and an exponent. */
const unsigned = (groupMark: string, decimalMark: string) =>
  new RegExp(
    `^(?=[${decimalMark}]?\\d)(\\d*|[1-9]\\d{0,2}(?:[${groupMark} ']\\d{3})+|[1-9]\\d?(?:[${groupMark}]\\d\\d)+[${groupMark}]\\d{3})` +
      `(?:[${decimalMark}](\\d*))?(?:[eEdD]([-+]?\\d+))?$`
  )
const forms = { point: unsigned(",", "."), comma: unsigned(".", ",") }

const currency =
  "(?:[A-Z]{0,3}[$¢-¥₠-₿]|USD|EUR|GB[PpX]|JPY|CHF|[CN]AD|AUD|NZD|CNY|HKD|SGD|INR|KRW|[SND][EOK]K|PLN|CZK|HUF|RON|RUB|TRY|BRL|MXN|ZAR|" +
  "kr\\.?|zł|Kč|[円元원]|Ft|lei|TL|S?Fr\\.|Rs\\.?)"
const decorated = new RegExp(
  `^([-+]?) ?(?:${currency} ?)?(\\(?)(?:${currency} ?)?([-+]?) ?([\\d.,][\\d.,' ]*?(?:[eEdD][-+]?\\d+)?)` +
    ` ?([KMB]?) ?(?:%|${currency})?(\\)?)(?: ?(?:%|${currency}))?(-?)$`
)
const powers: Readonly<Record<string, number>> = { "": 0, K: 3, M: 6, B: 9 }
const longestNumber = 80

/** Text with the typographic and full-width forms of digits, signs and spaces replaced by ASCII. */
export const toAscii = (text: string): string =>
  /^[ -~]*$/.test(text)
    ? text
    : text
        .replace(/[！-～]/g, (character) => String.fromCharCode(character.charCodeAt(0) - 0xfee0))
        .replace(/[−‐-—]/g, "-")
        .replace(/[’ʼ´]/g, "'")
        .replace(/[\u200b-\u200f\u202a-\u202e\ufeff]/g, "")
        .replace(/\s/g, " ")
        .trim()

const parseDecorated = (text: string, mark: DecimalMark): number => {
  // A leading apostrophe is how spreadsheets keep a number as text.
  const parts = decorated.exec(text.replace(/^'/, ""))
  if (parts === null) return Number.NaN
  const [, outerSign, opening, innerSign, digits, multiple, closing, trailingSign] = parts
  const number = forms[mark].exec(digits)
  const signs = outerSign + opening + innerSign + trailingSign
  if (number === null || signs.length > 1 || opening.length !== closing.length) return Number.NaN
  const [, whole, fraction = "", exponent = "0"] = number
  const size = Number(`${whole.replace(/\D/g, "")}.${fraction}e${Number(exponent) + powers[multiple]}`)
  return signs === "" || signs === "+" ? size : -size
}

const [comma, minus, fullStop, zero] = [44, 45, 46, 48]
/** Whole numbers of 15 digits are exact, and so are these, so one division rounds as `Number` does. */
const powersOfTen = Array.from({ length: 16 }, (_, exponent) => Number(`1e${exponent}`))

/**
 * A short decimal such as -12.345 from `start` to `end` of a text, at several times the speed of a pattern and `Number`.
 * NaN for anything else.
 */
export const parseShort = (text: string, start: number, end: number, mark: DecimalMark): number => {
  const markCode = mark === "point" ? fullStop : comma
  const first = text.charCodeAt(start) === minus ? start + 1 : start
  const last = end - 1
  if (last < first || last - first >= 15) return Number.NaN
  let digits = 0
  let decimals = 0
  for (let at = first; at <= last; at++) {
    const code = text.charCodeAt(at)
    if (code >= zero && code <= zero + 9) digits = 10 * digits + (code - zero)
    else if (code === markCode && decimals === 0 && at > first && at < last) decimals = last - at
    else return Number.NaN
  }
  return (first > start ? -digits : digits) / powersOfTen[decimals]
}

const parseText = (text: string, mark: DecimalMark): number => {
  const short = parseShort(text, 0, text.length, mark)
  if (!Number.isNaN(short)) return short
  if (plain[mark].test(text)) return Number(mark === "point" ? text : text.replace(",", "."))
  if (oneGroup[mark].test(text)) return Number(text.slice(0, -4) + text.slice(-3))
  if (text.length > longestNumber) return Number.NaN
  const ascii = toAscii(text)
  return plainlyNot[mark].test(ascii) ? Number.NaN : parseDecorated(ascii, mark)
}

/** The finite number in a cell, or NaN. A percent sign is dropped and does not scale: `0.5%` is 0.5. */
export const parseNumber = (cell: Cell, mark: DecimalMark): number => {
  const value = typeof cell === "number" ? cell : parseText(cell, mark)
  return Number.isFinite(value) ? value : Number.NaN
}

/** The number in a cell under either mark, where only its rough size or order matters. */
export const parseLoosely = (cell: Cell): number => {
  const value = parseNumber(cell, "point")
  return Number.isNaN(value) ? parseNumber(cell, "comma") : value
}
