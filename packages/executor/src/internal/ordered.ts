/**
 * A step on each item of a stream, with the results in order. A stream takes as long over a chunk as over a quick job,
 * so results that are ready together leave together.
 */
import * as Chunk from "effect/Chunk"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import * as Option from "effect/Option"
import * as Queue from "effect/Queue"
import * as Stream from "effect/Stream"

/** No further step joins a chunk once it has taken this long. */
const MILLISECONDS_PER_CHUNK = 25

/** At most `capacity` steps are under way or wait to be taken. */
const severalAtATime = <Item, A, StepError, E, R>(
  items: Stream.Stream<Item, E, R>,
  step: (item: Item) => Effect.Effect<A, StepError>,
  capacity: number
): Stream.Stream<A, StepError | E, R> =>
  Stream.unwrapScoped(
    Effect.gen(function* () {
      const scope = yield* Effect.scope
      const room = yield* Effect.makeSemaphore(capacity)
      /** The last fiber fails, with nothing if the items have simply ended. */
      const started = yield* Queue.unbounded<Fiber.Fiber<A, Option.Option<StepError | E>>>()
      const start = (item: Item) =>
        room.take(1).pipe(
          Effect.zipRight(Effect.forkIn(Effect.mapError(step(item), Option.some), scope)),
          Effect.flatMap((fiber) => Queue.offer(started, fiber))
        )
      yield* Stream.runForEach(items, start).pipe(
        Effect.mapError(Option.some),
        Effect.zipRight(Effect.fail(Option.none())),
        Effect.catchAllCause((cause) => Queue.offer(started, Fiber.failCause(cause))),
        // The scope must be able to stop it and its steps, even if the stream runs in a finalizer.
        Effect.interruptible,
        Effect.forkIn(scope)
      )

      const waiting: Array<Fiber.Fiber<A, Option.Option<StepError | E>>> = []
      let results: Array<A> = []
      const ready = Effect.gen(function* () {
        // The last results have been dealt with only now.
        yield* room.release(results.length)
        waiting.push(...(yield* waiting.length > 0 ? Queue.takeAll(started) : Queue.takeBetween(started, 1, capacity)))
        results = [yield* Fiber.join(waiting[0])]
        while (results.length < waiting.length) {
          const polled = yield* Fiber.poll(waiting[results.length])
          if (Option.isNone(polled) || Exit.isFailure(polled.value)) break
          results.push(polled.value.value)
        }
        waiting.splice(0, results.length)
        return Chunk.unsafeFromArray(results)
      })
      return Stream.repeatEffectChunkOption(ready)
    })
  )

/** Takes one step at a time while `staysInline` holds, and then several. A failure comes after the results before it. */
export const inOrder = <Item, A, StepError, E, R>(
  items: Stream.Stream<Item, E, R>,
  step: (item: Item) => Effect.Effect<A, StepError>,
  capacity: number,
  staysInline: () => boolean
): Stream.Stream<A, StepError | E, R> =>
  Stream.unwrapScoped(
    Effect.map(Stream.toPull(items), (pull) => {
      let drawn: ReadonlyArray<Item> = []
      let next = 0
      let failed: Exit.Failure<A, StepError> | undefined
      let hasMoved = false
      const slice = Effect.gen(function* () {
        if (failed) return yield* Effect.mapError(Effect.failCause(failed.cause), Option.some)
        hasMoved = !staysInline()
        if (hasMoved) return yield* Effect.fail(Option.none())
        if (next === drawn.length) [drawn, next] = [Chunk.toReadonlyArray(yield* pull), 0]
        const results: Array<A> = []
        const end = performance.now() + MILLISECONDS_PER_CHUNK
        while (next < drawn.length && !failed && (results.length === 0 || performance.now() < end)) {
          const exit = yield* Effect.exit(step(drawn[next++]))
          if (Exit.isSuccess(exit)) results.push(exit.value)
          else failed = exit
        }
        return Chunk.unsafeFromArray(results)
      })
      const rest = () => Stream.concat(Stream.fromIterable(drawn.slice(next)), Stream.repeatEffectChunkOption(pull))
      return Stream.concat(
        Stream.repeatEffectChunkOption<A, StepError | E, R>(slice),
        Stream.suspend(() => (hasMoved ? severalAtATime(rest(), step, capacity) : Stream.empty))
      )
    })
  )
