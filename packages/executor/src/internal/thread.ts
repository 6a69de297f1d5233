/**
 * One worker thread that runs one job at a time.
 *
 * It is built on the platform's backing worker. The pool above that one respawns for ever a worker that cannot
 * start, and does not tell a crash from a job's own failure.
 */
import { Worker as NodeThread } from "node:worker_threads"
import * as Worker from "@effect/platform/Worker"
import type { WorkerError } from "@effect/platform/WorkerError"
import * as NodeWorker from "@effect/platform-node/NodeWorker"
import * as Effect from "effect/Effect"
import * as Mailbox from "effect/Mailbox"
import type * as Scope from "effect/Scope"
import { ExecutorError } from "../errors.js"
import { crashed, describe, type Reply, type Request } from "./protocol.js"

export interface Thread {
  /** Fails with the reason if the thread dies first. */
  readonly ask: (request: Request) => Effect.Effect<Reply, string>
}

/** Threads inherit Node's flags, and refuse to load a file under `--input-type`. */
const threadOptions = () => (process.execArgv.some((flag) => flag.startsWith("--input-type")) ? { execArgv: [] } : {})

const reasonOf = (error: WorkerError): string => describe(error.cause)

/** Starts a thread and waits until it serves. Closing the scope stops it at once, even in the middle of a loop. */
export const start = (module: URL): Effect.Effect<Thread, ExecutorError, Scope.Scope> =>
  Effect.gen(function* () {
    const thread = yield* Effect.try({ try: () => new NodeThread(module, threadOptions()), catch: describe })
    const messages = yield* Mailbox.make<Worker.BackingWorker.Message<Reply>, string>()
    const backing = yield* Worker.PlatformWorker.pipe(
      Effect.flatMap((platform) => platform.spawn<Request, Reply>(thread.threadId)),
      Effect.provide(NodeWorker.layerPlatform(() => thread)),
      Effect.mapError(reasonOf)
    )
    yield* backing
      .run((message) => messages.offer(message))
      .pipe(Effect.mapError(reasonOf), Mailbox.into(messages), Effect.interruptible, Effect.forkScoped)
    yield* Effect.addFinalizer(() => Effect.promise(() => thread.terminate()))

    const next = Effect.mapError(messages.take, describe)
    yield* Effect.interruptible(next)
    const nextReply = Effect.map(next, ([, reply]) => reply ?? crashed("the worker module called serve twice"))
    return {
      ask: (request: Request) =>
        Effect.matchEffect(backing.send(request), {
          onFailure: (error) => Effect.succeed(crashed(error.cause)),
          onSuccess: () => nextReply
        })
    }
  }).pipe(
    Effect.uninterruptible,
    Effect.mapError(
      (reason) =>
        new ExecutorError({
          reason: "WorkerUnavailable",
          description: `The worker ${module} did not start: ${reason}. It must be a module that calls Threads.serve.`
        })
    )
  )
