/** Gzip and zip files, unpacked within the limit. This module is loaded only for such a file. */

import { pause } from "@effect-garch/support/Work"
import * as Effect from "effect/Effect"
import { Gunzip, Unzip, UnzipInflate, unzipSync } from "fflate"
import { InputTooLarge, UnreadableFile } from "../../errors.js"
import { limits } from "../../limits.js"
import { chunksOf, concatenate } from "./bytes.js"

/** Deflate expands at most about a thousand times, so one step overshoots the limit by 32 MB at most. */
const bytesPerStep = 1 << 15

const tooLarge = () => new InputTooLarge({ measure: "bytes once unpacked", limit: limits.unpackedBytes })
const damaged = () =>
  new UnreadableFile({
    reason: "The workbook or archive is damaged or incomplete",
    remedy: "Save or download it again"
  })

/** Feeds an unpacker step by step, counting what it really gives: the sizes that a file declares may be wrong. */
const feed = Effect.fnUntraced(function* (bytes: Uint8Array, unpacker: Gunzip | Unzip, unpacked: () => number) {
  const chunks = chunksOf(bytes, bytesPerStep)
  for (const [index, chunk] of chunks.entries()) {
    yield* Effect.try({ try: () => unpacker.push(chunk, index === chunks.length - 1), catch: damaged })
    if (unpacked() > limits.unpackedBytes) return yield* tooLarge()
    if (index % 16 === 15) yield* pause
  }
})

export const gunzip = Effect.fnUntraced(function* (bytes: Uint8Array) {
  const chunks: Array<Uint8Array> = []
  let size = 0
  const unpacker = new Gunzip((chunk) => {
    size += chunk.length
    chunks.push(chunk)
  })
  yield* feed(bytes, unpacker, () => size)
  return concatenate(chunks)
})

const declaredSize = (bytes: Uint8Array): number => {
  let size = 0
  unzipSync(bytes, {
    filter: ({ originalSize }) => {
      size += originalSize
      return false
    }
  })
  return size
}

/** The files of a zip archive, by path. */
export const unzip = Effect.fnUntraced(function* (bytes: Uint8Array) {
  const declared = yield* Effect.try({ try: () => declaredSize(bytes), catch: damaged })
  if (declared > limits.unpackedBytes) return yield* tooLarge()
  const files = new Map<string, Array<Uint8Array>>()
  let size = 0
  const unpacker = new Unzip((file) => {
    const chunks: Array<Uint8Array> = []
    if (!file.name.endsWith("/") && !file.name.startsWith("__MACOSX/")) files.set(file.name, chunks)
    file.ondata = (error, chunk) => {
      if (error) throw error
      size += chunk.length
      chunks.push(chunk)
    }
    file.start()
  })
  unpacker.register(UnzipInflate)
  yield* feed(bytes, unpacker, () => size)
  if (size !== declared) return yield* damaged()
  return new Map([...files].map(([path, chunks]) => [path, concatenate(chunks)]))
})
