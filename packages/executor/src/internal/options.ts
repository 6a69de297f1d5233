import { firstFault } from "@effect-garch/support/options"
import * as Effect from "effect/Effect"
import type * as Schema from "effect/Schema"
import { ExecutorError } from "../errors.js"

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
