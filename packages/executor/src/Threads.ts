/** An executor on Node's worker threads. */

import { availableParallelism } from "node:os"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { Executor } from "./Executor.js"
import { checkOptions, type ExecutorError } from "./errors.js"
import { type Request, route } from "./internal/protocol.js"
import * as Thread from "./internal/thread.js"
import * as ThreadPool from "./internal/threadPool.js"
import type * as Job from "./Job.js"

/** Which module the threads load, and how many there are. */
export interface Options {
  /** A module that calls {@link serve}. */
  readonly worker: URL
  /** From 1 to 1,024; one for each processor by default. A thread starts only when there is a job for it. */
  readonly workers?: number | undefined
}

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
      yield* checkOptions(ThreadPool.Options, options)
      const { worker, workers = availableParallelism() } = options
      const ask = yield* ThreadPool.make(worker, workers)
      return { capacity: JOBS_PER_THREAD * workers, submit: (job, input) => ask({ job: job.name, input }) }
    })
  )

/**
 * Serves these job kinds from a worker module until the thread is stopped.
 *
 * @example
 * Threads.serve([root])
 */
export const serve = (jobs: ReadonlyArray<Job.Any>): Promise<void> =>
  Thread.serve((requests: ReadonlyArray<Request>) => Effect.forEach(requests, (request) => route(jobs, request)))
