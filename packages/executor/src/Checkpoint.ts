/** Keeps each job's result in a file, so that a run that was stopped does only what is missing when it is repeated. */

import type { PlatformError } from "@effect/platform/Error"
import * as FileSystem from "@effect/platform/FileSystem"
import { build } from "@effect-garch/support/build"
import { withRule } from "@effect-garch/support/options"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Layer from "effect/Layer"
import * as Option from "effect/Option"
import * as Record from "effect/Record"
import * as Schema from "effect/Schema"
import { Executor, type Service } from "./Executor.js"
import { CheckpointRefused, checkOptions, ExecutorError, invalidOption } from "./errors.js"
import * as Journal from "./internal/journal.js"
import { crashed, describe, isReadable, Reply } from "./internal/protocol.js"
import * as Wire from "./internal/wire.js"

/** Where the checkpoint is kept, and which run it belongs to. */
export interface Options {
  /** Created if it does not exist. */
  readonly file: string
  /**
   * Plain data that tells this run from others, such as `{ data, settings }`. Only digests are stored. A checkpoint
   * that differs is refused, with the keys that differ.
   */
  readonly identity: { readonly [name: string]: unknown }
  /** Runs as the layer closes, with the number of results that came from the file. */
  readonly onClose?: ((reused: Reused) => Effect.Effect<void>) | undefined
}

/** The jobs that did not run, because the checkpoint had their results. */
export interface Reused {
  readonly jobs: number
  /** How many of those another build of effect-garch computed. This one might give other numbers. */
  readonly fromOtherBuilds: number
}

const Options = Schema.Struct({
  file: Schema.NonEmptyString.pipe(withRule("must be a path")),
  identity: Schema.Record({ key: Schema.String, value: Schema.Unknown }).pipe(withRule("must be an object"))
})

const FORMAT = "effect-garch checkpoint"
const FORMAT_VERSION = 1
const HEADER_BYTES_AT_MOST = 65_536

const Format = Schema.Struct({ format: Schema.Literal(FORMAT), formatVersion: Schema.Int })
const Header = Schema.Struct({
  ...Format.fields,
  identity: Schema.Record({ key: Schema.String, value: Schema.String })
})
type Header = typeof Header.Type

/** The command line of 0.1.0 counted its version as part of a run's identity. Each result now names its own build. */
const FORMER_KEY = "effect-garch version"

const objectionTo = (line: string, { identity }: Header): CheckpointRefused["reason"] | undefined => {
  const format = Schema.decodeOption(Schema.parseJson(Format))(line)
  if (Option.isSome(format) && format.value.formatVersion > FORMAT_VERSION) {
    return { _tag: "NewerFormat", formatVersion: format.value.formatVersion, supported: FORMAT_VERSION }
  }
  const header = Schema.decodeOption(Schema.parseJson(Header))(line)
  if (Option.isNone(header)) return { _tag: "NotACheckpoint" }
  const found = FORMER_KEY in identity ? header.value.identity : Record.remove(header.value.identity, FORMER_KEY)
  const differences = Object.keys({ ...identity, ...found }).filter((name) => identity[name] !== found[name])
  return differences.length > 0 ? { _tag: "OtherRun", differences } : undefined
}

/** Leaves `file` starting with `header`, or refuses it untouched. */
const claim = Effect.fnUntraced(function* (file: string, header: Header) {
  const fs = yield* FileSystem.FileSystem
  const expected = `${JSON.stringify(header)}\n`
  if (!(yield* fs.exists(file))) return yield* fs.writeFileString(file, expected, { flag: "wx" })
  if ((yield* fs.stat(file)).type !== "File") {
    return yield* new CheckpointRefused({ file, reason: { _tag: "NotACheckpoint" } })
  }
  const bytes = yield* Effect.flatMap(fs.open(file), (opened) => opened.readAlloc(HEADER_BYTES_AT_MOST))
  const start = Option.match(bytes, { onNone: () => "", onSome: (bytes) => Buffer.from(bytes).toString() })
  // A run may have been killed as it wrote the header.
  if (expected.startsWith(start)) return yield* fs.writeFileString(file, expected.slice(start.length), { flag: "a" })
  const reason = objectionTo(start.split("\n", 1)[0], header)
  if (reason) return yield* new CheckpointRefused({ file, reason })
}, Effect.scoped)

const headerFor = (identity: Options["identity"]): Either.Either<Header, ExecutorError> =>
  Either.mapBoth(Either.all(Record.map(identity, Wire.digestOf)), {
    onLeft: (reason) => invalidOption("identity", `cannot be stored: ${reason}`),
    onRight: (identity) => ({ format: FORMAT, formatVersion: FORMAT_VERSION, identity })
  })

/** A reply as it is stored. Those of 0.1.0 name no build. */
const Stored = Schema.extend(Reply, Schema.Struct({ build: Schema.optional(Schema.String) }))

const readStored = (text: string) =>
  Option.flatMap(Either.getRight(Wire.decode(text)), Schema.decodeUnknownOption(Stored))

const make = Effect.fn("Checkpoint.open")(
  function* ({ onClose, ...options }: Options) {
    yield* checkOptions(Options, options)
    const { file, identity } = options
    const executor = yield* Executor
    yield* claim(file, yield* headerFor(identity))
    const journal = yield* Journal.open(file)
    const reused = { jobs: 0, fromOtherBuilds: 0 }
    if (onClose) yield* Effect.addFinalizer(() => onClose(reused))

    const submit = Effect.fnUntraced(function* (...[job, input]: Parameters<Service["submit"]>) {
      // The key covers the whole input, so a stored reply is never another job's, whatever the identity leaves out.
      const digest = Wire.digestOf([job.name, input])
      if (Either.isLeft(digest)) return crashed(digest.left)
      const key = digest.right
      const stored = Option.getOrUndefined(Option.flatMap(yield* journal.find(key), readStored))
      if (stored !== undefined && (stored.build === build || (yield* isReadable(job, stored)))) {
        reused.jobs++
        if (stored.build !== build) reused.fromOtherBuilds++
        return stored
      }

      const reply = yield* executor.submit(job, input)
      if (reply._tag === "Crashed" || reply._tag === "UnknownJob") return reply
      const text = Wire.encode({ ...reply, build })
      if (Either.isLeft(text)) return crashed(text.left)
      yield* journal.store(key, text.right)
      return reply
    })
    return Executor.of({ ...executor, submit: (job, input) => explainFileErrors(submit(job, input), options) })
  },
  (effect, options) => explainFileErrors(effect, options)
)

const explainFileErrors = <A, R, E extends CheckpointRefused | ExecutorError>(
  effect: Effect.Effect<A, E | PlatformError, R>,
  { file }: Options
): Effect.Effect<A, E | ExecutorError, R> =>
  Effect.mapError(effect, (error) =>
    error._tag === "SystemError" || error._tag === "BadArgument"
      ? new ExecutorError({
          reason: "CheckpointUnavailable",
          description: `Cannot use the checkpoint ${file}: ${describe(error.cause ?? error)}. Check its folder, its permissions and the space left.`
        })
      : error
  )

/**
 * Adds a checkpoint file to the executor beneath it, which is inline by default. Results and typed failures are kept; a
 * crashed job runs again. What another build stored is kept too, unless the job's schemas no longer accept it.
 *
 * @example
 * Checkpoint.layer({ file: "run.checkpoint", identity: { settings } }).pipe(Layer.provide(threads))
 */
export const layer = (
  options: Options
): Layer.Layer<Executor, CheckpointRefused | ExecutorError, FileSystem.FileSystem> =>
  Layer.scoped(Executor, make(options))
