import * as Effect from "effect/Effect"

const rowsPerSlice = 50_000

/** Gives the event loop a turn. `Effect.yieldNow` may only queue a microtask, and `Effect.sleep` obeys test clocks. */
export const breathe: Effect.Effect<void> = Effect.async((resume) => {
  const timer = setTimeout(() => resume(Effect.void))
  return Effect.sync(() => clearTimeout(timer))
})

/** Calls `visit` with 0 to `length` − 1, pausing between slices so that a long loop can be interrupted. */
export const forEachIndex = Effect.fnUntraced(function* (length: number, visit: (index: number) => void) {
  for (let start = 0; start < length; start += rowsPerSlice) {
    if (start > 0) yield* breathe
    visitRange(start, Math.min(length, start + rowsPerSlice), visit)
  }
})

const visitRange = (start: number, end: number, visit: (index: number) => void): void => {
  for (let index = start; index < end; index++) visit(index)
}
