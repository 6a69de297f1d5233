import { wholeNumber, withRule } from "@effect-garch/support/options"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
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

type JobThread = Thread.Ask<ReadonlyArray<Request>, ReadonlyArray<Reply>>

const TRIES = 3

const startThread = (module: URL) =>
  Effect.mapError(
    Thread.start<ReadonlyArray<Request>, ReadonlyArray<Reply>>(module),
    (reason) =>
      new ExecutorError({
        reason: "WorkerUnavailable",
        description: `The worker ${module} did not start: ${reason}. It must be a module that calls Threads.serve.`
      })
  )

const stopped = () =>
  new ExecutorError({
    reason: "WorkerUnavailable",
    description: "The threads have stopped, because their layer's scope was closed. Provide the layer to all the work."
  })

/** A request until it is answered. */
interface Pending {
  readonly request: Request
  readonly reply: Deferred.Deferred<Reply, ExecutorError>
  /** Whether its asker was interrupted, and what tells the thread that has it so. */
  isAbandoned: boolean
  abandon?: Deferred.Deferred<undefined>
}

/** A message costs as much as a quick job, so jobs that together take no longer than this travel in one. */
const MILLISECONDS_PER_MESSAGE = 20
const JOBS_PER_MESSAGE = 4

/** Answers requests on one thread, which starts when first needed and is replaced when it dies or its job is abandoned. */
const serveSlot = Effect.fnUntraced(function* (module: URL, queue: Queue.Dequeue<Pending>) {
  const current = yield* ScopedRef.make(Option.none<JobThread>)
  const running: Effect.Effect<JobThread, ExecutorError> = Effect.flatMap(
    ScopedRef.get(current),
    Option.match({
      onSome: Effect.succeed,
      onNone: () => Effect.flatMap(ScopedRef.set(current, Effect.asSome(startThread(module))), () => running)
    })
  )
  let millisecondsEach = Number.POSITIVE_INFINITY

  /** Gives the replies, the reason why the thread died, or nothing if one of the jobs was abandoned. */
  const send = Effect.fnUntraced(function* (group: ReadonlyArray<Pending>) {
    const abandoned = yield* Deferred.make<undefined>()
    for (const pending of group) pending.abandon = abandoned
    const thread = yield* running
    if (group.some(({ isAbandoned }) => isAbandoned)) return undefined
    const began = performance.now()
    const outcome = yield* Effect.raceFirst(Effect.merge(thread(group.map(({ request }) => request))), abandoned)
    millisecondsEach = (performance.now() - began) / group.length
    if (typeof outcome !== "object") yield* ScopedRef.set(current, Effect.succeedNone)
    return outcome
  })

  const answer = (given: ReadonlyArray<Pending>, tries = 1): Effect.Effect<void, ExecutorError> =>
    Effect.gen(function* () {
      const group = given.filter(({ isAbandoned }) => !isAbandoned)
      const outcome = group.length > 0 ? yield* send(group) : []
      for (const [index, pending] of group.entries()) {
        if (typeof outcome === "object") Deferred.unsafeDone(pending.reply, Exit.succeed(outcome[index]))
        else if (outcome === undefined) yield* answer([pending], tries)
        else if (tries === TRIES)
          yield* Deferred.succeed(pending.reply, crashed(`its thread died ${TRIES} times (${outcome})`))
        else
          yield* Effect.zipRight(
            Effect.logDebug(`A thread died (${outcome}); retrying its job`),
            answer([pending], tries + 1)
          )
      }
    })

  while (true) {
    const most = Math.min(JOBS_PER_MESSAGE, Math.floor(MILLISECONDS_PER_MESSAGE / millisecondsEach))
    const group = [yield* Queue.take(queue), ...(most > 1 ? yield* Queue.takeUpTo(queue, most - 1) : [])]
    yield* Effect.catchAllCause(answer(group), (cause) =>
      Effect.forEach(group, ({ reply }) => Deferred.failCause(reply, cause))
    )
  }
})

/** Gives each request to the next free thread. */
export const make = (module: URL, size: number): Effect.Effect<Ask, never, Scope.Scope> =>
  Effect.gen(function* () {
    const queue = yield* Queue.unbounded<Pending>()
    const unanswered = new Set<Pending>()
    let isOpen = true
    yield* Effect.addFinalizer(() => {
      isOpen = false
      return Effect.forEach([...unanswered], ({ reply }) => Deferred.fail(reply, stopped()))
    })
    const slot = Effect.interruptible(Effect.scoped(serveSlot(module, queue)))
    yield* Effect.replicateEffect(Effect.forkScoped(slot), size)
    return (request) =>
      Effect.flatMap(Deferred.make<Reply, ExecutorError>(), (reply) => {
        if (!isOpen) return stopped()
        const pending: Pending = { request, reply, isAbandoned: false }
        unanswered.add(pending)
        return Effect.onExit(Effect.zipRight(Queue.offer(queue, pending), reply), (exit) => {
          unanswered.delete(pending)
          pending.isAbandoned = Exit.isInterrupted(exit)
          return pending.isAbandoned && pending.abandon ? Deferred.succeed(pending.abandon, undefined) : Effect.void
        })
      })
  })
