/**
 * The lines of a checkpoint after its header: "KEY CHECKSUM TEXT". They are only ever appended, so a kill can spoil
 * no more than the last one, and a spoilt line is passed over.
 */
import type { PlatformError } from "@effect/platform/Error"
import * as FileSystem from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import { DIGEST_LENGTH, digest } from "./wire.js"

const NEWLINE = 0x0a

interface Place {
  readonly start: number
  readonly length: number
}

const toLine = (key: string, text: string): string => `${key} ${digest(key + text)} ${text}`

/** Finds where each key's last line lies, keeping none of their text. */
const scan = Effect.fnUntraced(function* (path: string) {
  const fs = yield* FileSystem.FileSystem
  const places = new Map<string, Place>()
  let start = 0
  let offset = 0
  let key = ""
  yield* Stream.runForEach(fs.stream(path), (bytes) =>
    Effect.sync(() => {
      for (let from = 0; from < bytes.length; ) {
        key += String.fromCharCode(...bytes.subarray(from, from + DIGEST_LENGTH - key.length))
        const end = bytes.indexOf(NEWLINE, from)
        if (end < 0) break
        places.set(key, { start, length: offset + end - start })
        from = end + 1
        start = offset + from
        key = ""
      }
      offset += bytes.length
    })
  )
  return { places, torn: start < offset }
})

export const open = Effect.fnUntraced(function* (path: string) {
  const fs = yield* FileSystem.FileSystem
  const { places, torn } = yield* scan(path)
  const reader = yield* fs.open(path)
  const writer = yield* fs.open(path, { flag: "a" })
  const inTurn = (yield* Effect.makeSemaphore(1)).withPermits(1)
  const append = (text: string) => inTurn(Effect.uninterruptible(writer.writeAll(Buffer.from(text))))
  if (torn) yield* append("\n")

  const readLine = ({ start, length }: Place) =>
    inTurn(Effect.zipRight(reader.seek(start, "start"), reader.readAlloc(length)))
  return {
    /** What an earlier run stored under this key. */
    find: (key: string): Effect.Effect<Option.Option<string>, PlatformError> => {
      const place = places.get(key)
      if (place === undefined) return Effect.succeedNone
      return Effect.map(
        readLine(place),
        Option.flatMapNullable((bytes) => {
          const line = Buffer.from(bytes).toString()
          const text = line.slice(2 * (DIGEST_LENGTH + 1))
          return line === toLine(key, text) ? text : null
        })
      )
    },
    store: (key: string, text: string): Effect.Effect<void, PlatformError> => append(`${toLine(key, text)}\n`)
  }
})
