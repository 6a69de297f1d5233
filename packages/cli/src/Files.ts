/** The files that commands read and write, other than market data. */
import type { PlatformError } from "@effect/platform/Error"
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { CommandFailed } from "./errors.js"

const causes: Readonly<Record<string, string | undefined>> = {
  ENOENT: "there is no such file or directory. Check the path",
  ENOTDIR: "part of the path is not a directory. Check the path",
  EISDIR: "it is a directory. Give the path of a file",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full"
}

const explain = (action: string, path: string) => (error: PlatformError) => {
  const cause = causes[Reflect.get(Object(error.cause), "code")] ?? error.description ?? error.message
  return new CommandFailed({ message: `Cannot ${action} "${path}": ${cause}.` })
}

/** The value in a JSON file. */
export const readJson = (path: string): Effect.Effect<unknown, CommandFailed, FileSystem> =>
  Effect.flatMap(FileSystem, (fileSystem) => fileSystem.readFileString(path)).pipe(
    Effect.mapError(explain("read", path)),
    Effect.tryMap({
      try: (text): unknown => JSON.parse(text),
      catch: (error) => new CommandFailed({ message: `"${path}" is not JSON: ${(error as Error).message}.` })
    })
  )

const writeChunks = Effect.fnUntraced(function* (path: string, chunks: Iterable<string>, mode?: number) {
  const file = yield* (yield* FileSystem).open(path, { flag: "w", mode })
  for (const chunk of chunks) if (chunk !== "") yield* file.writeAll(Buffer.from(chunk))
  return file
})

/** Writes beside the target and then renames, so that a failure or a kill leaves the old file or the whole new one. */
export const writeAtomically = (
  path: string,
  content: string | Iterable<string>
): Effect.Effect<void, CommandFailed, FileSystem> =>
  Effect.gen(function* () {
    const fileSystem = yield* FileSystem
    const chunks = typeof content === "string" ? [content] : content
    const existing = Option.getOrUndefined(yield* Effect.option(fileSystem.stat(path)))
    // A device or a pipe must be written to, not replaced.
    if (existing && existing.type !== "File") return yield* Effect.scoped(Effect.asVoid(writeChunks(path, chunks)))
    const target = existing ? yield* fileSystem.realPath(path) : path
    const draft = `${target}.${process.pid}.tmp`
    yield* writeChunks(draft, chunks, existing?.mode).pipe(
      Effect.flatMap((file) => file.sync),
      Effect.scoped,
      Effect.andThen(fileSystem.rename(draft, target)),
      Effect.onError(() => Effect.ignore(fileSystem.remove(draft)))
    )
  }).pipe(Effect.mapError(explain("write", path)))
