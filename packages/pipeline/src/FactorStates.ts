import { datesAfter } from "@effect-garch/time/Calendar"
import { toDate, toMilliseconds } from "@effect-garch/time/Times"
import { closuresOf } from "@effect-garch/time/TradingDays"
import * as Effect from "effect/Effect"
import * as Struct from "effect/Struct"
import { type CalendarHolder, calendarIn } from "./calendar.js"
import { divide, type Fitted, heldIn, multiply, pick, type States, type Step, shown, type Timed } from "./Factors.js"
import { InvalidConfig } from "./FitConfig.js"
import type { Choices } from "./factors/Factor.js"
import type { Inputs } from "./factors/inputs.js"
import { factors } from "./factors/registry.js"

/** The outside data that these states hold, by their options. */
export const dataIn = (states: States): Inputs =>
  Object.fromEntries(
    heldIn<object>(states).flatMap(({ factor, held }) => (factor.dataIn ? [[factor.option, factor.dataIn(held)]] : []))
  )

/** The states that further outside data change. `names` and `alone` are as for `select`. */
export const take = (states: States, inputs: Choices, names: ReadonlyArray<string>, alone: boolean) =>
  Effect.reduce(factors, {} as States, (changed, factor) => {
    const { key, option } = factor
    const [state, isNone] = [states[key], inputs[option] === "none"]
    if (!factor.take || inputs[option] === undefined || (isNone && !state)) return Effect.succeed(changed)
    if (state === undefined || isNone) {
      const change = isNone ? "dropped from a model that was fitted with" : "added to a model that was fitted without"
      return new InvalidConfig({ option, reason: `cannot be ${change} it. Fit again` })
    }
    const given = factor.select?.(inputs[option], names, alone, state) ?? inputs[option]
    const reason = factor.findInputFault?.(given, state)
    if (reason !== undefined) return new InvalidConfig({ option, reason })
    return Effect.succeed({
      ...changed,
      [key]: Struct.omit({ factors: null, ...factor.take(state, given) }, "factors")
    })
  })

/**
 * The product for each new period, as known before it, the periods over their `divisor`, and the states that have
 * changed. Periods without times have no factors.
 */
export const observe = (states: States, sample: Timed, before: number) => {
  const { times } = sample
  const each: { [Key in keyof States]: Float64Array } = {}
  const changed: States = {}
  const divisors: Array<Float64Array> = []
  let adjusted = sample
  for (const { factor, held } of heldIn<object>(states)) {
    if (!times) break
    const { factors, state } = factor.observe(held, { ...adjusted, times }, before)
    Object.assign(each, { [factor.key]: factors })
    if (state) Object.assign(changed, { [factor.key]: state })
    if (factor.scalesForecastsOnly) continue
    adjusted = divide(adjusted, factors)
    divisors.push(factors)
  }
  return { factors: multiply(Object.values(each)), each, divisor: multiply(divisors), adjusted, changed }
}

/** The product for coming periods at these times, and each factor's own value in any step. */
export const ahead = (states: States, times: Float64Array, before: number) => {
  const held = heldIn<object>(states)
  const each = held.map(({ factor, held }) => [factor, factor.ahead(held, times, before)] as const)
  return {
    factors: multiply(each.map(([, values]) => values)),
    factorsAt: (step: number): Step =>
      Object.fromEntries(each.map(([factor, values]) => [`${factor.key}Factor`, shown(factor, values[step])])),
    doubts: () => held.flatMap(({ factor, held }) => [...(factor.doubts?.(held, times, before) ?? [])])
  }
}

/** Where a fit's factors stand after its last period. A filter will do. */
interface Origin extends CalendarHolder {
  readonly fit: Fitted & CalendarHolder["fit"]
  readonly factorStates?: States | undefined
  readonly lastDate: string | null
  readonly periodsPerYear: number | null
}

export const statesAt = ({ fit, factorStates }: Origin): States => ({ ...pick(fit), ...factorStates })

/** The same as `ahead` for the `count` periods that are due next, with their dates. */
export const upcoming = (origin: Origin, count: number) => {
  const states = statesAt(origin)
  const held = heldIn<object>(states)
  const calendar = calendarIn(origin)
  const dates = datesAfter(origin.lastDate, origin.periodsPerYear, count, calendar)
  if (held.length === 0) return { ...ahead(states, new Float64Array(), Number.NaN), expectedDates: dates }
  const before = toMilliseconds(origin.lastDate ?? "")
  const times = held.reduce<Float64Array>(
    (expected, { factor, held }) =>
      factor.timetable?.(held, before, count, closuresOf(calendar, true).isHoliday) ?? expected,
    Float64Array.from(dates, (date) => toMilliseconds(date ?? ""))
  )
  const intraday = held.some(({ factor }) => factor.intraday)
  const expectedDates = Array.from(times, (time) => (Number.isNaN(time) ? null : toDate(time, intraday)))
  return { ...ahead(states, times, before), expectedDates }
}
