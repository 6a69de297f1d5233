/**
 * The factor by which scheduled announcements raise the variance. With D the first trading day on or after the date, A
 * the asset's size of event and p the chance that it comes before the close, the variance is multiplied by
 *
 *     1 + p·A on D,    1 + (1 − p)·A + p·echo on D + 1,    1 + (1 − p)·echo + p·echo/3 on D + 2.
 *
 * A and p come from the earlier events alone.
 */
import { groupDigits } from "@effect-garch/support/groupDigits"
import { mention } from "@effect-garch/support/mention"
import { DAY, type Times, toDate } from "@effect-garch/time/Times"
import * as Schema from "effect/Schema"
import { Float64Series } from "../Float64Series.js"
import { round, type Warnings, warning } from "../wording.js"
import { daysAt, lastUpTo, whyNotDaily } from "./daily.js"
import { advise, offDates } from "./eventEvidence.js"
import { datesOf, EventList, findListFault, type Schedule, scheduleOf, select, take, usualGap } from "./eventList.js"
import type { Factor, Periods } from "./Factor.js"
import { dayOf, type Events } from "./inputs.js"

const Size = Schema.Finite.pipe(Schema.nonNegative())

const State = Schema.Struct({
  ...EventList.fields,
  /** The sum of the events' excess variances, each in ordinary days. Older events count for less. */
  excess: Schema.Finite,
  /** The sum of the weights of those events. */
  weight: Size,
  /** Above 0 if the moves have come on D, and below if on D + 1. */
  earliness: Schema.Finite,
  /** The size of an ordinary day's move, as a weighted sum and the sum of its weights. */
  ordinary: Schema.Tuple(Size, Size),
  /** The last three days since 1970, each with its measured variance and that expected of an ordinary day. */
  recent: Schema.Array(Schema.Struct({ day: Schema.Int, variance: Size, usual: Size }))
})
type State = typeof State.Type

const Fitted = Schema.Struct({ ...State.fields, factors: Float64Series })
type Fitted = typeof Fitted.Type

/** A of a typical quarterly report, which counts as one event of the asset's own. */
const TYPICAL_SIZE = 8
/** Events that come sooner than this many days after the last, such as a central bank's, are expected to be smaller. */
const QUARTER = 70
/** An event's weight shrinks by this with each later one: for its size, and for its timing. */
const DECAY = { size: 0.9, timing: 0.8 }
/** No one event counts as more ordinary days than this. */
const LARGEST_EXCESS = 100
const LEAST_SIZE = 0.1
/** What a large event adds to the day after its move. */
const ECHO = 0.9
/** p stays this close to ½ when it is learnt, and when the list gives the timing. */
const CERTAINTY = { learnt: 0.47, given: 0.47 }
/** How an ordinary day's variance is measured: the decay of the mean move, and the ratio of the variance to its square. */
const ORDINARY = {
  bars: { decay: 0.9, ratio: 1 },
  closes: { decay: 0.95, ratio: 1.5 }
}
/** An ordinary day's size is known after this much weight. */
const WARMED_UP = 4

/** The event whose D is `day`, given the trading day before. One on a closed day comes before the next close. */
const eventOn = ({ dates, days }: Schedule, day: number, eve = day - 1) => {
  const at = lastUpTo(days, day)
  if (!(days[at] > eve)) return undefined
  const typicalSize = TYPICAL_SIZE * Math.min(1, (days[at] - (days[at - 1] ?? -Infinity)) / QUARTER) ** 2
  return { timing: days[at] < day ? "before" : dates[at].timing, isOnClosedDay: days[at] < day, typicalSize }
}

type Learnt = Pick<State, "excess" | "weight" | "earliness">

const sizeOf = ({ excess, weight }: Learnt, typicalSize: number): number =>
  Math.max(LEAST_SIZE, (excess + typicalSize) / (weight + 1))

const chanceBefore = ({ earliness }: Learnt, timing?: string): number =>
  0.5 + (timing ? (timing === "before" ? 1 : -1) * CERTAINTY.given : CERTAINTY.learnt * Math.tanh(earliness))

/** The multiplier of the variance on `days[t]`. */
const varianceRatio = (schedule: Schedule, learnt: Learnt, days: ReadonlyArray<number>, t: number): number => {
  let ratio = 1
  for (let age = 0; age <= Math.min(2, t); age++) {
    const event = eventOn(schedule, days[t - age], days[t - age - 1])
    if (event === undefined) continue
    const [size, p] = [sizeOf(learnt, event.typicalSize), chanceBefore(learnt, event.timing)]
    const echo = (ECHO * size) / (size + 2)
    ratio += [p * size, (1 - p) * size + p * echo, (1 - p) * echo + (p * echo) / 3][age]
  }
  return ratio
}

type Recent = State["recent"][number]

/** What an event adds to the learnt size and timing, at the close of D + 1. */
const afterEvent = (learnt: Learnt, first: Recent, second: Recent, showsTiming: boolean): Learnt => {
  const [sum, { usual }] = [first.variance + second.variance, first]
  return {
    excess: DECAY.size * learnt.excess + Math.min(LARGEST_EXCESS, sum / usual - 2),
    weight: DECAY.size * learnt.weight + 1,
    earliness: showsTiming
      ? DECAY.timing * learnt.earliness + (first.variance - second.variance) / (sum + usual)
      : learnt.earliness
  }
}

const recentBefore = ({ recent }: State, before: number) => (Number.isNaN(before) ? [] : recent)

