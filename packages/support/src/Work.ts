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

/** Runs work in slices, and can be interrupted between them. */
export const run = <A>(start: () => Work<A>): Effect.Effect<A> =>
  Effect.suspend(() => {
    const work = start()
    const slice = (): Effect.Effect<A> => {
      const began = performance.now() - busyMilliseconds
      for (;;) {
        const step = work.next()
        busyMilliseconds = performance.now() - began
        if (step.done) return Effect.succeed(step.value)
        if (busyMilliseconds > sliceMilliseconds) {
          busyMilliseconds = 0
          return Effect.flatMap(pause, slice)
        }
      }
    }
    return slice()
  })
