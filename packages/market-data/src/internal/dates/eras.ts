/** Years that are counted from another start than ours. Only a whole column can tell, and the months are the same. */
import type { DateParts } from "../cells/dateText.js"
import { share } from "../samples.js"

export interface Era {
  readonly name: string
  readonly toGregorian: (parts: DateParts) => DateParts
}

const isBuddhistYear = (field: number): boolean => field >= 2440 && field <= 2640

const buddhist: Era = {
  name: "the Buddhist era, in which 2567 is 2024",
  toGregorian: (parts) => {
    const [first, second, third] = parts.fields.map((field) => (isBuddhistYear(field) ? field - 543 : field))
    return { ...parts, fields: [first, second, third] }
  }
}

const republicOfChina: Era = {
  name: "the Republic of China, in which 113 is 2024",
  toGregorian: (parts) => {
    const [year, month, day] = parts.fields
    return year < 200 ? { ...parts, fields: [year + 1911, month, day], settled: true } : parts
  }
}

/** A spreadsheet takes the Republic's two-digit years for ours, and writes 99 as 1999. It leaves 100 and later alone. */
const republicInSpreadsheet: Era = {
  name: `${republicOfChina.name}, and 1999 as its year 99`,
  toGregorian: (parts) => {
    const [year, month, day] = parts.fields
    return republicOfChina.toGregorian({ ...parts, fields: [year % 1900, month, day] })
  }
}

export const eraOf = (sample: ReadonlyArray<DateParts>): Era | undefined => {
  if (share(sample, ({ fields }) => fields.some(isBuddhistYear)) > 0.9) return buddhist
  const years = sample.map(({ fields: [year] }) => year)
  if (years.filter((year) => year >= 100 && year < 200).length < 2) return undefined
  if (years.includes(1999) && years.includes(100) && years.every((year) => year < 2000)) return republicInSpreadsheet
  return share(years, (year) => year < 200) > 0.9 ? republicOfChina : undefined
}
