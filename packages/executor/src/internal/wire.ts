/**
 * Encoded job data as one line of text, for the database and for checkpoints.
 *
 * It is JSON, in which what JSON would lose becomes a marked string such as "~n-0". A user's own string that starts
 * with the mark gets a second one.
 */
import { createHash } from "node:crypto"
import * as Either from "effect/Either"
import * as Predicate from "effect/Predicate"
import * as Schema from "effect/Schema"
import { describe, Reply } from "./protocol.js"

const MARK = "~"

const isPlain = (value: object): boolean => [Object.prototype, null].includes(Object.getPrototypeOf(value))

const mapValues = (record: object, convert: (value: unknown) => unknown): object =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, convert(value)]))

const toJson = (value: unknown): unknown => {
  if (value === null || typeof value === "boolean") return value
  if (value === undefined) return `${MARK}u`
  if (Object.is(value, -0)) return `${MARK}n-0`
  if (typeof value === "number") return Number.isFinite(value) ? value : `${MARK}n${value}`
  if (typeof value === "bigint") return `${MARK}b${value}`
  if (typeof value === "string") return value.startsWith(MARK) ? MARK + value : value
  if (value instanceof Float64Array) {
    return `${MARK}f${Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("base64")}`
  }
  if (Array.isArray(value)) return Array.from(value, toJson)
  if (typeof value === "object" && isPlain(value)) return mapValues(value, toJson)
  throw new Error(`a ${value.constructor.name} is not plain data`)
}

const unmark = (kind: string, text: string): unknown => {
  switch (kind) {
    case "u":
      return undefined
    case "n":
      return Number(text)
    case "b":
      return BigInt(text)
    case "f":
      return new Float64Array(new Uint8Array(Buffer.from(text, "base64")).buffer)
    default:
      return kind + text
  }
}

const fromJson = (value: unknown): unknown => {
  if (typeof value === "string") return value.startsWith(MARK) ? unmark(value.charAt(1), value.slice(2)) : value
  if (Array.isArray(value)) return value.map(fromJson)
  return typeof value === "object" && value !== null ? mapValues(value, fromJson) : value
}

/** The text of a value, or the reason it has none. */
export const encode = (value: unknown): Either.Either<string, string> =>
  Either.try({ try: () => JSON.stringify(toJson(value)), catch: describe })

export const decode = (text: string): Either.Either<unknown, string> =>
  Either.try({ try: () => fromJson(JSON.parse(text)), catch: describe })

export const decodeReply = (text: string): Either.Either<Reply, string> =>
  Either.flatMap(decode(text), (value) => Either.mapLeft(Schema.decodeUnknownEither(Reply)(value), describe))

const sortKeys = (_: string, value: unknown): unknown =>
  Predicate.isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value

export const DIGEST_LENGTH = 32

/** 128 bits of SHA-256, in hexadecimal. */
export const digest = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, DIGEST_LENGTH)

/** The digest of a value, whatever the order of its keys. */
export const digestOf = (value: unknown): Either.Either<string, string> =>
  Either.try({ try: () => digest(JSON.stringify(toJson(value), sortKeys)), catch: describe })
