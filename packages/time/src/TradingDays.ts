/**
 * The days on which a market has traded, and so those on which it will. Recording them is one pass over the dates.
 * The rules that they show are looked for only when a coming day is asked about.
 */
import { boundedCache } from "@effect-garch/support/boundedCache"
import * as Schema from "effect/Schema"
import { markets, newYearAndChristmas, type Rule, rulesFor, yearOf } from "./holidayRules.js"
import { DAY, type Times, toDate, toMilliseconds, weekdayOf } from "./Times.js"

const IsoDay = Schema.String.pipe(Schema.filter((date) => date.length === 10 && !Number.isNaN(toMilliseconds(date))))

export const TradingDays = Schema.Struct({
  /** The last day of `traded`. */
  lastDate: IsoDay,
  /** A character for each day of the last years: 1 if it had a return, 0 if it had none, and ? in a long gap. */
  traded: Schema.String.pipe(Schema.pattern(/^[01?]*$/)),
  /** Closed days that the user gave. */
  holidays: Schema.optional(Schema.Array(IsoDay))
})
export type TradingDays = typeof TradingDays.Type

const [TRADED, CLOSED, UNKNOWN] = ["1", "0", "?"]

/** In eleven years nearly every date falls on a Saturday and on a Sunday, which shows how its holiday moves. */
const YEARS_KEPT = 11
/** A longer gap is a suspension, or rows that are missing. It says nothing about holidays. */
const LONGEST_CLOSURE = 14

const dayOf = (milliseconds: number): number => Math.floor(milliseconds / DAY)

const decoder = new TextDecoder()

const gapOf = (length: number): string => (length > LONGEST_CLOSURE ? UNKNOWN : CLOSED).repeat(length)

/** The record with these times, which take the place of whatever it held from their first day on. */
export const record = (known: TradingDays | undefined, { milliseconds }: Times): TradingDays => {
  const kept = 366 * YEARS_KEPT
  const last = dayOf(milliseconds[milliseconds.length - 1])
  const first = Math.max(dayOf(milliseconds[0]), last - kept + 1)
  const [traded, closed, unknown] = [TRADED, CLOSED, UNKNOWN].map((mark) => mark.charCodeAt(0))
  const marks = new Uint8Array(Math.max(0, last - first + 1)).fill(closed)
  for (let t = milliseconds.length - 1, later = marks.length - 1; t >= 0 && later > 0; t--) {
    const day = dayOf(milliseconds[t]) - first
    if (later - day - 1 > LONGEST_CLOSURE) marks.fill(unknown, Math.max(0, day + 1), later)
    marks[day] = traded
    later = day
  }
  marks[0] = first === dayOf(milliseconds[0]) ? traded : marks[0]
  const gap = known ? first - dayOf(toMilliseconds(known.lastDate)) - 1 : 0
  const earlier = known === undefined ? "" : gap < 0 ? known.traded.slice(0, gap) : known.traded + gapOf(gap)
  return { ...known, lastDate: toDate(last * DAY), traded: (earlier + decoder.decode(marks)).slice(-kept) }
}

/** What a record shows of any day. */
interface History {
  readonly last: number
  /** The years whose holidays it may hold. */
  readonly firstYear: number
  readonly lastYear: number
  readonly isWeekend: (day: number) => boolean
  /** A day of the weekend is unknown, since it says nothing about a holiday. */
  readonly markOf: (day: number) => string
}

/** The week is that of the last half year, since markets have changed theirs. */
const WEEKS = 26
/** The usual week counts as this many weeks of evidence, so that one closed Monday does not close them all. */
const USUAL_WEEKS = 1.5

const historyOf = (known: TradingDays | undefined, usuallyEveryDay: boolean): History => {
  const traded = known?.traded ?? ""
  const last = known ? dayOf(toMilliseconds(known.lastDate)) : 0
  const at = (day: number): string =>
    day <= last && day > last - traded.length ? traded[traded.length - 1 - (last - day)] : UNKNOWN
  const votes = [0, 1, 2, 3, 4, 5, 6].map((weekday) => (usuallyEveryDay || weekday % 6 > 0 ? 1 : -1) * USUAL_WEEKS)
  for (let day = last - 7 * WEEKS + 1; day <= last; day++) {
    const mark = at(day)
    if (mark !== UNKNOWN) votes[weekdayOf(day * DAY)] += mark === TRADED ? 1 : -1
  }
  // However sparse the dates, the most traded weekday is open.
  const least = Math.min(0, Math.max(...votes))
  const isWeekend = (day: number): boolean => votes[weekdayOf(day * DAY)] < least
  const [firstYear, lastYear] = [yearOf(last - traded.length - 1), yearOf(last + 1)]
  return {
    last,
    firstYear,
    lastYear,
    isWeekend,
    markOf: (day) => (Number.isNaN(day) || isWeekend(day) ? UNKNOWN : at(day))
  }
}

/** A market is recognised, and the chance of a closed day is measured, on this many days. */
const RECENT = 730

const recentDays = ({ last, markOf }: History) => {
  const closed: Array<number> = []
  let seen = 0
  for (let day = last - RECENT + 1; day <= last; day++) {
    const mark = markOf(day)
    if (mark !== UNKNOWN) seen++
    if (mark === CLOSED) closed.push(day)
  }
  return { closed, seen }
}

