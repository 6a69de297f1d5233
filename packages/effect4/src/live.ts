/** The operations on prices as they arrive, which take the model of a series or of a portfolio. */
import * as Garch from "@effect-garch/promise"
import type * as Cause from "effect4/Cause"
import * as Effect from "effect4/Effect"
import * as Stream from "effect4/Stream"
import { failOrDie, lift, withSignal } from "./lift.js"

type PortfolioModel = Parameters<typeof Garch.forecastPortfolio>[0]

/**
 * Takes one new price into a model, without fitting it again. The same bar twice changes nothing, a corrected last bar
 * replaces it, and an older one is refused.
 */
export const addBar = /* @__PURE__ */ lift<"addBar">(Garch.addBar, 2) as {
  (
    model: Garch.Model,
    bar: Garch.Bar | number,
    options?: Garch.BarOptions
  ): Effect.Effect<Garch.BarAdded, Garch.Rejections["addBar"]>
  (
    model: PortfolioModel,
    bar: Garch.PortfolioBar,
    options?: Garch.BarOptions
  ): Effect.Effect<Garch.PortfolioBarAdded, Garch.Rejections["addBar"]>
}

/** Carries a source's failure through the async iterables, so that it comes out as it went in. */
class SourceFailure<E> {
  constructor(readonly cause: Cause.Cause<E>) {}
}

/** Sends a Stream through a function of async iterables. However it ends, the work stops and the source is released. */
const through = <Name extends keyof Garch.Rejections, A, B, E, R>(
  source: Stream.Stream<A, E, R>,
  transform: (items: AsyncIterable<A>, signal: AbortSignal) => AsyncIterator<B>
): Stream.Stream<B, E | Garch.Rejections[Name], R> =>
  Effect.gen(function* () {
    const guarded = Stream.catchCause(source, (cause) => Stream.fail(new SourceFailure(cause)))
    const items = yield* Effect.acquireRelease(
      Effect.map(Stream.toAsyncIterableEffect(guarded), (iterable) => iterable[Symbol.asyncIterator]()),
      (iterator) => Effect.promise(async () => iterator.return?.())
    )
    const results = transform({ [Symbol.asyncIterator]: () => items }, yield* Effect.abortSignal)
    // The signal stops them. Given their `return`, Effect 4.0 would first wait for a silent source's next item.
    const next = () => results.next()
    return Stream.catch(
      Stream.fromAsyncIterable({ [Symbol.asyncIterator]: () => ({ next }) }, (thrown) => thrown),
      (thrown): Stream.Stream<never, E | Garch.Rejections[Name]> =>
        thrown instanceof SourceFailure ? Stream.failCause(thrown.cause) : Stream.fromEffect(failOrDie<Name>(thrown))
    )
  }).pipe(Stream.unwrap)

/**
 * Follows bars, and gives a forecast after each. It can fit the model again on a schedule. A bad bar or a failed refit
 * is reported in that step's `problems`, and the stream goes on.
 */
export function forecastStream<E, R>(
  model: Garch.Model,
  bars: Stream.Stream<Garch.Bar | number, E, R>,
  options?: Garch.StreamOptions
): Stream.Stream<Garch.StreamStep, E | Garch.Rejections["forecastStream"], R>
/** The same for a portfolio, with a price for each asset in each bar. */
export function forecastStream<E, R>(
  model: PortfolioModel,
  bars: Stream.Stream<Garch.PortfolioBar, E, R>,
  options?: Garch.PortfolioStreamOptions
): Stream.Stream<Garch.PortfolioStreamStep, E | Garch.Rejections["forecastStream"], R>
export function forecastStream<E, R>(
  model: unknown,
  bars: Stream.Stream<unknown, E, R>,
  options?: unknown
): Stream.Stream<unknown, E | Garch.Rejections["forecastStream"], R> {
  return through<"forecastStream", unknown, unknown, E, R>(bars, (items, signal) =>
    Reflect.apply(Garch.forecastStream, undefined, [model, items, withSignal(options, signal)])
  )
}

/** Gathers ticks into OHLC bars with their realised variance. */
export const barsFromTicks = <E, R>(
  ticks: Stream.Stream<Garch.Tick, E, R>,
  options?: Garch.TickOptions
): Stream.Stream<Garch.TickBar, E | Garch.Rejections["barsFromTicks"], R> =>
  through<"barsFromTicks", Garch.Tick, Garch.TickBar, E, R>(ticks, (items, signal) =>
    Garch.barsFromTicks(items, { ...options, signal })
  )
