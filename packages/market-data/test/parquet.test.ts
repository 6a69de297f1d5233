import { brotliCompressSync, gzipSync } from "node:zlib"
import { assert, describe, it } from "@effect/vitest"
import { parquetWriteBuffer } from "hyparquet-writer"
import { Dates } from "../src/index.js"
import { periodStart } from "../src/internal/formats/parquetHints.js"
import { assertCloses, bars, read, refusal } from "./market.js"

const hour = 3_600_000

/** A file from schema elements, each with its `data`. */
const table = (columns, options = {}) =>
  new Uint8Array(
    parquetWriteBuffer({
      columnData: columns.map(({ name, data }) => ({ name, data })),
      schema: [
        { name: "root", num_children: columns.length },
        ...columns.map(({ data, ...element }) => ({ repetition_type: "OPTIONAL", ...element }))
      ],
      rowGroupSize: 25,
      statistics: false,
      ...options
    })
  )
const close = { name: "Close", type: "DOUBLE", data: bars.map((b) => b.close) }
const integers = (name, value, more = {}) => ({ name, type: "INT64", data: bars.map((b) => BigInt(value(b))), ...more })
const stamps = (name, value, isAdjustedToUTC = true) =>
  integers(name, value, { logical_type: { type: "TIMESTAMP", unit: "MILLIS", isAdjustedToUTC } })
const pandas = (...columns) => ({ kvMetadata: [{ key: "pandas", value: JSON.stringify({ columns }) }] })

/** Arrow's schema message. A table is an array by slot, a vector is `{ list }`, and a number is one byte. */
const arrow = (...fields) => {
  const bytes = Buffer.alloc(4096).fill(255, 0, 4)
  let end = 12
  const take = (size) => {
    end += size
    return end - size
  }
  const point = (at, value) => bytes.writeUInt32LE(write(value) - at, at)
  const write = (value) => {
    if (Array.isArray(value)) {
      const [slots, start] = [take(4 + 2 * value.length), take(4 + 4 * value.length)]
      bytes.writeUInt16LE(4 + 2 * value.length, slots)
      bytes.writeInt32LE(start - slots, start)
      value.forEach((item, i) => {
        if (item === null) return
        bytes.writeUInt16LE(4 + 4 * i, slots + 4 + 2 * i)
        if (typeof item === "number") bytes[start + 4 + 4 * i] = item
        else point(start + 4 + 4 * i, item)
      })
      return start
    }
    const { length } = value.list ?? value
    const start = take(4 + 4 * length)
    bytes.writeUInt32LE(length, start)
    if (value.list) for (const [i, item] of value.list.entries()) point(start + 4 + 4 * i, item)
    else bytes.write(value, start + 4)
    return start
  }
  point(8, [4, 1, [null, { list: fields }]])
  return { kvMetadata: [{ key: "ARROW:schema", value: bytes.subarray(0, end).toString("base64") }] }
}
const zoned = (name, zone) => [name, 1, 10, [1, zone]]

it.each(["UNCOMPRESSED", "SNAPPY", "GZIP", "BROTLI"])("is read when packed as %s", async (codec) => {
  const columns = [close, integers("Volume", (b) => b.volume), stamps("__index_level_0__", (b) => b.ms)]
  assertCloses(await read(table(columns, { codec, compressors: { GZIP: gzipSync, BROTLI: brotliCompressSync } })))
})

it("is refused if it is cut short", async () => {
  assert.match((await refusal(table([close]).slice(0, -20))).message, /Parquet file is damaged/)
})

