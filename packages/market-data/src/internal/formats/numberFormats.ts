/** What a workbook's number format says that its cell holds. */

export type Shown = "date" | "percent" | "number"

/** Quoted and escaped text, padding, and tags for colours, conditions, currencies and locales. `[h]` counts hours. */
const literals = /"[^"]*"?|[\\_*].|\[(?![hms]+\])[^\]]*\]?/gi

/**
 * Currencies and units are often written without quotes, as in `HK$#,##0.00` or `Euro Currency`, so one letter such as H
 * does not make a date. A date has a whole word of such letters, and beside digits an unmistakable one.
 */
export const shownBy = (format: string): Shown => {
  const codes = format.replace(literals, " ").replace(/(?<=s\]?)[.,]0+|am\/pm|a\/p/gi, " ")
  const words = codes.match(/[a-z]+/gi) ?? []
  const showsDigits = /[0#?]|general|standard/i.test(codes)
  const isDate = showsDigits ? /yy|\bdd|h:mm/i.test(codes) : words.some((word) => /^[ymdhsegb]+[TZ]?$|yy/i.test(word))
  return isDate ? "date" : codes.includes("%") ? "percent" : "number"
}
