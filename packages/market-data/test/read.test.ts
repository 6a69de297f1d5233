import { FileSystem } from "@effect/platform/FileSystem"
import * as NodeFileSystem from "@effect/platform-node/NodeFileSystem"
import { assert, describe, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import * as JSONSchema from "effect/JSONSchema"
import { unzipSync, zipSync } from "fflate"
import { limits, parseSeries, parseTable, ReadOptions, readSeries } from "../src/index.js"
import { assertCloses, bars, file, otherBars, read, refusal, workbook } from "./market.js"

const text = file("Date,Close", (bar) => `${bar.iso},${bar.close}`)
const panel = (...names) =>
  file(`Date,${names}`, (b) => `${b.iso},${names.map((_, i) => (i === 0 ? b : otherBars[b.i]).close)}`)

describe("files", () => {
  it.scoped("are read by path, and a wrong path or a file above the limit is refused", () =>
    Effect.gen(function* () {
      const fileSystem = yield* FileSystem
      const folder = yield* fileSystem.makeTempDirectoryScoped()
      yield* fileSystem.writeFileString(`${folder}/prices`, text)
      assertCloses(yield* readSeries(`${folder}/prices`))
      assert.match((yield* Effect.flip(readSeries(`${folder}/absent.csv`))).message, /absent\.csv.*no such file/)
      assert.match((yield* Effect.flip(readSeries(folder))).message, /is a directory/)
      yield* fileSystem.truncate(`${folder}/prices`, limits.fileBytes + 1)
      assert.match((yield* Effect.flip(readSeries(`${folder}/prices`))).message, /limit is 1,000,000,000 bytes/)
    }).pipe(Effect.provide(NodeFileSystem.layer))
  )

  it.live("can be interrupted while they are read", () =>
    Effect.gen(function* () {
      const fiber = yield* Effect.fork(parseSeries("1.5\n-1.5\n".repeat(1_000_000)))
      yield* Effect.sleep(1)
      assert.isTrue(Exit.isInterrupted(yield* Fiber.interrupt(fiber)))
    })
  )
})

describe("limits", () => {
  it("refuses too many columns", async () => {
    assert.include(await refusal("1.5,".repeat(limits.columns + 1)), { _tag: "InputTooLarge", measure: "columns" })
  })

  it("refuses a workbook that unpacks to too much, before unpacking it", async () => {
    const bytes = Buffer.from(zipSync(unzipSync(workbook({ A: [[1]] })), { level: 0 }))
    bytes.writeUInt32LE(limits.unpackedBytes + 1, bytes.lastIndexOf("PK\x01\x02") + 24)
    assert.include(await refusal(bytes), { _tag: "InputTooLarge", measure: "bytes once unpacked" })
  })

  it("refuses a long sheet with one row that is full to its last column", async () => {
    const rows = [Array(16_000).fill(1), ...Array(4000).fill([1])]
    assert.include(await refusal(workbook({ A: rows })), { _tag: "InputTooLarge", measure: "cells" })
  })
})

describe("options", () => {
  it.each([
    [{ colum: "x" }, /no option colum; the options are column/],
    [{ input: "yields" }, /`input`: expected "auto" or "prices" or "returns" or "levels", not "yields"/],
    [{ from: "2020-02-30" }, /`from`: expected a day such as 2020-01-31, not "2020-02-30"/],
    [{ from: "2020-02-01", to: "2020-01-01" }, /`from`: 2020-02-01 is after `to/],
    [{ sheet: "A" }, /`sheet`: it does not apply to a text file/],
    [{ encoding: "morse" }, /`encoding`: "morse" is not a known encoding/],
    [{ dateColumn: "none", to: "2020-01-01" }, /`to`: the file was read without dates/]
  ])("refuses %j by name", async (options, message) => {
    const error = await refusal(Buffer.from(text), options)
    assert.strictEqual(error._tag, "InvalidReadOptions")
    assert.match(error.message, message)
  })

  it("have a JSON Schema", () => {
    assert.hasAllKeys(JSONSchema.make(ReadOptions).$defs.ReadOptions.properties, Object.keys(ReadOptions.fields))
  })
})

describe("columns", () => {
  it.each([
    ["A", "B"],
    ["LOW", "HD"],
    ["PX", "IBM"],
    ["Gold price", "SP500"],
    ["Bid close", "Ask close"],
    ["10 year", "SPX Index"],
    ["DAY", "IBM"],
    ["CAP", "IBM"],
    ["ID", "HOUR"],
    ["Stock", "Index"]
  ])("are listed when none of %s and %s stands out", async (...names) => {
    assert.deepInclude(await refusal(panel(...names)), { _tag: "AmbiguousColumn", columns: names })
  })

  it.each(["Último €", "último €", "ULTIMO", "1", 1])("are found by %j", async (column) => {
    assertCloses(await read(panel("Último €", "B"), { column }))
  })

  it("are listed when the one asked for is absent, without the file's control characters", async () => {
    const { message } = await refusal(panel("A", "\x1b[31mB"), { column: "C" })
    assert.strictEqual(message, 'The file has no numeric column "C". Give `column` one of: "A", "\\u{1b}[31mB".')
  })

  it.effect("of a table are each a series or an error of their own", () =>
    Effect.gen(function* () {
      const line = (b) => [
        b.i,
        b.iso,
        "note",
        b.i < 50 ? "N/A" : b.close,
        b.i < 10 ? b.close : "",
        "N/A",
        b.i === 5 ? 0 : b.close,
        ""
      ]
      const table = yield* parseTable(file(",Date,Remark,Late,Early,Never,Zero,", (b) => line(b).join()))
      assert.deepStrictEqual(
        table.columns.map(({ name }) => name),
        ["Late", "Early", "Never", "Zero"]
      )
      assert.isNull(table.detected)
      const [late, early, never, zero] = table.columns.map(({ series }) => series)
      assertCloses(yield* late, bars.slice(50))
      assertCloses(yield* early, bars.slice(0, 10))
      assert.strictEqual((yield* Effect.flip(never))._tag, "NoSeries")
      assert.strictEqual((yield* Effect.flip(zero))._tag, "NonPositivePrice")
    })
  )

  it.effect("of a long-format table are its symbols", () =>
    Effect.gen(function* () {
      const long = file(
        "Date,Name,Open,Close",
        (b) => `${b.iso},A,${b.open},${b.close}\n${b.iso},B,1.5,${otherBars[b.i].close}`
      )
      const names = (table) => table.columns.map(({ name }) => name)
      const table = yield* parseTable(long)
      assert.deepStrictEqual(names(table), ["A Close", "B Close"])
      assertCloses(yield* table.columns[1].series, otherBars)
      assert.deepStrictEqual(names(yield* parseTable(long, { column: "Open" })), ["A Open", "B Open"])
    })
  )
})
