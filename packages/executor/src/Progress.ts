/** How far long work has come. Library functions report it; an application chooses whether and how to show it. */
import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Stream from "effect/Stream"
import { Executor } from "./Executor.js"
import { Listener, type Progress } from "./internal/listener.js"

export { Listener, type Progress }

/** What is to be counted. */
export interface Work {
  readonly unit: string
  readonly total: number | null
}

/** Sends every update to `listener`. */
export const layer = (listener: (progress: Progress) => Effect.Effect<void>): Layer.Layer<Listener> =>
  Layer.succeed(Listener, listener)

/** Starts counting, and gives the function to call each time `count` more units are done, with any revised total. */
export const start = Effect.fnUntraced(function* (work: Work) {
  const { unit } = work
  const listener = yield* Listener
  const { onProgress } = yield* Executor
  const report = (progress: Progress) => {
    onProgress?.(progress)
    return listener(progress)
  }
  const started = yield* Clock.currentTimeMillis
  let done = 0
  // The pace is measured since a mark that trails at a quarter to a half of the elapsed time. That forgets slow
  // start-up, and the rush of results that a checkpoint already had.
  let mark = { elapsed: 0, done }
  let nextMark = mark
  yield* report({ unit, done, total: work.total, secondsLeft: null })
  return (count: number, total = work.total): Effect.Effect<void> =>
    Effect.flatMap(Clock.currentTimeMillis, (now) => {
      const elapsed = now - started
      done += count
      if (elapsed > 2 * nextMark.elapsed) [mark, nextMark] = [nextMark, { elapsed, done }]
      const secondsEach = (elapsed - mark.elapsed) / 1000 / (done - mark.done)
      const known = total !== null && Number.isFinite(secondsEach) && secondsEach > 0
      return report({ unit, done, total, secondsLeft: known ? Math.max(total - done, 0) * secondsEach : null })
    })
})

/** Counts each element of a stream as one unit done. */
export const track =
  (work: Work) =>
  <A, E, R>(stream: Stream.Stream<A, E, R>): Stream.Stream<A, E, R> =>
    Stream.unwrap(Effect.map(start(work), (advance) => Stream.tap(stream, () => advance(1))))
