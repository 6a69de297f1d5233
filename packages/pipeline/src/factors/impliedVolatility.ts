/**
 * The factor by which an index such as the VIX moves forecasts. It multiplies the variance by (index / its recent
 * geometric mean)^k, as of the last close. It is not divided out: the variance equation must still learn of a crash.
 */
import { groupDigits } from "@effect-garch/support/groupDigits"
import { mention } from "@effect-garch/support/mention"
import { DAY, toDate } from "@effect-garch/time/Times"
import * as Schema from "effect/Schema"
import { Float64Series } from "../Float64Series.js"
import { type Warnings, warning } from "../wording.js"
import { daysAt, lastUpTo, whyNotDaily } from "./daily.js"
import type { Factor, Periods } from "./Factor.js"
import { type ImpliedVolatility, LARGEST_STEP, sortedCloses } from "./inputs.js"

const fields = {
  /** The days since 1970 of the index's latest closes, and of any that lie beyond the last return. */
  days: Float64Series,
  values: Float64Series,
  /** 1 if the index closes after the asset does, so that its value of the same day is not yet known. */
  lag: Schema.Literal(0, 1)
}

const isInOrder = ({ days, values }: Schema.Struct.Type<typeof fields>) =>
  (days.length === values.length && values.every((value, i) => value > 0 && !(days[i] <= days[i - 1]))) ||
  "must have rising days, each with a value above 0"

const State = Schema.Struct(fields).pipe(Schema.filter(isInOrder))
type State = typeof State.Type

const Fitted = Schema.Struct({ ...fields, factors: Float64Series }).pipe(Schema.filter(isInOrder))
type Fitted = typeof Fitted.Type

/** k for the next day. */
const POWER = 0.85
/** k shrinks by this with each further day, so it averages 0.6 over ten. */
const FADING = 0.92
/** A close's weight in the recent mean shrinks by this with each later one. */
const DECAY = 0.9
/** The recent mean looks back over this many days, beyond which the weights are under 0.2%. */
const MEMORY = 90
/** A close stands in for later ones across a long weekend, and is stale after that. */
const OLDEST = 4

/** The position of the last close that is known at the asset's close on `day`, or −1 if there is none or it is stale. */
const closeOn = ({ days, lag }: State, day: number): number => {
  const last = lastUpTo(days, day - lag)
  return days[last] >= day - lag - OLDEST ? last : -1
}

/** The log of the index over its recent mean, as known on a day. It is 0 where the index is not known. */
const excessOn = (state: State, day: number): number => {
  const { days, values } = state
  const last = closeOn(state, day)
  let [sum, total] = [0, 0]
  for (let i = last, weight = 1; i >= 0 && days[i] > days[last] - MEMORY; i--, weight *= DECAY) {
    sum += weight * Math.log(values[last] / values[i])
    total += weight
  }
  return total > 0 ? sum / total : 0
}

const observe = (state: State, { times }: Periods, before: number) => {
  const days = daysAt(times.milliseconds)
  const eve = Number.isNaN(before) ? days[0] - 1 : Math.floor(before / DAY)
  const factors = Float64Array.from(days, (_, t) => Math.exp((POWER * excessOn(state, days[t - 1] ?? eve)) / 2))
  const kept = lastUpTo(state.days, state.days[lastUpTo(state.days, days[days.length - 1] - 1)] - MEMORY) + 1
  return {
    factors,
    state: { days: state.days.subarray(kept), values: state.values.subarray(kept), lag: state.lag }
  }
}

const ahead = (state: State, times: Float64Array, before: number): Float64Array => {
  const excess = excessOn(state, Math.floor(before / DAY))
  return times.map((_, step) => Math.exp((POWER * FADING ** step * excess) / 2))
}

const stateOf = (given: ImpliedVolatility): State => {
  const { days, values } = sortedCloses(given)
  return { days: Float64Array.from(days), values: Float64Array.from(values), lag: 0 }
}

const dateOf = (day: number): string => toDate(day * DAY)

/** The position of the saved close that new ones follow, and the power of 100 that brings it to their units. */
const joinOf = (saved: State, fresh: State) => {
  const nearest = Math.max(0, lastUpTo(saved.days, fresh.days[0]))
  return { nearest, unit: 100 ** Math.round(Math.log10(fresh.values[0] / saved.values[nearest]) / 2) }
}

/** A close with a misplaced decimal point is as far from the saved ones in any units. */
const findJump = (given: ImpliedVolatility, saved?: State): string | undefined => {
  if (!saved?.days.length) return undefined
  const fresh = stateOf(given)
  const { nearest, unit } = joinOf(saved, fresh)
  const ratio = fresh.values[0] / (unit * saved.values[nearest])
  if (Math.max(ratio, 1 / ratio) <= LARGEST_STEP) return undefined
  const [from, to] = [saved.values[nearest], fresh.values[0]].map((value) => Number(value.toPrecision(4)))
  return `is ${to} on ${dateOf(fresh.days[0])}, but the model has ${from} on ${dateOf(saved.days[nearest])}. Check that it is the same index`
}

