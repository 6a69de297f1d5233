/** The operations of `effect-garch/live`, for a series or a portfolio. */

import type { Filter, ModelFileError, NewerFormat } from "@effect-garch/forecast"
import { modelFromJson } from "@effect-garch/forecast/modelFile"
import { isPortfolioJson } from "@effect-garch/forecast/savedModel"
import * as Live from "@effect-garch/live"
import { makeBarBuilder } from "@effect-garch/live/barsFromTicks"
import { followModel } from "@effect-garch/live/forecastStream"
import type { PortfolioModel } from "@effect-garch/portfolio"
import { modelFromJson as portfolioFromJson } from "@effect-garch/portfolio/modelFile"
import * as Effect from "effect/Effect"
import type { Model } from "./operations.js"
import type * as Results from "./results.js"
import { type Abortable, run, settle, toPlain } from "./run.js"

type Portfolio = Results.PortfolioModel | PortfolioModel

const revive = (
  model: Model | Portfolio
): Effect.Effect<Filter.Filter | PortfolioModel, ModelFileError | NewerFormat> =>
  (isPortfolioJson(model) ? portfolioFromJson : modelFromJson)(toPlain(model), "that was passed")

/**
 * Takes one new price into a model, without fitting it again. The same bar twice changes nothing, a corrected last bar
 * replaces it, and an older one is refused. Rejects with an `AddBarError` or a `ModelError`.
 */
export function addBar(
  model: Model,
  bar: Live.Bar | number,
  options?: Live.BarOptions & Abortable
): Promise<Results.BarAdded>
/** Takes one period's prices into a portfolio's model, as in `{ date: "2024-03-08", IBM: 195.9, KO: 59.5 }`. */
export function addBar(
  model: Portfolio,
  bar: Live.PortfolioBar,
  options?: Live.BarOptions & Abortable
): Promise<Results.PortfolioBarAdded>
export function addBar(
  model: Model | Portfolio,
  bar: Live.Bar | number | Live.PortfolioBar,
  options: Live.BarOptions & Abortable = {}
): Promise<object> {
  return run(options, (rest) =>
    Effect.flatMap(
      revive(model),
      (revived): Effect.Effect<object, Live.AddBarError> =>
        "assets" in revived
          ? Live.addBar(revived, bar as Live.PortfolioBar, rest)
          : Live.addBar(revived, bar as Live.Bar, rest)
    )
  )
}

type Source<A> = AsyncIterable<A> | Iterable<A>

/**
 * Follows bars, and gives a forecast after each. It can fit the model again on a schedule. A bad bar or a failed refit
 * is reported in that step's `problems`. It throws a `ForecastStreamError`, a `ModelError`, or whatever `bars` throws.
 */
export function forecastStream(
  model: Model,
  bars: Source<Live.Bar | number>,
  options?: Live.StreamOptions & Abortable
): AsyncGenerator<Results.StreamStep, void>
/** The same for a portfolio, with a price for each asset in each bar. */
export function forecastStream(
  model: Portfolio,
  bars: Source<Live.PortfolioBar>,
  options?: Live.PortfolioStreamOptions & Abortable
): AsyncGenerator<Results.PortfolioStreamStep, void>
export async function* forecastStream(
  model: Model | Portfolio,
  bars: Source<unknown>,
  { signal, ...options }: (Live.StreamOptions | Live.PortfolioStreamOptions) & Abortable = {}
): AsyncGenerator<object, void> {
  const next = await settle(
    Effect.flatMap(revive(model), (revived) => followModel(revived, options)),
    signal
  )
  // A fit is as long as its sample, so the steps between two refits share one copy of it.
  const fits = new WeakMap<object, unknown>()
  for await (const bar of untilAborted(bars, signal)) {
    const { bar: _, ...step } = await settle(next(bar), signal)
    yield { bar, ...toPlain(step, fits) }
  }
}

/** Gathers ticks into OHLC bars with their realised variance. It throws an `InvalidBar` if no tick can be read. */
export async function* barsFromTicks(
  ticks: Source<Live.Tick>,
  { signal, ...options }: Live.TickOptions & Abortable = {}
): AsyncGenerator<Live.TickBar, void> {
  const { add, end } = await settle(makeBarBuilder(options), signal)
  for await (const tick of untilAborted(ticks, signal)) {
    const bar = add(tick)
    if (bar instanceof Live.InvalidBar) throw bar
    if (bar) yield bar
  }
  const last = end()
  if (last instanceof Live.InvalidBar) throw last
  if (last) yield last
}

/** A feed may stay silent for hours, so an abort does not wait for its next item. */
async function* abortable<A>(source: Source<A>, signal: AbortSignal): AsyncGenerator<A, void> {
  const items = Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]()
  let abort: (reason: unknown) => void = () => undefined
  const onAbort = () => abort(signal.reason)
  signal.addEventListener("abort", onAbort)
  try {
    for (;;) {
      signal.throwIfAborted()
      const item = await new Promise<IteratorResult<A>>((resolve, reject) => {
        abort = reject
        Promise.resolve(items.next()).then(resolve, reject)
      })
      if (item.done) return
      yield item.value
    }
  } finally {
    signal.removeEventListener("abort", onAbort)
    const closing = Promise.resolve(items.return?.())
    if (signal.aborted) closing.catch(() => undefined)
    else await closing
  }
}

const untilAborted = <A>(source: Source<A>, signal: AbortSignal | undefined): Source<A> =>
  signal ? abortable(source, signal) : source
