/** Trades or quotes, gathered into OHLC bars with their realised variance. */
import { InvalidRiskOption } from "@effect-garch/forecast/errors"
import type { Bar } from "@effect-garch/market-data/Bar"
import { type Moment, momentOf, textOf, zoneOf } from "@effect-garch/market-data/oneBar"
import { DAY, MINUTE, toDate, within } from "@effect-garch/time/Times"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import { InvalidBar } from "./errors.js"

/** One trade or quote. */
export interface Tick {
  readonly date: string | Date | number
  readonly price: number
  readonly volume?: number | undefined
}

/** The options of `barsFromTicks`. */
export interface TickOptions {
  /** The length of a bar, such as "5 minutes". It must divide a day. Default: "1 day". */
  readonly every?: Duration.DurationInput | undefined
  /** How often the price is sampled for the realised variance. Default: "5 minutes" in daily bars, or else 0, for each tick. */
  readonly sampleEvery?: Duration.DurationInput | undefined
  /** The zone whose days the bars follow, such as "America/New_York". Default: that of the ticks, which is UTC for a `Date`. */
  readonly timeZone?: string | undefined
}

/** A bar that is dated by its start. */
export interface TickBar extends Bar {
  readonly date: string
  readonly open: number
  readonly high: number
  readonly low: number
  readonly volume: number
  /** The sum of the squared percent log returns between sampled prices, from the previous bar's close to this one's. */
  readonly regressors: { readonly realizedVariance: number }
  readonly ticks: number
  /** How many were left out while the bar was open: they had no date or no positive price, or came after a later one. */
  readonly skippedTicks: number
}

const squaredReturn = (from: number, to: number): number => (100 * Math.log(to / from)) ** 2

/** A bar that still takes ticks. */
class OpenBar {
  private high: number
  private low: number
  close: number
  private volume = 0
  private ticks = 0
  private variance = 0
  private slot = Number.NaN

  /** `sampled` is the last price that the realised variance has counted. */
  constructor(
    private readonly date: string,
    private readonly open: number,
    private sampled: number
  ) {
    this.high = this.low = this.close = open
  }

  /** The last price of each `slot` is sampled, and so is the open. */
  add({ price, volume }: Tick, slot: number): void {
    if (slot !== this.slot || this.ticks === 1) {
      this.variance += squaredReturn(this.sampled, this.close)
      this.sampled = this.close
    }
    this.slot = slot
    this.high = Math.max(this.high, price)
    this.low = Math.min(this.low, price)
    this.close = price
    this.volume += Number(volume) || 0
    this.ticks++
  }

  finish(skippedTicks: number): TickBar {
    const { date, open, high, low, close, volume, ticks } = this
    const realizedVariance = this.variance + squaredReturn(this.sampled, close)
    return { date, open, high, low, close, volume, regressors: { realizedVariance }, ticks, skippedTicks }
  }
}

const refuse = (option: string, reason: string) => new InvalidRiskOption({ option, reason })

const millisecondsOf = (duration: unknown): number =>
  Option.match(Duration.decodeUnknown(duration), { onNone: () => Number.NaN, onSome: Duration.toMillis })

/** If none of this many first ticks can be read, the feed has another shape. */
const MOST_UNREAD = 100

const unread = () =>
  new InvalidBar({ reason: "no tick could be read. Each needs a date and a positive price, as in { date, price }" })

/** `add` gives the bar that a tick completes, if any, and `end` the one that is open. */
export const makeBarBuilder = Effect.fnUntraced(function* (options: TickOptions) {
  const { every = "1 day", sampleEvery, timeZone, ...others } = options
  const [stray] = Object.keys(others)
  if (stray) return yield* refuse(stray, "is not an option. The options are every, sampleEvery, timeZone")
  const length = millisecondsOf(every)
  if (!(length >= 1000 && DAY % length === 0)) {
    return yield* refuse("every", 'must be a second or more and divide a day, such as "5 minutes" or "1 day"')
  }
  const sampling = millisecondsOf(sampleEvery ?? (length === DAY ? 5 * MINUTE : 0))
  if (!(sampling <= length)) return yield* refuse("sampleEvery", 'must be no longer than a bar, such as "1 minute"')
  const zone = timeZone === undefined ? undefined : zoneOf(String(timeZone))
  if (timeZone !== undefined && !zone) return yield* refuse("timeZone", "must be a zone such as America/New_York")

  /** A date without a zone is on the wanted clock already. */
  const onClock = (moment: Moment): Moment => {
    if (!zone || moment.offset === undefined) return moment
    const instant = moment.time - moment.offset
    const offset = zone.offsetAt(instant)
    return { time: instant + offset, offset }
  }

  let bar: OpenBar | undefined
  let [period, latest, skipped] = [Number.NEGATIVE_INFINITY, Number.NEGATIVE_INFINITY, 0]

  const add = (tick: Tick): TickBar | InvalidBar | undefined => {
    const given = tick?.price > 0 && Number.isFinite(tick.price) ? momentOf(tick.date) : undefined
    const instant = given ? given.time - (given.offset ?? 0) : Number.NaN
    if (!given || instant < latest) return ++skipped >= MOST_UNREAD && !bar ? unread() : undefined
    latest = instant
    const { time, offset } = onClock(given)
    const start = time - within(length, time)
    const own = length === DAY ? start : start - (offset ?? 0)
    let done: TickBar | undefined
    if (!bar || own > period) {
      done = bar?.finish(skipped)
      if (done) skipped = 0
      period = own
      bar = new OpenBar(
        length === DAY ? toDate(start) : textOf({ time: start, offset }),
        tick.price,
        bar?.close ?? tick.price
      )
    }
    bar.add(tick, sampling > 0 ? Math.floor(instant / sampling) : Number.NaN)
    return done
  }

  const end = (): TickBar | InvalidBar | undefined => bar?.finish(skipped) ?? (skipped > 0 ? unread() : undefined)

  return { add, end }
})

const emit = (outcome: TickBar | InvalidBar | undefined): Stream.Stream<TickBar, InvalidBar> =>
  outcome === undefined ? Stream.empty : outcome instanceof InvalidBar ? Stream.fail(outcome) : Stream.succeed(outcome)

/**
 * Gathers ticks into bars. A bar is emitted when a tick of a later period comes, or the ticks end. A period without
 * ticks gives no bar.
 *
 * @example
 * ```ts
 * const bars = barsFromTicks(ticks, { every: "1 day", timeZone: "America/New_York" })
 * ```
 */
export const barsFromTicks = <E, R>(
  ticks: Stream.Stream<Tick, E, R>,
  options: TickOptions = {}
): Stream.Stream<TickBar, E | InvalidBar | InvalidRiskOption, R> =>
  Stream.unwrap(
    Effect.map(makeBarBuilder(options), ({ add, end }) =>
      ticks.pipe(
        Stream.filterMap((tick) => Option.fromNullable(add(tick))),
        Stream.flatMap(emit),
        Stream.concat(Stream.suspend(() => emit(end())))
      )
    )
  )
