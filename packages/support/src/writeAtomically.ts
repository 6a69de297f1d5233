import type { PlatformError } from "@effect/platform/Error"
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"

/** Writes beside the target and renames, so that a crash leaves the old file or the new one, never part of either. */
export const writeAtomically = Effect.fnUntraced(function* (
  path: string,
  text: string
): Effect.fn.Return<void, PlatformError, FileSystem> {
  const files = yield* FileSystem
  const existing = yield* Effect.orElseSucceed(files.stat(path), () => undefined)
  if (existing !== undefined && existing.type !== "File") return yield* files.writeFileString(path, text)
  // Renaming onto a link would replace the link, not the file that it names.
  const target = yield* Effect.orElseSucceed(files.realPath(path), () => path)
  const temporary = `${target}.${crypto.randomUUID().slice(0, 8)}.tmp`
  const write = Effect.gen(function* () {
    const file = yield* files.open(temporary, { flag: "wx", mode: existing?.mode })
    yield* file.writeAll(new TextEncoder().encode(text))
    yield* file.sync
  })
  return yield* Effect.scoped(write).pipe(
    Effect.zipRight(files.rename(temporary, target)),
    Effect.onError(() => Effect.ignore(files.remove(temporary)))
  )
})
