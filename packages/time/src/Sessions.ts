/** When intraday bars come, as a sample shows it, and so when the next are due. */
import * as Schema from "effect/Schema"
import { DAY, MINUTE, sortedSteps, type Times, WEEK, within } from "./Times.js"

/** Times are in milliseconds on the data's own clock. */
export const Sessions = Schema.Struct({
  /** The median step from one bar to the next. */
  bar: Schema.Finite.pipe(Schema.positive()),
  /** After how long the sessions repeat: a week, or a day if the sample is shorter than a week. */
  period: Schema.Literal(DAY, WEEK),
  /** Unbroken runs of bars, each from its `start` in the period. There are none if bars keep no timetable. */
  runs: Schema.Array(Schema.Struct({ start: Schema.Finite, bars: Schema.Int.pipe(Schema.positive()) }))
})
export type Sessions = typeof Sessions.Type

/** Enough to outvote a holiday, and few enough to follow a change of the clocks. */
const RECENT_PERIODS = 3

/** The minutes since midnight. */
export const minuteOf = (moment: number): number => Math.floor(within(DAY, moment) / MINUTE)

/** `09:30`, from the minutes since midnight. */
export const clockText = (minute: number): string => new Date(minute * MINUTE).toISOString().slice(11, 16)

/** The timetable holds each time of the week at which a bar came in at least half of the last weeks. */
export const learn = (times: Times): Sessions => {
  const moments = Float64Array.from(times.milliseconds)
  const steps = sortedSteps(times)
  const bar = Math.max(1, steps[(steps.length - 1) >> 1])
  const last = moments[moments.length - 1]
  const period = last - moments[0] + bar >= WEEK ? WEEK : DAY
  const from = Math.max(moments[0], last - RECENT_PERIODS * period + 1)
  const recent = moments.filter((moment) => moment >= from)
  const seen = new Map<number, number>()
  for (const moment of recent) seen.set(within(period, moment), (seen.get(within(period, moment)) ?? 0) + 1)
  const chances = (offset: number) => Math.floor((last - offset) / period) - Math.ceil((from - offset) / period) + 1
  const usual = [...seen].filter(([offset, count]) => 2 * count >= chances(offset)).sort(([a], [b]) => a - b)
  const runs: Array<{ start: number; bars: number }> = []
  if (2 * usual.reduce((sum, [, count]) => sum + count, 0) < recent.length) return { bar, period, runs }
  for (const [start] of usual) {
    const run = runs.at(-1)
    if (run !== undefined && run.start + run.bars * bar === start) run.bars++
    else runs.push({ start, bars: 1 })
  }
  return { bar, period, runs }
}

const nextBar = ({ bar, period, runs }: Sessions, moment: number): number => {
  if (runs.length === 0) return moment + bar
  const offset = within(period, moment)
  const run = runs.find(({ start, bars }) => start + (bars - 1) * bar > offset)
  if (run === undefined) return moment + period + runs[0].start - offset
  return moment + run.start + Math.max(0, Math.floor((offset - run.start) / bar) + 1) * bar - offset
}

/** The times at which the next `count` bars are due. A day that has begun to trade is no holiday. */
export const after = (
  sessions: Sessions,
  origin: number,
  count: number,
  isHoliday: (time: number) => boolean = () => false
): Float64Array => {
  let moment = origin
  return new Float64Array(count).map(() => {
    const today = Math.floor(moment / DAY)
    do moment = nextBar(sessions, moment)
    while (Math.floor(moment / DAY) > today && isHoliday(moment))
    return moment
  })
}
