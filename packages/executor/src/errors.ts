import { firstFault } from "@effect-garch/support/options"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"

/**
 * One job hit a defect, or its worker died at every attempt. The other jobs go on. Run the job alone to find the cause.
 */
export class JobCrashed extends Schema.TaggedError<JobCrashed>()("JobCrashed", {
  job: Schema.String,
  reason: Schema.String
}) {
  override get message(): string {
    return `A "${this.job}" job crashed: ${this.reason}. Run it alone to look into it.`
  }
}

/**
 * The threads, the cluster or the checkpoint file failed, so no further job can run. `reason` is `InvalidOptions`,
 * `UnknownJob`, `WorkerUnavailable`, `DatabaseUnavailable`, `AddressUnavailable`, `NoRunner`, `OtherVersion` or
 * `CheckpointUnavailable`, and `description` says what to do. The command line treats `InvalidOptions` as bad usage.
 */
export class ExecutorError extends Schema.TaggedError<ExecutorError>()("ExecutorError", {
  reason: Schema.Literal(
    "InvalidOptions",
    "UnknownJob",
    "WorkerUnavailable",
    // No longer raised, but programs may name it.
    "MissingPackages",
    "DatabaseUnavailable",
    "AddressUnavailable",
    "NoRunner",
    "OtherVersion",
    "CheckpointUnavailable"
  ),
  /** The cause and what to do about it. */
  description: Schema.String
}) {
  override get message(): string {
    return this.description
  }
}

/**
 * A file cannot serve as this run's checkpoint, and is left as it was. The tag of `reason` is `NotACheckpoint`,
 * `NewerFormat` or `OtherRun`. Repeat the original run, or name another file.
 */
export class CheckpointRefused extends Schema.TaggedError<CheckpointRefused>()("CheckpointRefused", {
  file: Schema.String,
  reason: Schema.Union(
    Schema.TaggedStruct("NotACheckpoint", {}),
    Schema.TaggedStruct("NewerFormat", { formatVersion: Schema.Int, supported: Schema.Int }),
    Schema.TaggedStruct("OtherRun", { differences: Schema.Array(Schema.String) })
  )
}) {
  override get message(): string {
    const { file, reason } = this
    if (reason._tag === "NewerFormat") {
      return `The checkpoint ${file} has formatVersion ${reason.formatVersion}, but this release reads up to ${reason.supported}. Upgrade effect-garch, or name another file.`
    }
    if (reason._tag === "OtherRun") {
      return `The checkpoint ${file} was made with different ${reason.differences.join(" and ")}. Repeat the original run, or name another file to start afresh.`
    }
    return `${file} exists and is not a checkpoint, so it was left alone. Name another file.`
  }
}

export const invalidOption = (option: string, reason: string): ExecutorError =>
  new ExecutorError({ reason: "InvalidOptions", description: `Option "${option}" ${reason}.` })

/** Checks a layer's options, naming the first that is wrong or unknown. */
export const checkOptions = <A, I>(
  schema: Schema.Schema<A, I>,
  options: unknown
): Effect.Effect<void, ExecutorError> => {
  const fault = firstFault(schema)(options)
  return fault === undefined ? Effect.void : invalidOption(fault.option, fault.reason)
}
