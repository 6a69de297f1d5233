import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import { nameOf } from "./Flag.js"

/** Any tagged error of the library or of a command. */
export interface Failure {
  readonly _tag: string
  readonly message: string
}

/** The command line or a configuration file is wrong: exit status 2. */
export class UsageError extends Data.TaggedError("UsageError")<{ readonly message: string }> {}

/** The command was understood, but could not be carried out in full: exit status 1. */
export class CommandFailed extends Data.TaggedError("CommandFailed")<{ readonly message: string }> {}

/** A usage error about one flag. The `reason` ends a sentence that starts with the flag's name. */
export const badFlag = (key: string, reason: string): UsageError =>
  new UsageError({ message: `${nameOf(key)} ${reason}.` })

/** The library's errors that blame an option rather than the data. */
const usageTags = new Set([
  "UsageError",
  "InvalidConfig",
  "InvalidDesign",
  "InvalidLaw",
  "InvalidLikelihood",
  "InvalidModel",
  "InvalidRiskOption",
  "InvalidParameters",
  "InvalidReadOptions",
  "InvalidSimulation",
  "RepeatedAsset",
  "UnknownAsset"
])

export const isUsageError = (failure: Failure): boolean =>
  usageTags.has(failure._tag) || ("reason" in failure && failure.reason === "InvalidOptions")

/** Refuses a flag that was given without the one it qualifies. `needs` maps each such key to the other. */
export const checkQualifiers = <Values extends object>(
  values: Values,
  needs: { readonly [Key in keyof Values]?: keyof Values & string }
): Effect.Effect<void, UsageError> => {
  const stray = Object.entries(needs).find(([key, needed]) => key in values && !(String(needed) in values))
  return stray ? badFlag(stray[0], `applies only with ${nameOf(String(stray[1]))}`) : Effect.void
}
