/** The rules by which markets close. Days are counted from 1 January 1970. */
import { boundedCache } from "@effect-garch/support/boundedCache"
import { DAY, weekdayOf } from "./Times.js"

export interface Rule {
  /** The same for equal rules. */
  readonly key: string
  /** The day that it closes for that year, or NaN if there is none. */
  readonly dayIn: (year: number) => number
}

const dayOf = (year: number, month: number, date: number): number => Date.UTC(year, month - 1, date) / DAY

export const yearOf = (day: number): number => new Date(day * DAY).getUTCFullYear()

/** By how many days a holiday moves when it falls on a Saturday, and on a Sunday. */
const moves = { never: [0, 0], nearest: [-1, 1], offSunday: [0, 1], toMonday: [2, 1], twoDays: [2, 2] } as const
type Move = keyof typeof moves

const fixed = (month: number, date: number, move: Move = "never"): Rule => ({
  key: `${month}-${date} ${move}`,
  dayIn: (year) => {
    const day = dayOf(year, month, date)
    const weekday = weekdayOf(day * DAY)
    return day + (weekday === 6 ? moves[move][0] : weekday === 0 ? moves[move][1] : 0)
  }
})

const [MONDAY, THURSDAY] = [1, 4]

const nthWeekday = (month: number, weekday: number, n: number | "last"): Rule => ({
  key: `${month} ${weekday} ${n}`,
  dayIn: (year) => {
    const earliest = n === "last" ? dayOf(year, month + 1, 1) - 7 : dayOf(year, month, 7 * n - 6)
    return earliest + ((weekday - weekdayOf(earliest * DAY) + 7) % 7)
  }
})

/** Western Easter, the Sunday after the paschal full moon, by Gauss's rule. */
export const easterIn = (year: number): number => {
  const [cycle, century] = [year % 19, Math.floor(year / 100)]
  const correction = century - Math.floor(century / 4) - Math.floor((8 * century + 13) / 25)
  const moon = (19 * cycle + 15 + correction) % 30
  const fullMoon = dayOf(year, 3, 21) + moon - (moon === 29 || (moon === 28 && cycle > 10) ? 1 : 0)
  return fullMoon + 7 - weekdayOf(fullMoon * DAY)
}

const fromEaster = (days: number): Rule => ({ key: `Easter ${days}`, dayIn: (year) => easterIn(year) + days })

/** From Carnival to the day after Corpus Christi. */
const EASTER_SEASON = { first: -48, last: 61 }

const since = (first: number, { key, dayIn }: Rule): Rule => ({
  key,
  dayIn: (year) => (year < first ? Number.NaN : dayIn(year))
})

const findRulesFor = (day: number): Array<Rule> => {
  const partsOf = (each: number) => [new Date(each * DAY).getUTCMonth() + 1, new Date(each * DAY).getUTCDate()] as const
  const [year, [month, date], weekday] = [yearOf(day), partsOf(day), weekdayOf(day * DAY)]
  const weekend = [day + 1, day - 1, day - 2].filter((each) => weekdayOf(each * DAY) % 6 === 0)
  const distance = day - easterIn(year)
  return [
    ...[day, ...weekend].flatMap((each) => Object.keys(moves).map((move) => fixed(...partsOf(each), move as Move))),
    nthWeekday(month, weekday, "last"),
    ...(date <= 28 ? [nthWeekday(month, weekday, Math.ceil(date / 7))] : []),
    ...(distance >= EASTER_SEASON.first && distance <= EASTER_SEASON.last ? [fromEaster(distance)] : [])
    // A holiday that moves off a weekend may fall in another year than its own.
  ].filter(({ dayIn }) => dayIn(year) === day || dayIn(year + 1) === day || dayIn(year - 1) === day)
}

/** The series of a batch, and the days of a backtest, ask about the same days. */
const cached = boundedCache<ReadonlyArray<Rule>>(512)

/** Every rule that would close a day, the simplest first. */
export const rulesFor = (day: number): ReadonlyArray<Rule> => cached(String(day), () => findRulesFor(day))

/** Nearly every market that has a weekend closes on these. */
export const newYearAndChristmas = [fixed(1, 1), fixed(12, 25)]

const [goodFriday, easterMonday] = [fromEaster(-2), fromEaster(1)]

/** Calendars that a few months of dates are enough to recognise. */
export const markets: Readonly<Record<string, ReadonlyArray<Rule>>> = {
  newYork: [
    fixed(1, 1, "offSunday"),
    since(1998, nthWeekday(1, MONDAY, 3)),
    nthWeekday(2, MONDAY, 3),
    goodFriday,
    nthWeekday(5, MONDAY, "last"),
    since(2022, fixed(6, 19, "nearest")),
    fixed(7, 4, "nearest"),
    nthWeekday(9, MONDAY, 1),
    nthWeekday(11, THURSDAY, 4),
    fixed(12, 25, "nearest")
  ],
  london: [
    fixed(1, 1, "toMonday"),
    goodFriday,
    easterMonday,
    nthWeekday(5, MONDAY, 1),
    nthWeekday(5, MONDAY, "last"),
    nthWeekday(8, MONDAY, "last"),
    fixed(12, 25, "twoDays"),
    fixed(12, 26, "twoDays")
  ],
  euroArea: [...newYearAndChristmas, goodFriday, easterMonday, fixed(5, 1), fixed(12, 26)]
}
