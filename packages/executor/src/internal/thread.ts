/**
 * Both ends of a worker thread that answers questions.
 *
 * They are built on the platform's backing worker and runner. The pool above those respawns for ever a worker that
 * cannot start, and does not tell a crash from a job's own failure.
 */
import { Worker as NodeThread } from "node:worker_threads"
import * as Worker from "@effect/platform/Worker"
import type { WorkerError } from "@effect/platform/WorkerError"
import * as WorkerRunner from "@effect/platform/WorkerRunner"
import * as NodeWorker from "@effect/platform-node/NodeWorker"
import * as NodeWorkerRunner from "@effect/platform-node/NodeWorkerRunner"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import type * as Scope from "effect/Scope"
import { describe } from "./protocol.js"

type Numbered<A> = readonly [id: number, message: A]

/** Fails with the reason if the thread dies before it answers. */
export type Ask<Question, Answer> = (question: Question) => Effect.Effect<Answer, string>

/** Threads inherit Node's flags, and refuse to load a file under `--input-type`. */
const threadOptions = () => (process.execArgv.some((flag) => flag.startsWith("--input-type")) ? { execArgv: [] } : {})

const reasonOf = (error: WorkerError): string => describe(error.cause)

const READY = 0

/** Starts a thread and waits until it serves. Closing the scope stops it at once, even in the middle of a loop. */
export const start = <Question, Answer>(module: URL): Effect.Effect<Ask<Question, Answer>, string, Scope.Scope> =>
  Effect.gen(function* () {
    const thread = yield* Effect.try({ try: () => new NodeThread(module, threadOptions()), catch: describe })
    const backing = yield* Worker.PlatformWorker.pipe(
      Effect.flatMap((platform) => platform.spawn<Numbered<Question>, Numbered<Answer>>(thread.threadId)),
      Effect.provide(NodeWorker.layerPlatform(() => thread)),
      Effect.mapError(reasonOf)
    )
    const ready = yield* Deferred.make<void, string>()
    const waiting = new Map<number, Deferred.Deferred<Answer, string>>()
    let lastId = 0
    let causeOfDeath: string | undefined

    const receive = (message: Worker.BackingWorker.Message<Numbered<Answer>>) => {
      if (message[0] === READY) return Deferred.done(ready, Exit.void)
      const [id, answer] = message[1]
      const asker = waiting.get(id)
      return asker ? Deferred.succeed(asker, answer) : Effect.void
    }
    const recordDeath = (error: WorkerError) => {
      const reason = reasonOf(error)
      causeOfDeath = reason
      const askers = [...waiting.values()]
      return Effect.all([Deferred.fail(ready, reason), ...askers.map((asker) => Deferred.fail(asker, reason))])
    }
    yield* backing.run(receive).pipe(Effect.catchAll(recordDeath), Effect.interruptible, Effect.forkScoped)
    yield* Effect.addFinalizer(() => Effect.promise(() => thread.terminate()))
    yield* Effect.interruptible(Deferred.await(ready))

    return (question: Question) =>
      Effect.flatMap(Deferred.make<Answer, string>(), (answer) => {
        if (causeOfDeath !== undefined) return Effect.fail(causeOfDeath)
        const id = ++lastId
        waiting.set(id, answer)
        return backing
          .send([id, question])
          .pipe(
            Effect.mapError(reasonOf),
            Effect.zipRight(Deferred.await(answer)),
            Effect.ensuring(Effect.sync(() => waiting.delete(id)))
          )
      })
  }).pipe(Effect.uninterruptible)

/** Answers the thread that started this one. A defect ends this thread, which the other then reports. */
export const serve = <Question, Answer>(answer: (question: Question) => Effect.Effect<Answer>): Promise<void> =>
  Effect.gen(function* () {
    const closed = yield* WorkerRunner.CloseLatch
    const platform = yield* WorkerRunner.PlatformRunner
    const runner = yield* platform.start<Numbered<Question>, Numbered<Answer>>(closed)
    yield* runner.run((port, [id, question]) =>
      Effect.flatMap(answer(question), (answer) => runner.send(port, [id, answer]))
    )
    yield* Deferred.await(closed)
  }).pipe(Effect.scoped, Effect.provide(NodeWorkerRunner.layer), Effect.runPromise)
