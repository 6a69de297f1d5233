/** Dates and times as text, taken apart without the machine's time zone or locale. */

import { toAscii } from "./numberText.js"
import { monthOf, wordsOf } from "./words.js"

export interface Clock {
  /** Milliseconds since midnight. */
  readonly time: number
  /** The offset from UTC, such as `+01:00`, or a zone's name. Empty where neither is written. */
  readonly zone: string
}

export interface DateParts extends Clock {
  /** Year, month and day when `settled`. Otherwise the numbers as written, whose order only the column can tell. */
  readonly fields: readonly [number, number, number]
  readonly settled: boolean
}

const midnight: Clock = { time: 0, zone: "" }
const longestDate = 80

const zone = String.raw`(?: ?(?!am|pm)[a-z]{1,4}\b|(?: ?(?:gmt|utc)))?(?: ?([-+])(\d\d?):?(\d\d)?)?(?: [a-z]{3,4}\b| ?[([].*[)\]]| \w+/\w+)?`
const colonClock = new RegExp(
  String.raw`(?<![\d:])(\d\d?):(\d\d)(?::(\d\d)(?:[.,:](\d+))?)?(?: ?([ap])\.? ?m\b\.?)?${zone}`,
  "i"
)
/** `093000`, `09.30.00` or `09-30`, which are times only after a whole date. */
const tightClock = new RegExp(
  String.raw`(?<=(?:\d{8}|\d[-./]\d\d?[-./]\d{1,4})[T _])(\d\d)[-.h]?(\d\d)(?:[-.]?(\d\d)\.?(\d+)?)?(?: ?([ap])m)?${zone}$`,
  "i"
)
const hourClock = /(?<=\d[T ])(\d\d?)()()()[- ]?([ap])m$/i

/** The abbreviations that mean one thing. CST, IST and BST each name several zones. */
const abbreviations = new Map(
  Object.entries({
    UTC: "Z UT UTC GMT WET",
    "+01": "CET MEZ WEST",
    "+02": "CEST MESZ EET SAST",
    "+03": "EEST",
    "+08": "HKT SGT AWST",
    "+09": "JST KST",
    "+10": "AEST",
    "+11": "AEDT",
    "+12": "NZST",
    "+13": "NZDT",
    "-04": "EDT",
    "-05": "EST CDT",
    "-06": "MDT",
    "-07": "MST PDT",
    "-08": "PST",
    "America/New_York": "ET",
    "America/Chicago": "CT",
    "Europe/Moscow": "MSK"
  }).flatMap(([zone, names]) => names.split(" ").map((name) => [name, zone] as const))
)

const toClock = (match: RegExpExecArray): Clock | undefined => {
  const [whole, hours, minutes, seconds, fraction, half, sign, zoneHours, zoneMinutes = "00"] = match
  const [hour, minute, second] = [Number(hours), Number(minutes), Number(seconds ?? 0)]
  if (hour > (half ? 12 : 24) || minute > 59 || second > 60) return undefined
  const fullHour = half ? (hour % 12) + (half.toLowerCase() === "p" ? 12 : 0) : hour
  const lastWord = /([a-z]*)\)?$/i.exec(whole)?.[1] ?? ""
  return {
    time: ((fullHour * 60 + minute) * 60 + second + Number(`0.${fraction?.slice(0, 6) ?? ""}`)) * 1000,
    zone: sign ? `${sign}${zoneHours}:${zoneMinutes}` : (abbreviations.get(lastWord.toUpperCase()) ?? "")
  }
}

/** A cell that holds only a time of day. */
export const parseClock = (text: string): Clock | undefined => {
  const match = text.length > longestDate ? null : colonClock.exec(text)
  return match?.[0] === text ? toClock(match) : undefined
}

type Calendar = Pick<DateParts, "fields" | "settled">

const settled = (year: number, month: number, day: number): Calendar => ({ fields: [year, month, day], settled: true })

/** Dates that give only a month, a quarter or an ISO week stand for its first day. */
const parsePeriod = (text: string): Calendar | undefined => {
  const month = /^(\d{4})[-/. ]?[-/.Mm](\d\d?)$/.exec(text)
  if (month) return settled(Number(month[1]), Number(month[2]), 1)
  const monthFirst = /^(\d\d?)[-/.](\d{4})$/.exec(text)
  if (monthFirst) return settled(Number(monthFirst[2]), Number(monthFirst[1]), 1)
  const quarter = /^(\d{4})[-/: ]?Q([1-4])$|^Q([1-4])[-/ ]?(\d{4})$/i.exec(text)
  if (quarter) return settled(Number(quarter[1] ?? quarter[4]), 3 * Number(quarter[2] ?? quarter[3]) - 2, 1)
  const week = /^(\d{4})-?W(\d\d)$/.exec(text)
  if (week === null) return undefined
  const weekday = (new Date(Date.UTC(Number(week[1]), 0, 4)).getUTCDay() + 6) % 7
  const monday = new Date(Date.UTC(Number(week[1]), 0, 4 - weekday + 7 * (Number(week[2]) - 1)))
  return settled(monday.getUTCFullYear(), monday.getUTCMonth() + 1, monday.getUTCDate())
}

