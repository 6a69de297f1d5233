/** The files that commands read and write, other than market data. */
import { type BigIntStats, fstatSync, realpathSync, statSync } from "node:fs"
import { basename, dirname, join, resolve } from "node:path"
import type { PlatformError } from "@effect/platform/Error"
import { FileSystem } from "@effect/platform/FileSystem"
import { printable } from "@effect-garch/report/text/Text"
import { writeAtomically as replaceFile } from "@effect-garch/support/writeAtomically"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { badFlag, CommandFailed } from "./errors.js"
import { nameOf } from "./Flag.js"
import * as Output from "./Output.js"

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

const standardInput = Effect.tryPromise({
  try: async () => Buffer.concat(await process.stdin.toArray()),
  catch: () => new CommandFailed({ message: "Cannot read standard input. Give a file's path." })
})

export const readBytes = (path: string) =>
  Effect.flatMap(FileSystem, (fileSystem) => Effect.mapError(fileSystem.readFile(path), explain("read", path)))

/** PowerShell's `>` writes UTF-16. */
const decode = (bytes: Uint8Array): string => new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes)

/** The value in a JSON file, or on standard input for `-`. */
export const readJson = (path: string): Effect.Effect<unknown, CommandFailed, FileSystem> =>
  Effect.tryMap(path === "-" ? standardInput : readBytes(path), {
    try: (bytes: Uint8Array): unknown => JSON.parse(decode(bytes)),
    catch: (error) => new CommandFailed({ message: `"${path}" is not JSON: ${printable((error as Error).message)}.` })
  })

const standardOutput = ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"]

/** What all names of one regular file share, links and redirections included. */
const inode = (stat: () => BigIntStats): Option.Option<string> =>
  Option.liftThrowable(stat)().pipe(
    Option.filter((found) => found.isFile() && found.ino !== 0n),
    Option.map(({ dev, ino }) => `${dev}:${ino}`)
  )

const redirection = (descriptor: 0 | 1) => inode(() => fstatSync(descriptor, { bigint: true }))

const realPath = Option.liftThrowable((path: string) => realpathSync(path))

/** The same text for any two paths of one file, even one that is yet to be written. */
const locate = (path: string): string =>
  inode(() => statSync(path, { bigint: true })).pipe(
    Option.orElse(() => Option.map(realPath(dirname(path)), (folder) => join(folder, basename(path)))),
    Option.getOrElse(() => resolve(path))
  )

/** Refuses, before any work is done, output flags that would overwrite an input, standard output or one another. */
export const checkOutputs = Effect.fnUntraced(function* (
  outputs: Readonly<Record<string, string | undefined>>,
  inputs: ReadonlyArray<string | undefined>
) {
  const taken = new Map<string | null, string>()
  for (const path of inputs) {
    if (path === "-") taken.set(Option.getOrNull(redirection(0)), "is this command's standard input")
    else if (path !== undefined) taken.set(locate(path), "is an input of this command")
  }
  for (const [key, path] of Object.entries(outputs)) {
    if (path === undefined) continue
    if (path === "-") return yield* badFlag(key, "needs the path of a file, not -")
    const place = locate(path)
    if (taken.has(place)) return yield* badFlag(key, `would overwrite "${path}", which ${taken.get(place)}`)
    if (!standardOutput.includes(path) && Option.contains(redirection(1), place)) {
      return yield* badFlag(key, `would overwrite "${path}", which standard output goes to`)
    }
    taken.set(place, `${nameOf(key)} writes`)
  }
})

/** Whether two paths name one file. `-` is standard input. */
export const areSame = (input: string, output: string): boolean =>
  Option.contains(input === "-" ? redirection(0) : Option.some(locate(input)), locate(output))

const replaceWhole = (path: string, content: string | Iterable<string>) =>
  Effect.try({
    try: () => (typeof content === "string" ? content : Array.from(content).join("")),
    catch: () =>
      new CommandFailed({ message: `Cannot write "${path}": it would be over 500 MB. Use a shorter sample.` })
  }).pipe(Effect.flatMap((text) => Effect.mapError(replaceFile(path, text), explain("write", path))))

/** Replaces a file whole or not at all. Standard output is added to, and its reader may leave early. */
export const writeAtomically = (
  path: string,
  content: string | Iterable<string>
): Effect.Effect<void, CommandFailed, FileSystem> =>
  standardOutput.includes(path)
    ? Effect.catchTag(
        Output.chunks(typeof content === "string" ? [content] : content),
        "OutputClosed",
        () => Effect.void
      )
    : replaceWhole(path, content)
