/** Results go to stdout and all else to stderr. Nothing is coloured, and no control character gets through. */
import { printable } from "@effect-garch/report/Text"
import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import { CommandFailed } from "./errors.js"
import { formatJson, formatJsonLine } from "./formats/json.js"

/** The reader has gone, as after `| head`. The command stops quietly. */
export class OutputClosed extends Data.TaggedError("OutputClosed") {}

type Write = Effect.Effect<void, OutputClosed | CommandFailed>

/** Completes once the system has taken the text, so a slow reader holds the command back and loses nothing. */
const write = (stream: NodeJS.WriteStream, content: string): Effect.Effect<void, NodeJS.ErrnoException> =>
  Effect.async((resume) => {
    stream.write(content, (error) => resume(error ? Effect.fail(error) : Effect.void))
  })

const printableLines = (lines: string): string => `${lines.split("\n").map(printable).join("\n")}\n`

/** Writes to stdout exactly what is given, such as rows from `formats/csv.ts`. */
export const raw = (content: string): Write =>
  Effect.mapError(write(process.stdout, content), ({ code, message }) =>
    code === "EPIPE" || code === "ECONNRESET"
      ? new OutputClosed()
      : new CommandFailed({ message: `Cannot write to standard output: ${message}.` })
  )

/** Prints lines of a result. */
export const text = (lines: string): Write => raw(printableLines(lines))

/** Prints a result as indented JSON. */
export const json = (value: unknown): Write => raw(`${formatJson(value)}\n`)

/** Prints one line of JSON Lines. */
export const jsonLine = (value: unknown): Write => raw(`${formatJsonLine(value)}\n`)

/** Tells the user something on stderr. */
export const note = (lines: string): Effect.Effect<void> => Effect.ignore(write(process.stderr, printableLines(lines)))

/** Prints each warning on stderr. */
export const warnings = (items: ReadonlyArray<{ readonly message: string }>): Effect.Effect<void> =>
  Effect.forEach(items, ({ message }) => note(`Warning: ${message}`), { discard: true })

export const error = (message: string): Effect.Effect<void> => note(`Error: ${message}`)
