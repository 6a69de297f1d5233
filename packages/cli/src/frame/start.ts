/** Runs the command line in this process. */

import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import { messageOf, setSpelling } from "@effect-garch/support/mention"
import { withoutPasswords } from "@effect-garch/support/withoutPasswords"
import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as FiberId from "effect/FiberId"
import * as Option from "effect/Option"
import { suggest } from "../arguments/suggest.js"
import { commands } from "../commands.js"
import { type Failure, isUsageError, UsageError } from "../errors.js"
import * as Output from "../Output.js"
import { withFlags } from "../spelling.js"
import { commandHelp, overview } from "./help.js"

/** The package's version, which the build fills in. */
declare const VERSION: string

const hasFlag = (args: ReadonlyArray<string>, ...names: ReadonlyArray<string>): boolean =>
  args.slice(0, args.includes("--") ? args.indexOf("--") : undefined).some((arg) => names.includes(arg))

const unknownCommand = (name: string): UsageError => {
  const names = Object.keys(commands)
  const problem = name.startsWith("-") ? `Give a command before ${name}.` : `Unknown command "${name}".`
  return new UsageError({ message: problem + (suggest(name, names) || ` The commands are ${names.join(", ")}.`) })
}

/** Prints a failure and gives its exit status. */
const report = (failure: Failure, command: string, keys: ReadonlyArray<string> = []): Effect.Effect<number> => {
  if (failure._tag === "OutputClosed") return Effect.succeed(0)
  if (!isUsageError(failure)) return Effect.as(Output.error(failure.message), 1)
  return Effect.as(Output.error(`${messageOf(failure, keys)}\nSee ${command} --help.`), 2)
}

const dispatch = Effect.fnUntraced(function* (args: ReadonlyArray<string>) {
  const [name, ...rest] = args[0] === "help" ? [...args.slice(1), "--help"] : args
  if (name === undefined) return yield* Effect.as(Output.note(overview()), 2)
  if (name === "-v" || hasFlag(args, "--version")) return yield* Effect.as(Output.text(VERSION), 0)
  if (name === "--help" || name === "-h") return yield* Effect.as(Output.text(overview()), 0)
  if (!Object.hasOwn(commands, name)) return yield* unknownCommand(withoutPasswords(name))
  const { command } = yield* Effect.promise(commands[name].load)
  if (hasFlag(rest, "--help", "-h")) return yield* Effect.as(Output.text(commandHelp(name, command)), 0)
  return yield* command.execute(rest).pipe(
    Effect.scoped,
    Effect.as(0),
    Effect.catchAll((failure) => report(failure, `garch ${name}`, Object.keys(command.flags)))
  )
})

const reportDefect = (cause: Cause.Cause<never>): Effect.Effect<number> => {
  const defect = Option.getOrElse(Cause.dieOption(cause), () => "the work was interrupted")
  const detail = process.env.GARCH_DEBUG ? Cause.pretty(cause) : `${defect}. Set GARCH_DEBUG=1 to see where.`
  return Effect.as(Output.error(`This is a fault in garch, not in your input: ${detail}`), 1)
}

/** Runs a command line to its exit status. */
const main = (args: ReadonlyArray<string>): Effect.Effect<number> =>
  dispatch(args).pipe(
    Effect.catchAll((failure) => report(failure, "garch")),
    Effect.catchAllCause(reportDefect),
    Effect.provide(NodeFileSystem.layer)
  )

// `Output` learns of a failed write from its callback. Without a listener, Node would also throw it.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {})

setSpelling(withFlags)

const fiber = Effect.runFork(main(process.argv.slice(2)))

// The first signal lets finalizers run. A second finds no handler, and ends the process at once.
let interruptedStatus = 1
for (const [signal, status] of [
  ["SIGINT", 130],
  ["SIGTERM", 143]
] as const) {
  process.once(signal, () => {
    interruptedStatus = status
    fiber.unsafeInterruptAsFork(FiberId.none)
  })
}

// Every write has been awaited, so nothing is lost, and an open standard input or socket cannot hold the process.
fiber.addObserver((exit) => process.exit(Exit.getOrElse(exit, () => interruptedStatus)))
