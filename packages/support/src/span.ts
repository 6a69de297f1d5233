import * as Context from "effect/Context"
import * as DefaultServices from "effect/DefaultServices"
import * as Effect from "effect/Effect"
import * as FiberRef from "effect/FiberRef"
import * as LogLevel from "effect/LogLevel"
import * as Tracer from "effect/Tracer"
import * as Work from "./Work.js"

/** Effect's own tracer, whose spans go nowhere. */
const defaultTracer = Context.get(DefaultServices.liveServices, Tracer.Tracer)

/**
 * A tracing span for short, frequent operations. A span costs as much as a pass over the data, and so does the stack
 * trace that `Effect.fn` captures. So this one has no trace, and is made only where a program has provided a tracer.
 */
export const span =
  (name: string) =>
  <A, E, R>(effect: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> =>
    Effect.withFiberRuntime((fiber) =>
      fiber.currentTracer === defaultTracer ? effect : Effect.withSpan(effect, name, { captureStackTrace: false })
    )

/**
 * A step of a fit: work that returns its result, or the error to fail with. It runs in a span, and `log` says what to
 * log of its result at the level Debug. As a single Effect it costs a fraction of one that is put together from others.
 */
export const step = <A>(
  name: string,
  start: () => Work.Work<A>,
  log?: (result: Exclude<A, Error>) => ReadonlyArray<unknown>
): Effect.Effect<Exclude<A, Error>, Extract<A, Error>> =>
  Effect.withFiberRuntime((fiber) => {
    const finish = (outcome: A): Effect.Effect<Exclude<A, Error>, Extract<A, Error>> => {
      if (outcome instanceof Error) return Effect.fail(outcome as Extract<A, Error>)
      const result = outcome as Exclude<A, Error>
      return log && fiber.getFiberRef(FiberRef.currentMinimumLogLevel).ordinal <= LogLevel.Debug.ordinal
        ? Effect.as(Effect.logDebug(...log(result)), result)
        : Effect.succeed(result)
    }
    return fiber.currentTracer === defaultTracer
      ? Work.resume(start(), finish)
      : span(name)(Effect.suspend(() => Work.resume(start(), finish)))
  })
