/** A Parquet table as a grid. This module is loaded only for such a file. */

import { DAY } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import {
  type Compressors,
  parquetMetadata,
  parquetRead,
  parquetSchema,
  type SchemaElement,
  snappyUncompress
} from "hyparquet"
import { InputTooLarge, limits, UnreadableFile } from "../../errors.js"
import { isoText } from "../cells/calendar.js"
import { type Cell, checkSize, fromColumns, type Opened } from "../cells/Grid.js"
import { utc, zonedText, zoneOf } from "../cells/zones.js"
import { quote, quoteCause } from "../wording.js"
import { type Hint, hintsOf, periodStart } from "./parquetHints.js"

/** The year 9999, in milliseconds. */
const latestMoment = 2.5e14

const tooLarge = () => new InputTooLarge({ measure: "bytes once unpacked", limit: limits.unpackedBytes })

const unreadable = (cause: unknown) =>
  cause instanceof InputTooLarge
    ? cause
    : new UnreadableFile({
        reason: `The Parquet file is damaged or of a kind that is not read: ${quoteCause(cause)}`,
        remedy: "Download it again, or save it as CSV"
      })

/** The decompressors, which count the bytes that pages ask for: the footer's totals may be wrong. */
const decompressors = async (codecs: ReadonlyArray<string | undefined>): Promise<Compressors> => {
  let unpacked = 0
  const counted =
    (decompress: (input: Uint8Array, size: number) => Uint8Array) => (input: Uint8Array, size: number) => {
      unpacked += size
      if (unpacked > limits.unpackedBytes) throw tooLarge()
      return decompress(input, size)
    }
  const SNAPPY = counted((input, size) => {
    const output = new Uint8Array(size)
    snappyUncompress(input, output)
    return output
  })
  if (codecs.every((codec) => codec === "SNAPPY" || codec === "UNCOMPRESSED")) return { SNAPPY }
  // That package starts WebAssembly as it loads, which a page's policy may forbid.
  const { compressors } = await import("hyparquet-compressors")
  return { ...Object.fromEntries(Object.entries(compressors).map(([codec, run]) => [codec, counted(run)])), SNAPPY }
}

/** Moments as milliseconds, which take a tenth of the memory of the reader's dates. */
const parsers = {
  timestampFromMilliseconds: Number,
  timestampFromMicroseconds: (value: bigint) => Number(value / 1000n),
  timestampFromNanoseconds: (value: bigint) => Number(value / 1_000_000n),
  dateFromDays: (days: number) => days * DAY
}

/** Types that hold no date, name or number. The reader throws on some of them. */
const unusedTypes = ["INTERVAL", "BSON", "JSON", "GEOMETRY", "GEOGRAPHY"]
const perMillisecond = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 }

/** The reader knows decimals and dates only by the older annotation, which writers may leave out. */
const withOlderType = (element: SchemaElement): SchemaElement => {
  const logical = element.logical_type
  if (logical?.type === "DECIMAL") return { ...element, converted_type: "DECIMAL", scale: logical.scale }
  return logical?.type === "DATE" ? { ...element, converted_type: "DATE" } : element
}

/** How the numbers of a column become cells, and what to say of it. */
interface Writer {
  readonly write: (value: number) => Cell
  readonly note?: string
}

const asMoments =
  (write: (moment: number) => string, toMoment: (value: number) => number = Number): Writer["write"] =>
  (value) =>
    Math.abs(toMoment(value)) < latestMoment ? write(toMoment(value)) : "invalid date"

const asTimesOfDay = (unit: keyof typeof perMillisecond): Writer["write"] =>
  asMoments(
    (time) => new Date(time).toISOString().slice(11, -1),
    (value) => value / perMillisecond[unit]
  )

/** Instants are stored in UTC, and shown in their column's zone, where midnight may be another day. */
const instantWriter = (column: string, zoneName = "UTC"): Writer => {
  // pandas has named zones after the Python objects that held them.
  const zone = zoneOf(zoneName.replace(/^dateutil\/(.*zoneinfo\/)?/, "").replace(/^tzutc\(\)$/, "UTC"))
  const where = zone ? `its zone, ${quote(zoneName)}` : `UTC, since its zone ${quote(zoneName)} is not known`
  return {
    write: asMoments((instant) => zonedText(zone ?? utc, instant)),
    ...(zoneName !== "UTC" && { note: `Read the timestamps of column ${quote(column)} in ${where}.` })
  }
}