const observe = (state: State, { returns, times, regressors }: Periods, before: number) => {
  const schedule = scheduleOf(state.dates)
  const range = regressors?.range
  const { decay, ratio } = range ? ORDINARY.bars : ORDINARY.closes
  const seen = [...recentBefore(state, before)]
  const days = [...seen.map(({ day }) => day), ...daysAt(times.milliseconds)]
  let learnt: Learnt = { excess: state.excess, weight: state.weight, earliness: state.earliness }
  let [sum, weight] = Number.isNaN(before) ? [0, 0] : state.ordinary
  const factors = returns.map((value, row) => {
    const t = seen.length
    const factor = Math.sqrt(varianceRatio(schedule, learnt, days, t))
    const usual = weight < WARMED_UP ? 0 : ratio * (sum / weight) ** 2
    seen.push({ day: days[t], variance: range ? (value * value + range[row]) / 2 : value * value, usual })
    sum = decay * sum + (range ? Math.sqrt(range[row]) : Math.abs(value)) / factor
    weight = decay * weight + 1
    const event = t > 0 && seen[t - 1].usual > 0 && eventOn(schedule, days[t - 1], days[t - 2])
    if (event) learnt = afterEvent(learnt, seen[t - 1], seen[t], !event.isOnClosedDay)
    return factor
  })
  const { symbol, dates, replaced } = state
  const ordinary = [sum, weight] as const
  return {
    factors,
    state: {
      ...(symbol && { symbol }),
      dates,
      ...(replaced && { replaced }),
      ...learnt,
      ordinary,
      recent: seen.slice(-3)
    }
  }
}

const ahead = (state: State, times: Float64Array, before: number): Float64Array => {
  const schedule = scheduleOf(state.dates)
  const past = recentBefore(state, before).map(({ day }) => day)
  const days = [...past, ...daysAt(times)]
  return times.map((_, step) => Math.sqrt(varianceRatio(schedule, state, days, past.length + step)))
}

/** The first and the last return that each event is expected to move: D, D + 1, or both if its timing is not given. */
export const eventSpans = (given: Events, times: Times): Array<readonly [number, number]> => {
  const [schedule, days] = [scheduleOf(datesOf(given)), daysAt(times.milliseconds)]
  return days.flatMap((day, t) => {
    const event = eventOn(schedule, day, days[t - 1])
    return event ? [[event.timing === "after" ? t + 1 : t, event.timing === "before" ? t : t + 1] as const] : []
  })
}

function* sampleWarnings(periods: Periods, given: Events, { dates }: State): Warnings {
  const spans = eventSpans(given, periods.times)
  if (dates.length === 0) yield warning("NoEvents", "The events have no row for this series, so it has none.")
  else if (spans.length === 0) {
    yield warning(
      "NoEvents",
      `The events run from ${dates[0].date} to ${dates[dates.length - 1].date}, and none is in the sample.`,
      "Their size is taken to be typical, and not learnt. Give the past dates too."
    )
  }
  yield* offDates(periods, spans)
}

const learn = (periods: Periods, given: Events) => {
  const start = take<State>({ dates: [], excess: 0, weight: 0, earliness: 0, ordinary: [0, 0], recent: [] }, given)
  const { factors, state } = observe(start, periods, Number.NaN)
  return { fitted: { ...state, factors }, warnings: [...sampleWarnings(periods, given, state)] }
}

/** The next event may come this early, as a share of the usual gap. */
const EARLIEST_NEXT = 0.85

function* doubts({ dates, replaced = [], recent }: State, times: Float64Array): Warnings {
  const today = recent.at(-1)?.day ?? Number.NEGATIVE_INFINITY
  const dropped = replaced.find((date) => dayOf(date) >= today && dayOf(date) * DAY <= times[times.length - 1])
  if (dropped !== undefined) {
    yield warning(
      "EventMoved",
      `The event of ${dropped} was taken to have moved, since a later list has a date near it and leaves it out.`,
      `If it still takes place, the risk on its day is understated: give both dates in ${mention("events")}.`
    )
  }
  const schedule = scheduleOf(dates)
  const [last, gap, end] = [schedule.days.at(-1), usualGap(schedule), times[times.length - 1] / DAY]
  if (last === undefined) return
  if (Number.isNaN(end)) {
    yield warning("EventsEnd", "The coming trading days are not known, so the forecast leaves out any events on them.")
  } else if (end > last + EARLIEST_NEXT * gap) {
    yield warning(
      "EventsEnd",
      `The events end on ${toDate(last * DAY)}, and the next may be due by ${toDate(end * DAY)}.`,
      `The risk on its day would be understated. Add its date to ${mention("events")}.`
    )
  }
}

const describe = (fitted: Fitted): string => {
  const { symbol, dates, recent } = fitted
  if (dates.length === 0) return "none is listed for this series."
  const schedule = scheduleOf(dates)
  const past = lastUpTo(schedule.days, recent[recent.length - 1]?.day) + 1
  const size = sizeOf(fitted, eventOn(schedule, schedule.days[dates.length - 1])?.typicalSize ?? TYPICAL_SIZE)
  const p = chanceBefore(fitted)
  const timing =
    p > 0.7 ? "mostly on its date" : p < 0.3 ? "mostly on the day after its date" : "on its date or the day after"
  const whose = symbol === undefined ? "" : ` for ${JSON.stringify(symbol)}`
  return `${groupDigits(past)} listed${whose} up to the end of the sample. One adds the variance of ${round(size)} ordinary days, ${timing}. The parameters are those of ordinary days.`
}

export const events = {
  key: "event",
  option: "events",
  value: true,
  label: "events",
  intraday: false,
  isOfVariance: true,
  State,
  Fitted,
  findFault: whyNotDaily,
  select,
  findInputFault: findListFault,
  learn,
  take,
  dataIn: ({ dates, symbol }) => dates.map((event) => ({ ...event, symbol })),
  observe,
  ahead,
  doubts,
  describe,
  advise
} as const satisfies Factor<State, Fitted, Events>
