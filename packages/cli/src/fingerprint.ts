import { createHash } from "node:crypto"
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { badFlag } from "./errors.js"

const notAFile = () => badFlag("resume", "needs files that can be read again, not standard input or a pipe")

/** The SHA-256 of a file that a checkpoint depends on, or null if it cannot be read. */
export const fingerprint = (path: string) =>
  Effect.gen(function* () {
    if (path === "-") return yield* notAFile()
    const fileSystem = yield* FileSystem
    const { type } = yield* fileSystem.stat(path)
    if (type !== "File" && type !== "Directory") return yield* notAFile()
    const hash = yield* Stream.runFold(fileSystem.stream(path), createHash("sha256"), (hash, bytes) =>
      hash.update(bytes)
    )
    return hash.digest("hex")
  }).pipe(Effect.catchTag("SystemError", "BadArgument", () => Effect.succeed(null)))
