/** Long numerical work as plain generators, which an Effect runs without starving the event loop. */
import * as Effect from "effect/Effect"
import * as Scheduler from "effect/Scheduler"

/** A computation that yields wherever it may be paused or abandoned. */
export type Work<A> = Generator<undefined, A, void>

const sliceMilliseconds = 20

// Shared by all fibers, so that a long run of short fits also lets timers and signals through.
let busyMilliseconds = 0

/**
 * Gives the event loop a turn, unless the program runs under `Effect.runSync`. Effect's own yield is a microtask, and
 * its sleep would hang under a test clock.
 */
export const pause: Effect.Effect<void> = Effect.withFiberRuntime((fiber) => {
  if (fiber.currentScheduler instanceof Scheduler.SyncScheduler) return Effect.void
  const later: (task: () => void) => unknown = Reflect.get(globalThis, "setImmediate") ?? setTimeout
  return Effect.async<void>((resume) => void later(() => resume(Effect.void)))
})

let sliceEnd = 0

/** Whether the slice is used up. A loop deep in a computation asks this first, since a pause passes through every caller. */
export const isDue = (): boolean => performance.now() > sliceEnd

/** Goes on with work at once, a slice at a time, and then with `finish`. */
export const resume = <A, B, E>(work: Work<A>, finish: (result: A) => Effect.Effect<B, E>): Effect.Effect<B, E> => {
  const began = performance.now() - busyMilliseconds
  sliceEnd = began + sliceMilliseconds
  for (;;) {
    const step = work.next()
    busyMilliseconds = performance.now() - began
    if (step.done) return finish(step.value)
    if (busyMilliseconds > sliceMilliseconds) {
      busyMilliseconds = 0
      return Effect.flatMap(pause, () => resume(work, finish))
    }
  }
}

/** Runs work in slices, and can be interrupted between them. */
export const run = <A>(start: () => Work<A>): Effect.Effect<A> => Effect.suspend(() => resume(start(), Effect.succeed))
