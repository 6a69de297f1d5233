/** Text in any encoding to UTF-8, which the other readers scan as bytes. */
import { mention } from "@effect-garch/support/mention"
import * as Either from "effect/Either"
import { InvalidReadOptions } from "../../errors.js"
import { knownWordsIn } from "../headers/roles.js"
import { best, share } from "../samples.js"
import { quote } from "../wording.js"
import { chunksOf, concatenate, startsWith } from "./bytes.js"

const chunkBytes = 1 << 16
const utf8Mark = "\xef\xbb\xbf"

const markedEncoding = (bytes: Uint8Array): string | undefined => {
  if (startsWith(bytes, utf8Mark)) return "utf-8"
  if (startsWith(bytes, "\xff\xfe")) return "utf-16le"
  return startsWith(bytes, "\xfe\xff") ? "utf-16be" : undefined
}

/** In UTF-16 every other byte of digits and Latin letters is zero. */
const unmarkedUtf16 = (bytes: Uint8Array): string | undefined => {
  const head = [...bytes.subarray(0, 512)]
  const zerosAt = (parity: number) => 2 * share(head, (byte, i) => i % 2 === parity && byte === 0)
  if (zerosAt(1) > 0.6 && zerosAt(0) < 0.1) return "utf-16le"
  return zerosAt(0) > 0.6 && zerosAt(1) < 0.1 ? "utf-16be" : undefined
}

/** It looks at four bytes at a time, which is several times faster than decoding them. */
const isAscii = (bytes: Uint8Array): boolean => {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const end = bytes.length - (bytes.length % 4)
  let bits = 0
  for (let at = 0; at < end; at += 4) bits |= words.getInt32(at)
  return (bits & 0x80808080) === 0 && bytes.subarray(end).every((byte) => byte < 0x80)
}

const isUtf8 = (bytes: Uint8Array): boolean => {
  if (isAscii(bytes)) return true
  const decoder = new TextDecoder("utf-8", { fatal: true })
  return Either.isRight(
    Either.try(() => {
      for (const chunk of chunksOf(bytes, chunkBytes)) decoder.decode(chunk, { stream: true })
    })
  )
}

/** The first is taken unless another reads better. */
const codePages = [
  "Windows-1252",
  "GB18030",
  "Big5",
  "Shift_JIS",
  "EUC-KR",
  "EUC-JP",
  "Windows-1250",
  "Windows-1251",
  "Windows-1254",
  "Windows-874"
]

/** What text beyond ASCII looks like in each East Asian code page. The rarer a look is by chance, the earlier it stands. */
const scripts = [
  ["Shift_JIS", /^(?=.*[ぁ-ヶ]{2})[\0-~、-ー一-鿿！-～]*$/s],
  ["EUC-KR", /^(?=.*[가-힣]{2})[\0-~가-힣]*$/s],
  ["GB18030", /^(?=.*[一-鿿]{2})[\0-~、-】一-鿿！-～]*$/s],
  ["Big5", /^(?=.*[一-鿿]{2})[\0-~、-】一-鿿！-～]*$/s]
] as const

/** The code page under which the text has the most header words and marks of dates that we know, else whose script it has. */
const likeliestCodePage = (bytes: Uint8Array): string => {
  const start = Math.max(0, bytes.findIndex((byte) => byte > 127) - 100)
  const sample = bytes.subarray(start, start + 4000)
  // A build of Node without full ICU lacks most of these code pages.
  const textIn = (name: string) =>
    Either.getOrElse(
      Either.try(() => new TextDecoder(name).decode(sample, { stream: true })),
      () => ""
    )
  const score = (name: string) => knownWordsIn(textIn(name)) + Number(/\d ?[年년] ?\d/.test(textIn(name)))
  const byWords = best(codePages, score) ?? codePages[0]
  return score(byWords) > 0 ? byWords : (scripts.find(([name, look]) => look.test(textIn(name)))?.[0] ?? byWords)
}

// Streaming also avoids a shortcut of Node 20 that reads Windows-1252 as Latin-1 and loses the euro sign.
const transcode = (bytes: Uint8Array, decoder: TextDecoder): Uint8Array => {
  if (decoder.encoding === "utf-8") return startsWith(bytes, utf8Mark) ? bytes.subarray(utf8Mark.length) : bytes
  const encoder = new TextEncoder()
  return concatenate(
    chunksOf(bytes, chunkBytes).map((chunk) => encoder.encode(decoder.decode(chunk, { stream: true })))
  )
}

/** The text as UTF-8 without a byte-order mark. A mark in the file overrules the `declared` encoding. */
export const toUtf8 = (
  bytes: Uint8Array,
  declared: string | undefined
): Either.Either<{ readonly text: Uint8Array; readonly notes: ReadonlyArray<string> }, InvalidReadOptions> => {
  const known = markedEncoding(bytes) ?? declared ?? unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? "utf-8" : undefined)
  const encoding = known ?? likeliestCodePage(bytes)
  const notes = known ? [] : [`The text is not UTF-8, so it was read as ${encoding} (see ${mention("encoding")}).`]
  const reason = `${quote(encoding)} is not a known encoding, such as utf-8, utf-16le or windows-1250`
  return Either.try({
    try: () => new TextDecoder(encoding),
    catch: () => new InvalidReadOptions({ option: "encoding", reason })
  }).pipe(Either.map((decoder) => ({ text: transcode(bytes, decoder), notes })))
}
