/** An executor on Node's worker threads. */
import { availableParallelism } from "node:os"
import * as WorkerRunner from "@effect/platform/WorkerRunner"
import * as NodeWorkerRunner from "@effect/platform-node/NodeWorkerRunner"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Schema from "effect/Schema"
import { Executor } from "./Executor.js"
import type { ExecutorError } from "./errors.js"
import { decodeOptions } from "./internal/options.js"
import { crashed, type Reply, type Request, route } from "./internal/protocol.js"
import * as ThreadPool from "./internal/threadPool.js"
import type * as Job from "./Job.js"

/** Which module the threads load, and how many there are. */
export interface Options {
  /** A module that calls {@link serve}. */
  readonly worker: URL
  /** From 1 to 1,024; one for each processor by default. A thread starts only when there is a job for it. */
  readonly workers?: number | undefined
}

const Options = Schema.Struct({
  worker: Schema.URLFromSelf,
  workers: Schema.optionalWith(Schema.Int.pipe(Schema.between(1, 1024)), { default: availableParallelism })
})

/** Outcomes leave in order, so the other threads need this much work in hand while one is held up by a slow job. */
const JOBS_PER_THREAD = 8

/**
 * Runs jobs on worker threads. A job whose thread dies is tried three times in all, then reported as `JobCrashed`.
 *
 * @example
 * Effect.provide(program, Threads.layer({ worker: new URL("./worker.js", import.meta.url), workers: 4 }))
 */
export const layer = (options: Options): Layer.Layer<Executor, ExecutorError> =>
  Layer.scoped(
    Executor,
    Effect.gen(function* () {
      const { worker, workers } = yield* decodeOptions(Options, options)
      const ask = yield* ThreadPool.make(worker, workers)
      return { capacity: JOBS_PER_THREAD * workers, submit: (job, input) => ask({ job: job.name, input }) }
    })
  )

/**
 * The whole of a worker module: serves these job kinds until the thread is stopped.
 *
 * @example
 * Threads.serve([root])
 */
export const serve = (jobs: ReadonlyArray<Job.Any>): Promise<void> =>
  Effect.gen(function* () {
    const closed = yield* WorkerRunner.CloseLatch
    const platform = yield* WorkerRunner.PlatformRunner
    const runner = yield* platform.start<Request, Reply>(closed)
    yield* runner.run((port, request) =>
      route(jobs, request).pipe(
        Effect.flatMap((reply) => runner.send(port, reply)),
        Effect.catchAllDefect((defect) => runner.send(port, crashed(defect)))
      )
    )
    yield* Deferred.await(closed)
  }).pipe(Effect.scoped, Effect.provide(NodeWorkerRunner.layer), Effect.runPromise)
