import * as Context from "effect/Context"
import * as DefaultServices from "effect/DefaultServices"
import * as Effect from "effect/Effect"
import * as Tracer from "effect/Tracer"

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
