/** What passes between a client and whatever runs its jobs. Payloads are values encoded by a job's schemas. */
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import { ExecutorError } from "../errors.js"

export interface Request {
  readonly job: string
  readonly input: unknown
}

export const Reply = Schema.Union(
  Schema.TaggedStruct("Succeeded", { output: Schema.Unknown }),
  Schema.TaggedStruct("Failed", { error: Schema.Unknown }),
  Schema.TaggedStruct("Crashed", { reason: Schema.String }),
  Schema.TaggedStruct("UnknownJob", { served: Schema.Array(Schema.String) })
)
export type Reply = typeof Reply.Type

/** A job kind with its types erased. */
export interface Handler {
  readonly name: string
  /** Checks an encoded input, runs the job and encodes how it ended. */
  readonly handle: (input: unknown) => Effect.Effect<Reply>
  readonly decodeOutput?: (output: unknown) => Effect.Effect<unknown, unknown>
  /** A closer check, for an output that another build may have stored. */
  readonly checkStored?: (output: unknown) => Effect.Effect<unknown, unknown>
  readonly decodeError?: (error: unknown) => Effect.Effect<unknown, unknown>
}

/** Whether a job kind's schemas accept a reply. */
export const isReadable = (job: Handler, reply: Reply): Effect.Effect<boolean> => {
  if (reply._tag === "Succeeded")
    return Effect.isSuccess((job.checkStored ?? job.decodeOutput)?.(reply.output) ?? Effect.void)
  if (reply._tag === "Failed") return Effect.isSuccess(job.decodeError?.(reply.error) ?? Effect.void)
  return Effect.succeed(false)
}

/** The message of a failure, without the stack trace, which would differ from place to place. */
export const describe = (failure: unknown): string => {
  const error = Cause.isCause(failure) ? Cause.squash(failure) : failure
  return (error instanceof Error ? error.message : String(error)).replace(/\.$/, "")
}

export const crashed = (failure: unknown): Reply => ({ _tag: "Crashed", reason: describe(failure) })

export const route = (handlers: ReadonlyArray<Handler>, request: Request): Effect.Effect<Reply> =>
  handlers.find(({ name }) => name === request.job)?.handle(request.input) ??
  Effect.succeed({ _tag: "UnknownJob", served: handlers.map(({ name }) => name) })

export const unknownJob = (job: string, served: ReadonlyArray<string>): ExecutorError =>
  new ExecutorError({
    reason: "UnknownJob",
    description: `The workers do not serve "${job}" jobs, only: ${served.join(", ")}. Add it to the jobs they serve.`
  })
