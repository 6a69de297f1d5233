/** What tells one batch from another in a checkpoint. It must stay the same from release to release. */
import { createHash } from "node:crypto"
import { FileSystem } from "@effect/platform/FileSystem"
import type { BatchConfig } from "@effect-garch/batch/BatchConfig"
import type { SourceOptions } from "@effect-garch/batch/readSources"
import * as Effect from "effect/Effect"
import * as Predicate from "effect/Predicate"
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

const withoutUnset = <A>(value: A): A =>
  Predicate.isRecord(value)
    ? (Object.fromEntries(
        Object.entries(value).flatMap(([key, inner]) => (inner === undefined ? [] : [[key, withoutUnset(inner)]]))
      ) as A)
    : value

const unlessEmpty = <List extends ReadonlyArray<unknown>>(list: List | undefined) => (list?.length ? list : undefined)

const unset = (...keys: ReadonlyArray<string>) => Object.fromEntries(keys.map((key) => [key, undefined]))

/**
 * The settings without the keys that are unset, so that a new option leaves the digests in old checkpoints as they
 * were. The keys named here stay even when unset, because the digests of 0.1.0 hold them.
 */
export const stableSettings = (
  config: BatchConfig,
  reading: SourceOptions
): { readonly config: BatchConfig; readonly reading: SourceOptions } => ({
  config: {
    ...withoutUnset(config),
    ...(config.forecast && {
      forecast: { ...unset("horizon", "levels", "periodsPerYear", "paths", "seed"), ...withoutUnset(config.forecast) }
    }),
    ...(config.backtest && { backtest: { ...unset("level"), ...withoutUnset(config.backtest) } })
  },
  reading: {
    ...unset("allColumns"),
    ...withoutUnset({ ...reading, varianceRegressor: unlessEmpty(reading.varianceRegressor) })
  }
})
