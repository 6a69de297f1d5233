/** Results go to stdout and all else to stderr. Nothing is coloured, and no control character gets through. */

import { fstatSync, writeFileSync } from "node:fs"
import { Socket } from "node:net"
import type { Writable } from "node:stream"
import type { Series } from "@effect-garch/market-data/Series"
import type { Warning } from "@effect-garch/pipeline/Warning"
import { fitLines, printable } from "@effect-garch/report/text/Text"
import { spelled } from "@effect-garch/support/mention"
import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import { CommandFailed } from "./errors.js"
import { jsonChunks } from "./formats/json.js"
import { spellMessages } from "./spelling.js"

/** The reader has gone, as after `| head`. The command stops quietly. */
export class OutputClosed extends Data.TaggedError("OutputClosed") {}

type Write = Effect.Effect<void, OutputClosed | CommandFailed>

type Stream = Writable & { readonly fd: number }

/** Node's stream for a file drops whatever one system call did not take, as on a full disk. This goes on until it fails. */
const writeToFile = ({ fd }: Stream, content: string, done: (error?: unknown) => void): void => {
  try {
    writeFileSync(fd, content)
    done()
  } catch (error) {
    done(error)
  }
}

/** Completes once the system has taken all the text, so a slow reader holds the command back and loses nothing. */
const write = (stream: Stream, content: string): Effect.Effect<void, NodeJS.ErrnoException> =>
  Effect.async((resume) => {
    // Writes to a file or a terminal never return to the event loop, where Ctrl-C is noticed.
    const done = (error?: unknown) => setImmediate(resume, error instanceof Error ? Effect.fail(error) : Effect.void)
    // Pipes and terminals are sockets.
    if (stream instanceof Socket) stream.write(content, done)
    else writeToFile(stream, content, done)
  })

/** Beside JSON, stderr that is no terminal is read by a program, to which a message is one line. */
const isReadByProgram = (): boolean => !process.stderr.isTTY && process.argv.includes("--json")

const noteText = (lines: string): string =>
  `${isReadByProgram() ? lines.split("\n").map(printable).join("\n") : fitLines(lines)}\n`

/** Writes to stdout exactly what is given, such as rows from `formats/csv.ts`. */
export const raw = (content: string): Write =>
  Effect.mapError(write(process.stdout, content), ({ code, message }) =>
    code === "EPIPE" || code === "ECONNRESET"
      ? new OutputClosed()
      : new CommandFailed({ message: `Cannot write to standard output: ${message}. The output is incomplete.` })
  )

/** Prints lines of a result, within 80 columns. */
export const text = (lines: string): Write => raw(`${fitLines(lines)}\n`)

/** Writes each chunk before the next is made. */
export const chunks = (content: Iterable<string>): Write =>
  Effect.gen(function* () {
    for (const chunk of content) yield* raw(chunk)
  })

/** Prints a result as indented JSON. */
export const json = (value: unknown): Write => chunks(jsonChunks(spellMessages(value)))

/** Tells the user something on stderr. */
export const note = (lines: string): Effect.Effect<void> =>
  Effect.ignore(write(process.stderr, noteText(spelled(lines))))

/** Prints each warning on stderr. */
export const warnings = (items: ReadonlyArray<{ readonly message: string }>): Effect.Effect<void> =>
  Effect.forEach(items, ({ message }) => note(`Warning: ${message}`), { discard: true })

export const error = (message: string): Effect.Effect<void> => note(`Error: ${message}`)

/** Whether stdout and stderr lead to one terminal, pipe or file, where a line sent to both would show twice. */
const isMerged: Effect.Effect<boolean> = Effect.sync(() => {
  const [out, err] = [fstatSync(1), fstatSync(2)]
  return (process.stdout.isTTY && process.stderr.isTTY) || (out.ino !== 0 && out.dev === err.dev && out.ino === err.ino)
})

/** Says how a file was read, which often explains why it could not be used. */
export const explainReading = (series: Series): Effect.Effect<void> =>
  Effect.andThen(Effect.forEach(series.assumptions, note), warnings(series.warnings))

interface Result {
  /** What the summary says of the input, which JSON leaves to stderr. */
  readonly notes?: ReadonlyArray<string>
  readonly warnings: ReadonlyArray<Warning>
  /** The warnings that the summary holds. */
  readonly shown: ReadonlyArray<Warning>
  readonly json: () => unknown
  readonly text: () => string
}

/** Prints a result as JSON or as a summary. Its warnings go to stderr too, unless they would then show twice. */
export const result = Effect.fnUntraced(function* (flags: { readonly json?: boolean }, found: Result) {
  if (flags.json) yield* Effect.forEach(found.notes ?? [], note)
  yield* warnings(flags.json ? found.warnings : (yield* isMerged) ? [] : found.shown)
  yield* flags.json ? json(found.json()) : text(found.text())
})
