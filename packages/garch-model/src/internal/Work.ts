/** Long numerical work as plain generators, which an Effect runs without starving the event loop. */
import * as Effect from "effect/Effect"
import * as Scheduler from "effect/Scheduler"

/** A computation that yields wherever it may be paused or abandoned. */
export type Work<A> = Generator<void, A, void>

const sliceMilliseconds = 20

// Shared by all fibers, so that a long run of short fits also lets timers and signals through.
let busyMilliseconds = 0

// Effect's own yield is a microtask, and its sleep would hang under a test clock.
const nextTurn = Effect.async<void>((resume) => {
  const later: (task: () => void) => unknown = Reflect.get(globalThis, "setImmediate") ?? setTimeout
  later(() => resume(Effect.void))
})

/** Runs work in slices, and can be interrupted between them. Under `Effect.runSync` it runs to the end. */
export const run = <A>(start: () => Work<A>): Effect.Effect<A> =>
  Effect.withFiberRuntime((fiber) => {
    const work = start()
    const mayPause = !(fiber.currentScheduler instanceof Scheduler.SyncScheduler)
    const slice = (): Effect.Effect<A> => {
      const began = performance.now() - busyMilliseconds
      for (;;) {
        const step = work.next()
        busyMilliseconds = performance.now() - began
        if (step.done) return Effect.succeed(step.value)
        if (mayPause && busyMilliseconds > sliceMilliseconds) {
          busyMilliseconds = 0
          return Effect.flatMap(nextTurn, slice)
        }
      }
    }
    return slice()
  })