/** New closes replace the saved ones of the days that they span. The saved ones are brought to the new ones' units. */
const take = (saved: State, given: ImpliedVolatility): State => {
  const fresh = { ...stateOf(given), lag: saved.lag }
  if (saved.days.length === 0) return fresh
  const { unit } = joinOf(saved, fresh)
  const [from, to] = [fresh.days[0] - 1, fresh.days[fresh.days.length - 1]].map((day) => lastUpTo(saved.days, day) + 1)
  const around = (old: Float64Array, middle: Float64Array) =>
    Float64Array.from([...old.subarray(0, from), ...middle, ...old.subarray(to)])
  const rescaled = saved.values.map((value) => value * unit)
  return { ...fresh, days: around(saved.days, fresh.days), values: around(rescaled, fresh.values) }
}

/** How many standard errors show that the index's move of one day belongs with the asset's return of the next. */
const PLAINLY_LATE = 4

/** Implied volatility rises as prices fall. If it rises before they do, it has seen part of the next return. */
const closesLate = (state: State, { returns, times }: Periods): boolean => {
  const days = daysAt(times.milliseconds)
  let [agreement, count] = [0, 0]
  for (let t = 1; t < days.length; t++) {
    const at = lastUpTo(state.days, days[t - 1])
    if (at < 1 || state.days[at] !== days[t - 1]) continue
    agreement -= Math.sign(state.values[at] - state.values[at - 1]) * Math.sign(returns[t])
    count++
  }
  return agreement > Math.max(PLAINLY_LATE * Math.sqrt(count), 0.1 * count)
}

/** Holidays alone leave no return without a close, so more than this share of them means gaps in the index. */
const FEW_GAPS = 0.02
/** An index that repeats its value on more days than this has been filled in. */
const MANY_REPEATS = 0.5

function* sampleWarnings(state: State, { times }: Periods): Warnings {
  const closes = daysAt(times.milliseconds).map((day) => closeOn(state, day))
  const count = closes.filter((close) => close < 0).length
  if (count > FEW_GAPS * closes.length) {
    yield warning(
      { _tag: "IndexGaps", count },
      `The implied volatility runs from ${dateOf(state.days[0])} to ${dateOf(state.days[state.days.length - 1])}, and has no recent value for ${groupDigits(count)} of ${groupDigits(closes.length)} returns.`,
      "On such days it changes no forecast."
    )
  }
  const repeats = closes.filter((close) => close > 0 && state.values[close] === state.values[close - 1]).length
  if (repeats > MANY_REPEATS * closes.length) {
    yield warning(
      { _tag: "StaleIndex", count: repeats },
      `The implied volatility repeats its last value on ${groupDigits(repeats)} of ${groupDigits(closes.length)} days. It needs each day's close.`
    )
  }
  if (state.lag > 0) {
    yield warning(
      "LateIndex",
      "The implied volatility moves a day ahead of the returns, so it seems to close after this market does.",
      "Its value of the same day would look ahead, so that of the day before is used."
    )
  }
}

const learn = (periods: Periods, given: ImpliedVolatility) => {
  const asGiven = stateOf(given)
  const start: State = closesLate(asGiven, periods) ? { ...asGiven, lag: 1 } : asGiven
  const { factors, state } = observe(start, periods, Number.NaN)
  return { fitted: { ...state, factors }, warnings: [...sampleWarnings(start, periods)] }
}

function* doubts(state: State, _: Float64Array, before: number): Warnings {
  const day = Math.floor(before / DAY)
  const last = state.days[lastUpTo(state.days, day - state.lag)]
  const isUsed = closeOn(state, day) >= 0
  if (last === day || (isUsed && state.lag > 0)) return
  yield warning(
    "StaleIndex",
    `The implied volatility has no value for ${dateOf(day)}, the day of the last return,`,
    isUsed ? `so that of ${dateOf(last)} stands in.` : "or for the days just before, so it changes no forecast.",
    `Give its latest closes with ${mention("impliedVolatility")}.`
  )
}

/** A configuration may be sent as JSON, which has no typed arrays. */
const dataIn = ({ days, values }: State): ImpliedVolatility => ({
  dates: { milliseconds: Array.from(days, (day) => day * DAY), intraday: false },
  values: Array.from(values)
})

export const impliedVolatility = {
  key: "impliedVolatility",
  option: "impliedVolatility",
  value: true,
  label: "implied vol",
  intraday: false,
  isOfVariance: true,
  scalesForecastsOnly: true,
  State,
  Fitted,
  findFault: whyNotDaily,
  select: (given) => dataIn(stateOf(given)),
  findInputFault: findJump,
  learn,
  take,
  dataIn,
  observe,
  ahead,
  doubts,
  describe: () =>
    `each forecast's variance is multiplied by the index over its recent mean, to the power ${POWER} for the next day and less for later ones. The parameters and the fitted volatilities leave that out.`
} as const satisfies Factor<State, Fitted, ImpliedVolatility>
