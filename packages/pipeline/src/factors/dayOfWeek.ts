/** The factor by which the day of the week multiplies volatility. Each day's comes from the days before it alone. */

import { mention } from "@effect-garch/support/mention"
import { sumOf } from "@effect-garch/support/vectors"
import { rateOfTimes } from "@effect-garch/time/Calendar"
import { DAY, isIntraday, type Times, weekdayNames, weekdayOf } from "@effect-garch/time/Times"
import * as Schema from "effect/Schema"
import { Float64Series } from "../Float64Series.js"
import { whyNotDaily } from "./daily.js"
import type { Factor, Periods } from "./Factor.js"

const Size = Schema.Finite.pipe(Schema.nonNegative())

/** One number for each weekday, from Sunday. */
const ByWeekday = Schema.Array(Size).pipe(Schema.itemsCount(7))

const State = Schema.Struct({
  /** The sum of each weekday's moves, each over the mean move of its week. Older days count for less. */
  sums: ByWeekday,
  /** The sum of the weights of those days. */
  weights: ByWeekday,
  /** The size of each move in the last seven days, with its day since 1970. */
  lastWeek: Schema.Array(Schema.Struct({ day: Schema.Int, size: Size }))
})
type State = typeof State.Type

const Fitted = Schema.Struct({ ...State.fields, factors: Float64Series })
type Fitted = typeof Fitted.Type

/** A day's weight shrinks by this with each later return, so it halves in about 350. */
const DECAY = 0.998
/** The mean of the weekend is shrunk to 1 as if by this many days. So is that of Monday to Friday, and each day's to its group's. */
const PRIOR = 20
/** The days of a group seldom differ, so each is shrunk further, as if by this many days in all. */
const POOLING = 200
/** That moves a day's size by no more than this, so a day that does stand out keeps most of its difference. */
const LARGEST_PULL = 0.08

const nothingSeen: State = { sums: Array(7).fill(0), weights: Array(7).fill(0), lastWeek: [] }

type Tally = Pick<State, "sums" | "weights">

/** The shrunk mean size of each weekday. */
const sizesOf = ({ sums, weights }: Tally): Array<number> => {
  const [weekendSum, weekendWeight] = [sums[0] + sums[6], weights[0] + weights[6]]
  const ofWeekend = (weekendSum + PRIOR) / (weekendWeight + PRIOR)
  const ofOthers = (sumOf(sums) - weekendSum + PRIOR) / (sumOf(weights) - weekendWeight + PRIOR)
  return sums.map((sum, weekday) => {
    const ofGroup = weekday % 6 === 0 ? ofWeekend : ofOthers
    const own = (sum + PRIOR * ofGroup) / (weights[weekday] + PRIOR)
    const pooled = (sum + POOLING * ofGroup) / (weights[weekday] + POOLING)
    return Math.max(own - LARGEST_PULL, Math.min(own + LARGEST_PULL, pooled))
  })
}

/** The weekday's size over the root mean square of the sizes on all days. It is 1 for a day that is not known. */
const factorOn = (tally: Tally, weekday: number): number => {
  const [sizes, total] = [sizesOf(tally), sumOf(tally.weights)]
  const squares = tally.weights.reduce((sum, weight, each) => sum + weight * sizes[each] ** 2, 0)
  return total > 0 && weekday >= 0 ? sizes[weekday] / Math.sqrt(squares / total) : 1
}

const observe = (state: State, { returns, times, regressors }: Periods) => {
  const [sums, weights] = [[...state.sums], [...state.weights]]
  let { lastWeek } = state
  const factors = returns.map((value, t) => {
    const [day, weekday] = [Math.floor(times.milliseconds[t] / DAY), weekdayOf(times.milliseconds[t])]
    const factor = factorOn({ sums, weights }, weekday)
    const size = 0.375 * Math.abs(value) + 0.7 * Math.sqrt(regressors?.range?.[t] ?? 0)
    lastWeek = [...lastWeek.filter((earlier) => earlier.day > day - 7 && earlier.day < day), { day, size }]
    // Dividing by the week's mean takes out volatility clustering. A week of stale prices teaches nothing.
    const usual = lastWeek.reduce((sum, each) => sum + each.size, 0) / lastWeek.length
    if (usual === 0) return factor
    for (let each = 0; each < 7; each++) {
      sums[each] = DECAY * sums[each] + (each === weekday ? size / usual : 0)
      weights[each] = DECAY * weights[each] + (each === weekday ? 1 : 0)
    }
    return factor
  })
  return { factors, state: { sums, weights, lastWeek } }
}

const isClosedOn = ({ weights }: State, weekday: number): boolean => weights[weekday] < Math.max(...weights) / 2

/** A weekday whose moves are under this share of the week's mean, for this many weeks, has prices that were filled in. */
const FILLED = { size: 0.2, weeks: 3 }

/** The equation takes its scale from all days, so a factor near 0 on some would make it understate the sum over a week. */
const learn = (periods: Periods) => {
  const { factors, state } = observe(nothingSeen, periods)
  const { sums, weights } = state
  const filled = weekdayNames.filter((_, day) => weights[day] > FILLED.weeks && sums[day] < FILLED.size * weights[day])
  if (filled.length === 0) return { fitted: { ...state, factors } }
  const message = `Prices hardly move on ${filled.join(" and ")}, so no weekday factor was used. If the market is closed then, remove those rows.`
  return { warnings: [{ _tag: "DayOfWeekSkipped", message }] }
}

const findFault = (times: Times | null): string | undefined =>
  isIntraday(times) ? `${whyNotDaily(times)}. Use ${mention("seasonal", "time-of-day")}` : whyNotDaily(times)

const undated = {
  _tag: "DayOfWeekSkipped",
  message:
    "The last returns had no dates, so the forecast leaves out the weekday factor. Give returns with their dates."
}

const describe = (fitted: Fitted): string => {
  const open = [1, 2, 3, 4, 5, 6, 0].filter((weekday) => !isClosedOn(fitted, weekday))
  const values = open.map((weekday) => `${factorOn(fitted, weekday).toFixed(2)} on ${weekdayNames[weekday]}`)
  return `at the end of the sample, volatility has a factor of ${values.join(", ")}. The parameters are those of returns divided by it.`
}

export const dayOfWeek = {
  key: "dayOfWeek",
  option: "seasonal",
  value: "day-of-week",
  label: "weekday",
  intraday: false,
  State,
  Fitted,
  findFault,
  isCalledFor: (times) => rateOfTimes(times) === 365 && !isIntraday(times),
  learn,
  observe,
  ahead: (state, times) => times.map((time) => factorOn(state, weekdayOf(time))),
  doubts: (_, times) => (Number.isNaN(times[0]) ? [undated] : []),
  describe
} as const satisfies Factor<State, Fitted>
