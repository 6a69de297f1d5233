import * as Schema from "effect/Schema"

/** One job ended without an answer: its handler had a defect, or its worker died on every try. Other jobs go on. */
export class JobCrashed extends Schema.TaggedError<JobCrashed>()("JobCrashed", {
  job: Schema.String,
  reason: Schema.String
}) {
  override get message(): string {
    return `A "${this.job}" job crashed: ${this.reason}. Run it alone to look into it.`
  }
}

/** The place where jobs run has failed, so none of the remaining ones can. */
export class ExecutorError extends Schema.TaggedError<ExecutorError>()("ExecutorError", {
  reason: Schema.Literal(
    "InvalidOptions",
    "UnknownJob",
    "WorkerUnavailable",
    "MissingPackages",
    "DatabaseUnavailable",
    "AddressUnavailable",
    "NoRunner",
    "CheckpointUnavailable"
  ),
  /** The cause and what to do about it. */
  description: Schema.String
}) {
  override get message(): string {
    return this.description
  }
}
