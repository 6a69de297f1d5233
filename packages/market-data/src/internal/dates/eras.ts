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

export const eraOf = (sample: ReadonlyArray<DateParts>): Era | undefined => {
  if (share(sample, ({ fields }) => fields.some(isBuddhistYear)) > 0.9) return buddhist
  const isShort = share(sample, ({ fields: [year] }) => year < 200) > 0.9
  return isShort && sample.filter(({ fields: [year] }) => year >= 100).length > 1 ? republicOfChina : undefined
}
