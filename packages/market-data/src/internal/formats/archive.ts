/** Gzip and zip files, unpacked within the limit and checked against their checksums. Loaded only for such a file. */
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { InputTooLarge, limits, UnreadableFile } from "../../errors.js"
import { gather } from "./bytes.js"

interface Entry {
  readonly path: string
  readonly flags: number
  readonly method: number
  readonly checksum: number
  readonly size: number
  readonly packed: Uint8Array
}

const [stored, deflated] = [0, 8]
const signatures = { entry: 0x02014b50, end: 0x06054b50, locator64: 0x07064b50 }
/** A size or an offset that is to be found in the entry's Zip64 field. */
const overflow = 0xffff_ffff

const tooLarge = () => new InputTooLarge({ measure: "bytes once unpacked", limit: limits.unpackedBytes })
const damaged = () =>
  new UnreadableFile({
    reason: "The workbook or archive is damaged: it is incomplete, or does not match its checksum",
    remedy: "Save or download it again"
  })

const crcTable = new Int32Array(256).map((_, byte) => {
  let remainder = byte
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb8_8320 : 0)
  return remainder
})

const crc32 = (bytes: Uint8Array): number => {
  let remainder = -1
  for (let i = 0; i < bytes.length; i++) remainder = (remainder >>> 8) ^ crcTable[(remainder ^ bytes[i]) & 255]
  return ~remainder >>> 0
}

/** The platform's own decompressor, which verifies gzip's checksums. It is stopped once it has given `most` bytes. */
const inflate = (
  bytes: Uint8Array,
  format: "gzip" | "deflate-raw",
  most: number,
  excess: () => InputTooLarge | UnreadableFile
) => {
  const evaluate = () => new Blob([bytes.slice()]).stream().pipeThrough<Uint8Array>(new DecompressionStream(format))
  return gather(Stream.fromReadableStream({ evaluate, onError: damaged }), most, excess)
}

export const gunzip = (bytes: Uint8Array) => inflate(bytes, "gzip", limits.unpackedBytes, tooLarge)

/** The central directory, as in sections 4.3 and 4.5.3 of PKWARE's APPNOTE. Throws where it is damaged. */
const entriesOf = (bytes: Uint8Array): Array<Entry> => {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const u16 = (at: number) => view.getUint16(at, true)
  const u32 = (at: number) => view.getUint32(at, true)
  const u64 = (at: number) => Number(view.getBigUint64(at, true))
  const pathAt = (at: number, length: number) =>
    new TextDecoder().decode(bytes.subarray(at, at + length)).replaceAll("\\", "/")

  let end = bytes.length - 22
  while (u32(end) !== signatures.end) end--
  const end64 = u32(end - 20) === signatures.locator64 ? u64(end - 12) : undefined
  const entries: Array<Entry> = []
  for (let at = end64 ? u64(end64 + 48) : u32(end + 16); u32(at) === signatures.entry; ) {
    const extras = at + 46 + u16(at + 28)
    const [size, packedSize, header] = [24, 20, 42].map((field, i, fields) => {
      if (u32(at + field) !== overflow) return u32(at + field)
      let extra = extras
      while (u16(extra) !== 1) extra += 4 + u16(extra + 2)
      return u64(extra + 4 + 8 * fields.slice(0, i).filter((earlier) => u32(at + earlier) === overflow).length)
    })
    const path = pathAt(at + 46, u16(at + 28))
    // No checksum covers the names, but each is written twice.
    if (path !== pathAt(header + 30, u16(header + 26))) throw new RangeError()
    const start = header + 30 + u16(header + 26) + u16(header + 28)
    const packed = bytes.subarray(start, start + packedSize)
    entries.push({ path, flags: u16(at + 8), method: u16(at + 10), checksum: u32(at + 16), size, packed })
    at = extras + u16(at + 30) + u16(at + 32)
  }
  if (entries.length !== (end64 ? u64(end64 + 32) : u16(end + 10))) throw new RangeError()
  return entries
}

const unpack = Effect.fnUntraced(function* ({ flags, method, checksum, size, packed }: Entry) {
  if (flags & 1 || (method !== stored && method !== deflated)) {
    const reason = `The zip archive is ${flags & 1 ? "encrypted" : "packed by a method other than deflate"}, or damaged`
    return yield* new UnreadableFile({ reason, remedy: "Unpack it first" })
  }
  if (size > limits.unpackedBytes) return yield* tooLarge()
  const bytes =
    method === stored || size === 0 ? packed.subarray(0, size) : yield* inflate(packed, "deflate-raw", size, damaged)
  return bytes.length === size && crc32(bytes) === checksum ? bytes : yield* damaged()
})

/** The files of a zip archive by path, each unpacked only when it is asked for. */
export type Archive = ReadonlyMap<string, { readonly size: number; readonly unpack: ReturnType<typeof unpack> }>

/** Leaves out folders and what macOS adds. */
export const unzip = (bytes: Uint8Array): Effect.Effect<Archive, UnreadableFile> =>
  Effect.map(Effect.try({ try: () => entriesOf(bytes), catch: damaged }), (entries) => {
    const files = entries.filter(({ path }) => !/\/$|^__MACOSX\/|\.DS_Store$/.test(path))
    return new Map(files.map((entry) => [entry.path, { size: entry.size, unpack: unpack(entry) }]))
  })
