import type { PlatformError } from "@effect/platform/Error"
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { InputTooLarge, UnreadableFile } from "../errors.js"
import { limits } from "../limits.js"
import { gather } from "./formats/bytes.js"
import { quote } from "./wording.js"

const tooLarge = () => new InputTooLarge({ measure: "bytes", limit: limits.fileBytes })

// The platform has no service for standard input as bytes, and /dev/stdin cannot be opened when it is a socket.
const standardInput = Stream.suspend(() => {
  const failure = () => new UnreadableFile({ reason: "Cannot read standard input", remedy: "Give a file's path" })
  const input = globalThis.process?.stdin
  return input ? Stream.fromAsyncIterable<Uint8Array, UnreadableFile>(input, failure) : Stream.fail(failure())
})

const unopened = (path: string, cause: string, remedy: string) =>
  new UnreadableFile({ reason: `Cannot read ${quote(path, 500)}: ${cause}`, remedy })

const explain = (path: string, error: PlatformError): UnreadableFile => {
  const reason = error._tag === "SystemError" ? error.reason : undefined
  if (reason === "NotFound") return unopened(path, "there is no such file", "Check the path")
  if (reason === "PermissionDenied") return unopened(path, "permission is denied", "Check who may read it")
  return unopened(path, quote(error.description ?? error.message, 200), "Check the path")
}

const loadFile = Effect.fnUntraced(function* (path: string) {
  const fileSystem = yield* FileSystem
  const { type, size } = yield* fileSystem.stat(path)
  if (type === "Directory") return yield* unopened(path, "it is a directory", "Give the path of a file in it")
  if (size > limits.fileBytes) return yield* tooLarge()
  if (type.endsWith("Device")) return yield* unopened(path, "it is a device", "Give a file, or - for standard input")
  // The platform's streams seek, which a named pipe cannot do; its size is checked once it has been read.
  return yield* fileSystem.readFile(path)
})

/** The bytes of a file or a pipe, or of standard input when the path is `-`. */
export const load = (path: string): Effect.Effect<Uint8Array, InputTooLarge | UnreadableFile, FileSystem> =>
  (path === "-" || path === "/dev/stdin" ? gather(standardInput, limits.fileBytes, tooLarge) : loadFile(path)).pipe(
    Effect.catchTag("SystemError", "BadArgument", (error) => explain(path, error)),
    Effect.withSpan("load", { attributes: { path }, captureStackTrace: false })
  )
