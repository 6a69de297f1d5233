/**
 * A factor f multiplies the volatility of a period, and is known before that period. The variance equation is fitted
 * to r/f. See "Adding a factor" in docs/architecture.md.
 */
import type { Sample } from "@effect-garch/garch-model/Observations"
import type { Times } from "@effect-garch/time/Times"
import type * as Schema from "effect/Schema"
import type { Warning } from "../Warning.js"

/** The options that ask for factors. A configuration, its settings and a result's model all have them. */
export interface Choices {
  readonly seasonal?: string | undefined
  /** The data in a configuration, and `true` in a model. */
  readonly events?: unknown
  readonly impliedVolatility?: unknown
}

/** Returns with their times and the model's regressors, divided by the factors that come earlier in the registry. */
export interface Periods extends Sample {
  readonly times: Times
}

/** What any factor leaves in a fit, besides its state. */
export interface FittedFactor {
  /** The factor of each return. */
  readonly factors: Float64Array
  /** What the information criteria charge for it. A factor that learns only from earlier periods costs nothing. */
  readonly degreesOfFreedom?: number
  /** The date and time of the last return, if the day alone does not place the next one. */
  readonly lastTime?: string
}

/** Evidence that a model needs a factor which it lacks. The warning's tag is the factor's key with a capital. */
export interface Advice {
  /** Whether the return at an index is among those whose risk the model understates. */
  isBusy(index: number): boolean
  warning(evidence?: string): Warning
}

/** Times are in milliseconds. `before` is that of the period before those given, or NaN if the series starts afresh. */
export interface Factor<State = object, Fitted = State & FittedFactor, Given = unknown> {
  /** Its key in a fit. Each step of a forecast has its value under this key followed by `Factor`. */
  readonly key: string
  /** The option that asks for it, and that option's value in a model: `true` if the option gives it outside data. */
  readonly option: keyof Choices
  readonly value: string | true
  /** In a sentence, as in "for that time of day". */
  readonly label: string
  /** Whether it varies within a day, so that new returns need their times as well as their dates. */
  readonly intraday: boolean
  /** Whether results give its square, which multiplies the variance. */
  readonly isOfVariance?: true
  /** Whether it is left out of the fit, and of the returns that the variance equation takes in. */
  readonly scalesForecastsOnly?: true
  /** All that it needs to go on from the last period. */
  readonly State: Schema.Schema.AnyNoContext
  /** The state, with what a fit reports of it. */
  readonly Fitted: Schema.Schema.AnyNoContext
  /** Why it has no meaning at these times, as the end of a sentence about its option. */
  findFault(times: Times | null): string | undefined
  /** Whether `auto` takes it unasked. A backtest asks once, so the answer must not depend on the returns. */
  isCalledFor?(times: Times): boolean
  /** The part of its outside data, as plain JSON, for the series with these names. That may be fitted `alone`, or among others. */
  select?(given: Given, names: ReadonlyArray<string>, alone: boolean, state?: State): Given
  /** Why one series cannot use what was selected, or add it to a `state`, as the end of a sentence about its option. */
  findInputFault?(given: Given, state?: State): string | undefined
  /** The state with further outside data, such as the next quarter's dates. */
  take?(state: State, given: Given): State
  /** The outside data that a state holds, as its option takes them. */
  dataIn?(state: State): Given
  /** Learns from a sample. If that is too short, it leaves `fitted` out and says so in a warning. */
  learn(periods: Periods, given: Given): { fitted?: Fitted; warnings?: ReadonlyArray<Warning>; tooFewDays?: number }
  /** The factor of each new period, as known before it, and the state after the last if that has changed. */
  observe(state: State, periods: Periods, before: number): { factors: Float64Array; state?: State }
  /** The factor of each coming period. A time that is not known is NaN. */
  ahead(state: State, times: Float64Array, before: number): Float64Array
  /** Warnings about a forecast of those periods, such as that its outside data end too soon. */
  doubts?(state: State, times: Float64Array, before: number): Iterable<Warning>
  /** When the next `count` periods are due, if it knows their times of day. */
  timetable?(state: State, before: number, count: number, isHoliday: (time: number) => boolean): Float64Array
  /** What it found, for the text and the report. It follows the label and a colon. */
  describe(fitted: Fitted): string
  /** For a model without it: whether the returns plainly have its pattern. */
  advise?(periods: Periods): Advice | undefined
}