const writerFor = (field: SchemaElement, { zone, frequency }: Hint): Writer => {
  const { name, type, logical_type: logical, converted_type: older } = field
  const isInstant =
    logical?.type === "TIMESTAMP"
      ? logical.isAdjustedToUTC
      : older?.startsWith("TIMESTAMP") || (type === "INT96" && zone)
  if (isInstant) return instantWriter(name, zone)
  if (logical?.type === "TIMESTAMP" || older === "DATE" || type === "INT96") return { write: asMoments(isoText) }
  if (frequency) return { write: asMoments(isoText, periodStart(frequency)) }
  if (logical?.type === "TIME") return { write: asTimesOfDay(logical.unit) }
  if (older?.startsWith("TIME_")) return { write: asTimesOfDay(older === "TIME_MILLIS" ? "MILLIS" : "MICROS") }
  return { write: Number }
}

const toCell = (value: unknown, { write }: Writer): Cell => {
  if (typeof value === "number" || typeof value === "bigint") return Number.isNaN(value) ? "" : write(Number(value))
  return String(value ?? "").trim()
}

/** The footer, and the flat columns that may hold dates, names or numbers. */
const describe = (file: ArrayBuffer) => {
  const footer = parquetMetadata(file)
  const metadata = { ...footer, schema: footer.schema.map(withOlderType) }
  const hintOf = hintsOf(metadata)
  const isUsed = ({ name, logical_type, converted_type }: SchemaElement) =>
    !unusedTypes.includes(logical_type?.type ?? converted_type ?? "") && !hintOf(name).isDuration
  const fields = parquetSchema(metadata)
    .children.filter(({ children, element }) => children.length === 0 && isUsed(element))
    .map(({ element }) => ({ name: element.name, ...writerFor(element, hintOf(element.name)) }))
  return { metadata, fields }
}

/** pandas writes an unnamed index as `__index_level_0__`, and two header rows as `('Close', 'AAPL')`. */
const headerOf = (name: string): string =>
  name
    .replace(/^__index_level_\d+__$/, "")
    .replace(/^\('(.*)', '(.*)'\)$/, "$1 $2")
    .trim()

export const readParquet = Effect.fnUntraced(function* (bytes: Uint8Array) {
  const file = bytes.slice().buffer
  const { metadata, fields } = yield* Effect.try({ try: () => describe(file), catch: unreadable })
  const rows = metadata.row_groups.reduce((sum, group) => sum + Number(group.num_rows), 0)
  const names = new Set(fields.map(({ name }) => name))
  const chunks = metadata.row_groups
    .flatMap(({ columns }) => columns.map(({ meta_data }) => meta_data))
    .filter((chunk) => names.has(chunk?.path_in_schema[0] ?? ""))
  yield* checkSize(rows, fields.length)
  if (chunks.reduce((sum, chunk) => sum + Number(chunk?.total_uncompressed_size), 0) > limits.unpackedBytes)
    return yield* tooLarge()

  const cells = new Map(fields.map(({ name }) => [name, new Array<unknown>(rows)]))
  yield* Effect.tryPromise({
    try: async () =>
      parquetRead({
        file,
        metadata,
        parsers,
        columns: [...cells.keys()],
        compressors: await decompressors(chunks.map((chunk) => chunk?.codec)),
        onChunk: ({ columnName, columnData, rowStart }) => {
          const column = cells.get(columnName) ?? []
          for (let i = 0; i < columnData.length; i++) column[rowStart + i] = columnData[i]
        }
      }),
    catch: unreadable
  })
  const columns = fields.map((field) => {
    const values = cells.get(field.name) ?? []
    return { name: headerOf(field.name), cell: (row: number) => toCell(values[row], field) }
  })
  const opened: Opened = {
    grid: fromColumns(
      columns.toSorted((a, b) => Number(a.name !== "") - Number(b.name !== "")),
      rows
    ),
    notes: fields.flatMap(({ note }) => note ?? [])
  }
  return opened
})
