/** A Parquet table as a grid. This module is loaded only for such a file. */

import { DAY, HOUR } from "@effect-garch/time/Times"
import * as Effect from "effect/Effect"
import {
  type Compressors,
  type FileMetaData,
  parquetMetadata,
  parquetRead,
  parquetSchema,
  type SchemaElement,
  snappyUncompress
} from "hyparquet"
import { InputTooLarge, UnreadableFile } from "../../errors.js"
import { limits } from "../../limits.js"
import { isoText } from "../dates/calendar.js"
import { quote } from "../wording.js"
import { type Cell, fromColumns, type Opened } from "./Grid.js"
import { checkSize } from "./size.js"

/** The year 9999, in milliseconds. */
const latestMoment = 2.5e14

const tooLarge = () => new InputTooLarge({ measure: "bytes once unpacked", limit: limits.unpackedBytes })

const unreadable = (cause: unknown) =>
  cause instanceof InputTooLarge
    ? cause
    : new UnreadableFile({
        reason: `The Parquet file is damaged or of a kind that is not read: ${quote(cause instanceof Error ? cause.message : String(cause), 200)}`,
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

/** Timestamps are stored in UTC. pandas and Arrow name the zone that they were in, where midnight may be another day. */
const zoneOf = ({ key_value_metadata: entries = [] }: FileMetaData): string | undefined => {
  const schema = atob(entries.find(({ key }) => key === "ARROW:schema")?.value ?? "")
  const text = [schema, ...entries.map(({ value }) => value)].join()
  return /(?:Africa|America|Asia|Atlantic|Australia|Canada|Europe|Indian|Pacific|US)(?:\/[A-Z][A-Za-z_-]+)+/.exec(
    text
  )?.[0]
}

/** A moment as the clocks of a zone showed it, with their offset. */
const localText = (timeZone: string) => {
  const format = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" })
  const offsets = new Map<number, string>()
  return (moment: number): string => {
    const key = Math.floor(moment / HOUR)
    const offset = offsets.get(key) ?? /[-+]\d\d:\d\d/.exec(format.format(moment))?.[0] ?? "+00:00"
    offsets.set(key, offset)
    return new Date(moment - Date.parse(`1970-01-01T00:00${offset}`)).toISOString().replace("Z", offset)
  }
}

/** Moments as milliseconds, which take a tenth of the memory of the reader's dates. */
const parsers = {
  timestampFromMilliseconds: Number,
  timestampFromMicroseconds: (value: bigint) => Number(value / 1000n),
  timestampFromNanoseconds: (value: bigint) => Number(value / 1_000_000n),
  dateFromDays: (days: number) => days * DAY
}

/** How to write the moments of a column, if it holds moments. */
const writerFor = ({ type, logical_type: logical, converted_type: older }: SchemaElement, local: typeof isoText) => {
  if (logical?.type === "TIMESTAMP") return logical.isAdjustedToUTC ? local : isoText
  if (older?.startsWith("TIMESTAMP")) return local
  return older === "DATE" || type === "INT96" ? isoText : undefined
}

const toCell = (value: unknown, write: typeof isoText | undefined): Cell => {
  if (write && typeof value === "number") return Math.abs(value) < latestMoment ? write(value) : "invalid date"
  if (typeof value === "number" || typeof value === "bigint") return Number.isNaN(value) ? "" : Number(value)
  return String(value ?? "").trim()
}

/** pandas writes an unnamed index as `__index_level_0__`, and two header rows as `('Close', 'AAPL')`. */
const headerOf = (name: string): string =>
  name
    .replace(/^__index_level_\d+__$/, "")
    .replace(/^\('(.*)', '(.*)'\)$/, "$1 $2")
    .trim()

export const readParquet = Effect.fnUntraced(function* (bytes: Uint8Array) {
  const file = bytes.slice().buffer
  const { metadata, fields, zone, local } = yield* Effect.try({
    try: () => {
      const metadata = parquetMetadata(file)
      const zone = zoneOf(metadata)
      const flat = parquetSchema(metadata).children.filter(({ children }) => children.length === 0)
      return { metadata, zone, local: zone ? localText(zone) : isoText, fields: flat.map(({ element }) => element) }
    },
    catch: unreadable
  })
  const rows = metadata.row_groups.reduce((sum, group) => sum + Number(group.num_rows), 0)
  const chunks = metadata.row_groups.flatMap(({ columns }) => columns.map(({ meta_data }) => meta_data))
  yield* checkSize([{ rows, columns: fields.length }])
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
    const [values = [], write] = [cells.get(field.name), writerFor(field, local)]
    return { name: headerOf(field.name), cell: (row: number) => toCell(values[row], write) }
  })
  const opened: Opened = {
    grid: fromColumns(
      columns.toSorted((a, b) => Number(a.name !== "") - Number(b.name !== "")),
      rows
    ),
    notes: zone ? [`Read the timestamps in the file's zone, ${zone}.`] : []
  }
  return opened
})
