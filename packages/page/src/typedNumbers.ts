/** The numbers that are typed on the page: what each text means, and how that is shown beside it. */
import { readingsOf } from "@effect-garch/market-data/typedNumber"

const MULTIPLE_OR_CURRENCY = /\p{Sc}|[^\P{L}eE]/u
const isPercent = (text: string): boolean => /[%％]/.test(text)

/** No share has thousands, so a mark in one is the decimal mark. */
const readShare = (text: string): number | undefined =>
  MULTIPLE_OR_CURRENCY.test(text) ? undefined : readingsOf(text).at(0)

/**
 * The values that the text in the control `key` may stand for: none if it is no such number, and two if only the user
 * can tell. `250,000` has thousands in a `locale` that groups digits with commas, and is in doubt in any other.
 */
export const readTyped = (key: string, text: string, locale: string): Array<number> => {
  if (key === "level") {
    const share = readShare(text)
    return share === undefined ? [] : [isPercent(text) ? share / 100 : share]
  }
  if (isPercent(text) || (key !== "position" && MULTIPLE_OR_CURRENCY.test(text))) return []
  const readings = readingsOf(text)
  const groupMark = new Intl.NumberFormat(locale).formatToParts(1e6).find(({ type }) => type === "group")?.value
  const hasUsualGroups = (groupMark === "," || groupMark === ".") && text.includes(groupMark)
  return hasUsualGroups ? readings.slice(-1) : readings
}

/** A text that has one reading in any locale, which `1.255` would not. */
export const plainText = (value: number): string => String(value).replace(/\.\d{3}$/, "$&0")

const digits = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 15 })
const words = new Intl.NumberFormat("en-US", {
  notation: "compact",
  compactDisplay: "long",
  maximumSignificantDigits: 3
})
const percent = new Intl.NumberFormat("en-US", { style: "percent", maximumSignificantDigits: 6 })

/** `250,000 (250 thousand)`. The words leave no doubt for a reader to whom a comma is the decimal mark. */
export const amountText = (value: number): string => {
  if (Math.abs(value) < 1000) return digits.format(value)
  const about = Number(value.toPrecision(3)) === value ? "" : "about "
  return `${digits.format(value)} (${about}${words.format(Math.abs(value))})`
}

/** How the text in the control `key` is understood. Empty where that is obvious. */
export const describeTyped = (key: string, text: string, locale: string): string => {
  if (text.trim() === "") return ""
  const readings = readTyped(key, text, locale)
  const [value] = readings
  if (readings.length === 0) return "Not read as a number"
  if (readings.length > 1) return `${readings.map(amountText).join(" or ")}?`
  if (key === "level") return `Read as ${percent.format(value)}`
  if (key === "position") return `Read as ${amountText(Math.abs(value))}, ${value < 0 ? "short" : "long"}`
  return /^\d+$/.test(text.trim()) ? "" : `Read as ${amountText(value)}`
}

/** Weights that sum to 1 within this are fractions. */
const ROUNDING = 0.02
/** Fractions do not add up to more than this in size, even with leverage. */
const LARGEST_GROSS = 5
/** A larger number is an amount of money or of shares, and no percentage. */
const LARGEST_PERCENT = 1000

const sumOf = (values: ReadonlyArray<number | undefined>): number =>
  values.reduce((sum: number, value) => sum + (value || 0), 0)

/**
 * The fraction that each text stands for: undefined if it is empty, and NaN if it is no weight. Numbers without a
 * percent sign are fractions if they then sum to 1 or are all small, and otherwise percentages.
 */
export const readTypedWeights = (texts: ReadonlyArray<string>): Array<number | undefined> => {
  const numbers = texts.map((text) => {
    if (text.trim() === "") return undefined
    const number = readShare(text) ?? Number.NaN
    return Math.abs(number) < LARGEST_PERCENT ? number : Number.NaN
  })
  const over = (whole: number) => numbers.map((number, i) => number && number / (isPercent(texts[i]) ? 100 : whole))
  const gross = sumOf(numbers.map((number) => number && Math.abs(number)))
  const areFractions = gross <= LARGEST_GROSS || (gross < 100 && Math.abs(sumOf(over(1)) - 1) < ROUNDING)
  return over(areFractions ? 1 : 100)
}

/** How each weight is understood, and their sum. */
export const describeTypedWeights = (texts: ReadonlyArray<string>) => {
  const weights = readTypedWeights(texts)
  const describe = (weight: number | undefined): string => {
    if (weight === undefined) return "Not held"
    return Number.isNaN(weight) ? "Not read as a weight" : `Read as ${percent.format(weight)}`
  }
  return { each: weights.map(describe), total: percent.format(Number(sumOf(weights).toFixed(8))) }
}