describe("zones", () => {
  const inTokyo = stamps("Date", (b) => b.ms - 9 * hour)

  it.each(["Asia/Tokyo", "Japan", "+09:00", "Etc/GMT-9", "dateutil/Asia/Tokyo"])(
    "keep the days of %s",
    async (zone) => {
      assertCloses(await read(table([inTokyo, close], arrow(zoned("Date", zone)))))
      assertCloses(await read(table([inTokyo, close], pandas({ field_name: "Date", metadata: { timezone: zone } }))))
    }
  )

  it("belong to one column each, and a header names none", async () => {
    const columns = [inTokyo, { ...close, name: "US/Pacific" }, stamps("fetched", () => 0)]
    assertCloses(await read(table(columns, arrow(zoned("fetched", "America/New_York"), zoned("Date", "Asia/Tokyo")))))
    assertCloses(await read(table([stamps("Date", (b) => b.ms), columns[1]], arrow(["US/Pacific", 1, 3]))))
  })

  it("fall back to UTC, with a note, where the name is unknown or the metadata is damaged", async () => {
    const columns = [stamps("Date", (b) => b.ms), close]
    assert.match((await read(table(columns, arrow(zoned("Date", "Mars/Gale"))))).assumptions[0], /UTC.*not known/)
    assertCloses(await read(table(columns, { kvMetadata: [{ key: "ARROW:schema", value: "/////w==" }] })))
  })

  it("are handed on for instants, and not for times without a zone", async () => {
    const hourly = (b) => bars[0].ms + b.i * hour
    const offsets = async (...args) => (await read(table(...args))).dates.offsets?.[0]
    assert.strictEqual(await offsets([stamps("t", hourly), close], arrow(zoned("t", "US/Eastern"))), -5 * hour)
    assert.strictEqual(await offsets([stamps("t", hourly), close]), 0)
    assert.isUndefined(await offsets([stamps("t", hourly, false), close]))
  })
})

describe("types", () => {
  const days = {
    name: "Date",
    type: "INT32",
    logical_type: { type: "DATE" },
    data: bars.map((b) => b.ms / (24 * hour))
  }

  it.each([
    [1e3, { converted_type: "TIME_MICROS" }],
    [1e6, { logical_type: { type: "TIME", unit: "NANOS", isAdjustedToUTC: true } }]
  ])("give the time of day from a TIME column (%#)", async (unit, type) => {
    const time = integers("Time", (b) => (9 * hour + b.i * 60_000) * unit, type)
    const { dates } = await read(table([{ ...days, data: bars.map(() => 18_262) }, time, close]))
    assert.strictEqual(Dates.label(dates, -1), "2020-01-01 09:59:00")
  })

  it("scale a decimal that has only the newer annotation", async () => {
    const cents = integers("x", (b) => b.i - 30, { logical_type: { type: "DECIMAL", scale: 2, precision: 9 } })
    assert.strictEqual((await read(table([days, cents]), { input: "returns" })).returns[0], -0.3)
  })

  it("leave out intervals and durations", async () => {
    const bytes = {
      name: "bar",
      type: "FIXED_LEN_BYTE_ARRAY",
      type_length: 12,
      data: bars.map(() => new Uint8Array(12))
    }
    const columns = [
      days,
      { ...close, name: "X" },
      { ...bytes, converted_type: "INTERVAL" },
      integers("lag", (b) => b.i)
    ]
    assertCloses(await read(table(columns, arrow(["lag", 1, 18]))))
  })

  it("date pandas' periods by either kind of metadata", async () => {
    const columns = [close, integers("Date", (b) => b.ms / (24 * hour))]
    const list = [
      ["ARROW:extension:name", "pandas.period"],
      ["ARROW:extension:metadata", '{"freq": "D"}']
    ]
    assertCloses(await read(table(columns, pandas({ name: "Date", numpy_type: "period[D]" }))))
    assertCloses(await read(table(columns, arrow(["Date", 1, 2, null, null, null, { list }]))))
  })

  it.each([
    ["A-DEC", 51, "2021-01-01"],
    ["Y-JUN", 51, "2020-07-01"],
    ["Q-DEC", 205, "2021-04-01"],
    ["Q-MAR", 204, "2020-04-01"],
    ["M", -1, "1969-12-01"],
    ["W-SUN", 1, "1969-12-29"],
    ["W-FRI", 1, "1970-01-03"],
    ["B", 2, "1970-01-05"],
    ["B", -4, "1969-12-26"],
    ["h", 25, "1970-01-02T01:00Z"],
    ["5min", 65, "1970-01-01T01:05Z"]
  ])("start period %s number %i at %s", (frequency, ordinal, start) => {
    assert.strictEqual(periodStart(frequency)(ordinal), Date.parse(start))
  })
})