const parseDigits = (text: string): Calendar | undefined => {
  const match = /^(\d{1,4})([-/. ]) ?(\d\d?)\2 ?(\d{1,4})\.?$/.exec(text) ?? /^(\d{4})()(\d\d)(\d\d)$/.exec(text)
  if (match === null) return undefined
  const { 1: first, 3: second, 4: third } = match
  // Only the Republic of China's years have three digits.
  if (first.length === 3 && (first[0] !== "1" || match[2] === " ")) return undefined
  if (third.length === 3 || first.length + third.length > 6) return undefined
  if (first.length < 3 && third.length < 2) return undefined
  return { fields: [Number(first), Number(second), Number(third)], settled: first.length === 4 }
}

const filler = /^(?:de|del|of|the|at|st|nd|rd|th|er|r|г)$/

const parseWords = (text: string): Calendar | undefined => {
  const words = wordsOf(text.replace(/(\d)(?=\D)|(\D)(?=\d)/g, "$1$2 ")).filter((word) => !filler.test(word))
  const numbers = words.filter((word) => /^\d+$/.test(word))
  const names = words.filter((word) => !/^\d+$/.test(word))
  // A weekday may come first, and in some languages it abbreviates like a month: "mar. 2 janv. 2024".
  const month = monthOf(names.at(-1) ?? "")
  if (month === undefined || names.length > 2 || numbers.length === 0 || numbers.length > 2) return undefined
  const [first, second] = numbers.map(Number)
  if (numbers.length === 1) {
    const isYear = numbers[0].length === 4 || (numbers[0].length === 2 && words[1] === numbers[0])
    return isYear && names.length === 1 ? settled(first, month, 1) : undefined
  }
  return numbers[0].length === 4 ? settled(first, month, second) : settled(second, month, first)
}

const weekday = /^[^\d\s,.]{2,12}\.?,? (?=\d+[-/.]\d)|(?<=[-/.]\d+),? \(?[^\d\s,.]{1,12}\.?\)?$/

/** The year before the first of each Japanese era, by its initial and by its name. */
const japaneseEras: Readonly<Record<string, number>> = {
  T: 1911,
  S: 1925,
  H: 1988,
  R: 2018,
  大正: 1911,
  昭和: 1925,
  平成: 1988,
  令和: 2018
}

/** `2024年1月2日`, `2024년 1월`, `令和6年1月2日` or `R6.1.2` with our separators, and Japan's eras as our years. */
const westernized = (text: string): string =>
  text
    .replace(/^([TSHR]|大正|昭和|平成|令和) ?(\d\d?|元)(?=[./年])/, (_, era: string, year: string) =>
      String(japaneseEras[era] + (Number(year) || 1))
    )
    .replace(/^民[國国] ?| ?\(.\)$| ?(星期|周).$/g, "")
    .replace(/ ?[月월]$/, "-01")
    .replace(/ ?[年月년월] ?/g, "-")
    .replace(/ ?[日일]$/, "")

const parseCalendar = (text: string): Calendar | undefined =>
  parseDigits(text) ?? parsePeriod(text) ?? parseWords(text) ?? parseDigits(westernized(text).replace(weekday, ""))

/** A zone's name: `US/Eastern`, `Etc/GMT+5`, or any words after a time. */
const zoneName =
  / \[?[a-z]+(?:\/[a-z][\w+-]*){1,2}\]?$|(?<=:\d\d(?:\.\d+)?(?: ?[ap]m)?) (?![ap]\.? ?m\b)[a-z][a-z. ]{4,}$/i
const halfDayFirst = /(?:(오전|上午|午前)|오후|下午|午後) ?([\d:]+)/

const iso = /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d:\d\d)?$/

const parseIso = (text: string): DateParts | undefined => {
  const pair = (at: number) => 10 * text.charCodeAt(at) + text.charCodeAt(at + 1) - 11 * 48
  const time = text.length === 10 ? 0 : ((pair(11) * 60 + pair(14)) * 60 + pair(17)) * 1000
  if (text.length > 10 && (pair(11) > 24 || pair(14) > 59 || pair(17) > 60)) return undefined
  return { fields: [100 * pair(0) + pair(2), pair(5), pair(8)], settled: true, time, zone: "" }
}

/** The parts of a date, with or without a time. Whether such a day exists is not checked. */
export const parseDate = (cell: string): DateParts | undefined => {
  if (iso.test(cell)) return parseIso(cell)
  if (cell.length > longestDate) return undefined
  const plain = parseDigits(cell)
  if (plain) return { fields: plain.fields, settled: plain.settled, time: 0, zone: "" }
  const dotNet = /^\/Date\((-?\d{1,13})(?:[-+]\d{4})?\)\/$/.exec(cell)
  if (dotNet) return parseDate(new Date(Number(dotNet[1])).toISOString())
  const text = toAscii(cell)
    .replace(/^'/, "")
    .replace(zoneName, "")
    .replace(halfDayFirst, (_, morning?: string, time?: string) => `${time} ${morning ? "am" : "pm"}`)
  const match = colonClock.exec(text) ?? tightClock.exec(text) ?? hourClock.exec(text)
  const clock = match ? toClock(match) : midnight
  const rest = match
    ? `${text.slice(0, match.index).replace(/(?<=\d)T$|[ ,_-]+$/, "")} ${text.slice(match.index + match[0].length)}`
    : text
  const calendar = clock && parseCalendar(rest.trim())
  if (!calendar) return undefined
  const zone = clock.zone || (zoneName.exec(cell)?.[0].replace(/[ [\]]/g, "") ?? "")
  return { fields: calendar.fields, settled: calendar.settled, time: clock.time, zone }
}
