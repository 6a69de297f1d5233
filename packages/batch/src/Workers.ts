/** Threads that serve effect-garch's own jobs: batches, backtests and studies. No worker file is needed. */
import * as Cluster from "@effect-garch/executor/Cluster"
import type { Executor } from "@effect-garch/executor/Executor"
import type { ExecutorError } from "@effect-garch/executor/errors"
import * as Threads from "@effect-garch/executor/Threads"
import type * as Effect from "effect/Effect"
import type * as Layer from "effect/Layer"

/** This path holds from `dist/batch/` and from the bundled binary in `dist/bin/`. */
const worker = (): URL => new URL("../bin/worker.js", import.meta.url)

/**
 * Runs jobs on a given number of threads, or on one for each processor.
 *
 * @example
 * Effect.provide(backtest(returns), Workers.layer({ workers: 4 }))
 */
export const layer = (options: Omit<Threads.Options, "worker"> = {}): Layer.Layer<Executor, ExecutorError> =>
  Threads.layer({ ...options, worker: worker() })

/** Offers such threads to a cluster until interrupted, as `garch runner` does. */
export const serve = (options: Omit<Cluster.RunnerOptions, "worker">): Effect.Effect<never, ExecutorError> =>
  Cluster.serve({ ...options, worker: worker() })
