/** A command, and the parsing of its arguments. */

import { parseArgs } from "node:util"
import type { FileSystem } from "@effect/platform/FileSystem"
import { withoutPasswords } from "@effect-garch/support/withoutPasswords"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import type { Scope } from "effect/Scope"
import { suggest } from "./arguments/suggest.js"
import { badFlag, type Failure, UsageError } from "./errors.js"
import * as Flag from "./Flag.js"

/** What the help shows and the parser needs. */
export interface Syntax<F extends Flag.Flags = Flag.Flags> {
  /** `FILE` is exactly one operand, `FILE...` one or more, and `[NAME]` at most one. By default there are none. */
  readonly operands?: string
  /** A paragraph for the help. */
  readonly description: string
  readonly flags: F
  /** Whole command lines. */
  readonly examples: ReadonlyArray<string>
}

interface Arguments<F extends Flag.Flags> {
  readonly flags: Flag.Values<F>
  readonly operands: ReadonlyArray<string>
}

const refuse = (message: string) => Either.left(new UsageError({ message }))

/** The key of each flag, by every name that it answers to. */
const keysByName = (flags: Flag.Flags): ReadonlyMap<string, string> =>
  new Map(
    Object.entries(flags).flatMap(([key, { alias = key }]) => [key, alias].map((name) => [Flag.nameOf(name), key]))
  )

/** Node's strict mode refuses negative numbers as values, so the tokens are checked here instead. */
const tokenize = (flags: Flag.Flags, args: ReadonlyArray<string>) => {
  const options = [...keysByName(flags)].map(
    ([name, key]) => [name.slice(2), { type: flags[key].placeholder ? "string" : "boolean" }] as const
  )
  return parseArgs({ args: [...args], options: Object.fromEntries(options), strict: false, tokens: true }).tokens
}

const checkOperands = (pattern: string | undefined, operands: ReadonlyArray<string>) => {
  const most = pattern === undefined ? 0 : pattern.includes("...") ? operands.length : 1
  if (operands.length > most) {
    return refuse(
      `Unexpected argument "${operands[most]}": this command takes ${pattern ? `one ${pattern}` : "only flags"}.`
    )
  }
  if (pattern === undefined || pattern.startsWith("[") || operands.length > 0) return Either.right(operands)
  const hint = pattern.startsWith("FILE") ? " Give a path, or - for standard input." : ""
  return refuse(`Missing ${pattern.replace("...", "")}.${hint}`)
}

/** A command's flags and operands, which may come in any order. All that follows `--` is an operand. */
export const parseArguments = <F extends Flag.Flags>(
  syntax: Syntax<F>,
  args: ReadonlyArray<string>
): Either.Either<Arguments<F>, UsageError> => {
  const keys = keysByName(syntax.flags)
  const texts = new Map<string, Array<string>>()
  const operands: Array<string> = []
  for (const token of tokenize(syntax.flags, args)) {
    if (token.kind === "positional") operands.push(withoutPasswords(token.value))
    if (token.kind !== "option") continue
    const key = keys.get(token.rawName)
    if (key === undefined) {
      const [typed] = withoutPasswords(args[token.index]).split("=")
      return refuse(`Unknown flag ${typed}.${suggest(typed, [...keys.keys()])}`)
    }
    const { placeholder, secret } = syntax.flags[key]
    const lacksValue = token.value === undefined || (!token.inlineValue && token.value.startsWith("--"))
    if (placeholder !== null && lacksValue) return Either.left(badFlag(key, `needs a value: ${placeholder}`))
    if (placeholder === null && !lacksValue) return Either.left(badFlag(key, "takes no value"))
    const text = token.value ?? ""
    texts.set(key, [...(texts.get(key) ?? []), secret ? text : withoutPasswords(text)])
  }
  const entries = [...texts].map(([key, given]) =>
    Either.mapBoth(syntax.flags[key].parse(given), {
      onLeft: (reason) => badFlag(key, reason),
      onRight: (value) => [key, value] as const
    })
  )
  return Either.all({
    flags: Either.map(Either.all(entries), (pairs) => Object.fromEntries(pairs) as Flag.Values<F>),
    operands: checkOperands(syntax.operands, operands)
  })
}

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
