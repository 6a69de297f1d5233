/** The flags that say where long work runs, and whether it can be resumed. */
import * as Workers from "@effect-garch/batch/Workers"
import * as Checkpoint from "@effect-garch/executor/Checkpoint"
import * as Cluster from "@effect-garch/executor/Cluster"
import * as Executor from "@effect-garch/executor/Executor"
import { groupDigits } from "@effect-garch/support/groupDigits"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Redacted from "effect/Redacted"
import { badFlag } from "../errors.js"
import * as Flag from "../Flag.js"
import * as Output from "../Output.js"
import * as ProgressBar from "../ProgressBar.js"

const HEADING = "Where it runs"
const WORKERS_AT_MOST = 1024

export const workersFlag = (description: string): Flag.Flag<number> =>
  Flag.make("N", description, `a whole number from 1 to ${WORKERS_AT_MOST}`, (text) =>
    /^[1-9]\d*$/.test(text) && Number(text) <= WORKERS_AT_MOST ? Number(text) : undefined
  )

/** The library checks the URL, and never quotes it. */
export const clusterFlag = (description: string): Flag.Flag<Redacted.Redacted<string>> => ({
  ...Flag.make("URL", description, "a URL", Redacted.make),
  secret: true
})

export const executionFlags = Flag.group(HEADING, {
  workers: workersFlag("Threads (default: one for each processor, if the work is long enough; 1 runs inline)"),
  cluster: clusterFlag("Run on the garch runners of this database: postgres://user@host/name"),
  quiet: Flag.boolean("Show no progress")
})

/** For a command that gives `withExecution` an identity. */
export const resumeFlag = Flag.group(HEADING, {
  resume: Flag.text("FILE", "Keep results in this checkpoint, and skip those that it already has")
})

type ExecutionValues = Flag.Values<typeof executionFlags & typeof resumeFlag>

const place = ({ workers, cluster }: ExecutionValues) => {
  if (cluster !== undefined) return Cluster.layer({ url: cluster })
  return workers === 1 ? Executor.layerInline : Workers.layer({ workers })
}

const noteOtherBuilds = ({ jobs, fromOtherBuilds }: Checkpoint.Reused) =>
  fromOtherBuilds === 0
    ? Effect.void
    : Output.note(
        `Kept ${groupDigits(jobs)} finished job${jobs === 1 ? "" : "s"} from the checkpoint, ${groupDigits(fromOtherBuilds)} from another build of effect-garch.\n` +
          "This build might give other numbers. To compute them all afresh, name a new checkpoint."
      )

/**
 * Runs `work` where the flags say, showing its progress. `identity` is plain data that tells this run from others,
 * such as `{ data, settings }`: a checkpoint that differs is refused with those names.
 */
export const withExecution =
  (values: ExecutionValues, identity: Checkpoint.Options["identity"] = {}) =>
  <A, E, R>(work: Effect.Effect<A, E, R>) =>
    Effect.gen(function* () {
      if (values.cluster !== undefined && values.workers !== undefined) {
        return yield* badFlag("workers", "does not apply with --cluster. Give it to each garch runner instead")
      }
      const checkpoint =
        values.resume === undefined
          ? Layer.empty
          : Checkpoint.layer({ file: values.resume, identity, onClose: noteOtherBuilds })
      return yield* work.pipe(
        Effect.provide(values.quiet ? Layer.empty : ProgressBar.layer),
        Effect.provide(checkpoint),
        Effect.provide(place(values))
      )
    })
