import * as Effect from "effect/Effect"

/** A tracing span without the stack trace that `Effect.fn` captures, which costs as much as a pass over the data. */
export const span = (name: string) => Effect.withSpan(name, { captureStackTrace: false })
