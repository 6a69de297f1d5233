import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import type { Failure } from "./errors.js"
import type * as Flag from "./Flag.js"
import { parseArguments, type Syntax } from "./frame/parseArguments.js"

type Run = Effect.Effect<void, Failure, FileSystem | Scope>

export interface Command extends Syntax {
  readonly execute: (args: ReadonlyArray<string>) => Run
}

/** A command. Whatever `run` fails with is printed as one message, and sets the exit status as `errors.ts` says. */
export const make = <F extends Flag.Flags>(
  definition: Syntax<F> & { readonly run: (flags: Flag.Values<F>, operands: ReadonlyArray<string>) => Run }
): Command => ({
  ...definition,
  execute: (args) =>
    Effect.flatMap(parseArguments(definition, args), ({ flags, operands }) => definition.run(flags, operands))
})
