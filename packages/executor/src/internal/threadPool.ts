import { wholeNumber, withRule } from "@effect-garch/support/options"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Queue from "effect/Queue"
import * as Schema from "effect/Schema"
import type * as Scope from "effect/Scope"
import * as ScopedRef from "effect/ScopedRef"
import { ExecutorError } from "../errors.js"
import { crashed, type Reply, type Request } from "./protocol.js"
import * as Thread from "./thread.js"

export const Options = Schema.Struct({
  worker: Schema.URLFromSelf.pipe(withRule("must be the URL of a module")),
  workers: Schema.optional(wholeNumber(1, 1024))
})

export type Ask = (request: Request) => Effect.Effect<Reply, ExecutorError>

type JobThread = Thread.Ask<Request, Reply>

const TRIES = 3

const startThread = (module: URL) =>
  Effect.mapError(
    Thread.start<Request, Reply>(module),
    (reason) =>
      new ExecutorError({
        reason: "WorkerUnavailable",
        description: `The worker ${module} did not start: ${reason}. It must be a module that calls Threads.serve.`
      })
  )

/** A place for one thread, which starts when first needed and is replaced when it dies or its job is interrupted. */
const makeSlot = Effect.fnUntraced(function* (module: URL) {
  const current = yield* ScopedRef.make(Option.none<JobThread>)
  const stop = ScopedRef.set(current, Effect.succeedNone)
  const running: Effect.Effect<JobThread, ExecutorError> = Effect.flatMap(
    ScopedRef.get(current),
    Option.match({
      onSome: Effect.succeed,
      onNone: () => Effect.flatMap(ScopedRef.set(current, Effect.asSome(startThread(module))), () => running)
    })
  )
  const ask = (request: Request, tries = 1): Effect.Effect<Reply, ExecutorError> =>
    Effect.flatMap(running, (thread) =>
      thread(request).pipe(
        Effect.onError(() => stop),
        Effect.catchAll((reason) =>
          tries < TRIES
            ? Effect.zipRight(Effect.logDebug(`A thread died (${reason}); retrying its job`), ask(request, tries + 1))
            : Effect.succeed(crashed(`its thread died ${TRIES} times (${reason})`))
        )
      )
    )
  return ask
})

/** Gives each request to the next free thread. */
export const make = (module: URL, size: number): Effect.Effect<Ask, never, Scope.Scope> =>
  Effect.gen(function* () {
    const free = yield* Queue.unbounded<Ask>()
    yield* Queue.offerAll(free, yield* Effect.replicateEffect(makeSlot(module), size))
    const turns = yield* Effect.makeSemaphore(size)
    // Waiting is on the semaphore: a wait on the queue could be interrupted just as it was handed a slot, and lose it.
    return (request) =>
      turns.withPermits(1)(
        Effect.acquireUseRelease(
          Queue.take(free),
          (ask) => ask(request),
          (ask) => Queue.offer(free, ask)
        )
      )
  })