/** The known markets that explain the closed days best, and more than twice as many as they get wrong. */
const recognize = ({ last, markOf }: History, closed: ReadonlyArray<number>): Array<ReadonlyArray<Rule>> => {
  const years = [0, 1, 2].map((back) => yearOf(last) - back)
  const daysOf = (rules: ReadonlyArray<Rule>) =>
    years.flatMap((year) => rules.map(({ dayIn }) => dayIn(year))).filter((day) => day > last - RECENT)
  const universal = daysOf(newYearAndChristmas)
  const telling = closed.filter((day) => !universal.includes(day))
  const scored = Object.values(markets).map((rules) => {
    const days = daysOf(rules)
    const explained = telling.filter((day) => days.includes(day)).length
    const wrong = telling.length - explained + days.filter((day) => markOf(day) === TRADED).length
    return { rules, score: explained - 2 * wrong }
  })
  const best = Math.max(1, ...scored.map(({ score }) => score))
  return scored.filter(({ score }) => score === best).map(({ rules }) => rules)
}

/** The days on which a rule has held, latest first, back to the last on which it failed. */
const evidenceFor = (rule: Rule, { firstYear, lastYear, markOf }: History) => {
  const held: Array<number> = []
  for (let year = lastYear; year >= firstYear; year--) {
    const day = rule.dayIn(year)
    const mark = markOf(day)
    if (mark === TRADED) return { rule, held, hasFailed: true }
    if (mark === CLOSED) held.push(day)
  }
  return { rule, held, hasFailed: false }
}
type Evidence = ReturnType<typeof evidenceFor>

const familiar = new Set(Object.values(markets).flatMap((rules) => rules.map(({ key }) => key)))

/** A rule that a known market follows starts with one day in its favour. */
const strengthOf = ({ rule, held }: Evidence): number => held.length + (familiar.has(rule.key) ? 1 : 0)

/** Whether another rule explains the same days better, as "last Monday" may those of "fourth Monday". */
const isExplainedAway = (own: Evidence, history: History): boolean => {
  const rivals = rulesFor(own.held[0])
    .map((rule) => evidenceFor(rule, history))
    .filter(({ held }) => own.held.every((day) => held.includes(day)))
  const best = Math.max(...rivals.map(strengthOf))
  return rivals.find((rival) => strengthOf(rival) === best)?.rule.key !== own.rule.key
}

/** A rule is believed once chance would close all its days less often than this. That takes two days in most markets. */
const BY_CHANCE = 0.005

const learnHolidays = (history: History): ((day: number) => boolean) => {
  const { closed, seen } = recentDays(history)
  const recognized = recognize(history, closed)
  const needed = Math.max(2, Math.log(BY_CHANCE) / Math.log(closed.length / (seen + 1)))
  const stillHolds = (rule: Rule): boolean => {
    const { held, hasFailed } = evidenceFor(rule, history)
    return held.length > 0 || !hasFailed
  }
  const hasWeekend = [0, 1, 2, 3, 4, 5, 6].some(history.isWeekend)
  const assumed = (recognized.length > 0 ? recognized : [hasWeekend ? newYearAndChristmas : []]).map((rules) =>
    rules.filter(stillHolds)
  )
  const isAssumed = (day: number): boolean => {
    const year = yearOf(day)
    return assumed.every((rules) => rules.some(({ dayIn }) => dayIn(year) === day))
  }
  const isLearnt = (rule: Rule): boolean => {
    const evidence = evidenceFor(rule, history)
    if (evidence.held.length === 0) return false
    // Days that are closed anyway are no evidence, and a rule that has failed needs one more.
    const discount = (recognized.length > 0 ? evidence.held.filter(isAssumed).length : 0) + (evidence.hasFailed ? 1 : 0)
    return strengthOf(evidence) - discount >= needed && !isExplainedAway(evidence, history)
  }
  return (day) => isAssumed(day) || rulesFor(day).some(isLearnt)
}

/** Whether a rule could be assumed or learnt. Most days have none that could, and then nothing need be learnt. */
const isCandidate = (rule: Rule, history: History): boolean =>
  familiar.has(rule.key) || evidenceFor(rule, history).held.length > 0

/** The series of a batch or a portfolio mostly share their dates. */
const cached = boundedCache<(day: number) => boolean>(256)

/** Why a market may be closed at a time, in milliseconds. */
export interface Closures {
  readonly isWeekend: (time: number) => boolean
  readonly isHoliday: (time: number) => boolean
}

/**
 * The closed days that a record leads one to expect. Without one they are Saturdays, Sundays, 1 January and 25 December,
 * or none if the market is taken to trade every day.
 */
export const closuresOf = (known: TradingDays | undefined, usuallyEveryDay: boolean): Closures => {
  const history = historyOf(known, usuallyEveryDay)
  let learnt: ((day: number) => boolean) | undefined
  const isLearnt = (day: number): boolean => {
    if (!rulesFor(day).some((rule) => isCandidate(rule, history))) return false
    learnt ??= cached(`${usuallyEveryDay} ${known?.lastDate} ${known?.traded}`, () => learnHolidays(history))
    return learnt(day)
  }
  const given = new Set(known?.holidays)
  const isHoliday = (day: number) => (given.size > 0 && given.has(toDate(day * DAY))) || isLearnt(day)
  return { isWeekend: (time) => history.isWeekend(dayOf(time)), isHoliday: (time) => isHoliday(dayOf(time)) }
}

/** The holidays that were given, but on which the market traded. */
export const tradedHolidays = ({ lastDate, traded, holidays = [] }: TradingDays): Array<string> =>
  holidays.filter(
    (date) => traded[traded.length - 1 - dayOf(toMilliseconds(lastDate) - toMilliseconds(date))] === TRADED
  )
