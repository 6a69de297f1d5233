/** Threads that serve effect-garch's own jobs: batches, backtests and studies. No worker file is needed. */
import { availableParallelism } from "node:os"
import * as Cluster from "@effect-garch/executor/Cluster"
import type { Executor } from "@effect-garch/executor/Executor"
import type { ExecutorError } from "@effect-garch/executor/errors"
import * as Threads from "@effect-garch/executor/Threads"
import { whenWorthwhile } from "@effect-garch/executor/whenWorthwhile"
import type * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"

/** This path holds from `dist/batch/` and from the bundled binary in `dist/bin/`. */
const worker = (): URL => new URL("../bin/worker.js", import.meta.url)

/**
 * Runs jobs on a given number of threads, or by default on the calling thread until the work that is left repays
 * starting one for each processor.
 *
 * @example
 * Effect.provide(backtest(returns), Workers.layer({ workers: 4 }))
 */
export const layer = (options: Omit<Threads.Options, "worker"> = {}): Layer.Layer<Executor, ExecutorError> => {
  const threads = Threads.layer({ ...options, worker: worker() })
  return options.workers === undefined ? Layer.provide(whenWorthwhile(availableParallelism()), threads) : threads
}

/** Offers such threads to a cluster until interrupted, as `garch runner` does. */
export const serve = (options: Omit<Cluster.RunnerOptions, "worker">): Effect.Effect<never, ExecutorError> =>
  Cluster.serve({ ...options, worker: worker() })
