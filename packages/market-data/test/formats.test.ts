import { assert, describe, it } from "@effect/vitest"
import { parse } from "csv-parse/sync"
import * as FastCheck from "effect/FastCheck"
import { gzipSync, strToU8, zipSync } from "fflate"
import { cellsOf } from "../src/internal/cells/Grid.js"
import { scanSample } from "../src/internal/formats/delimited.js"
import { assertClose, assertCloses, bars, file, market, otherBars, read, refusal, returns, workbook } from "./market.js"

const text = file("Date;Clôture", (b) => `${b.iso};${String(b.close).replace(".", ",")} €`)
const byKey = (key, value, rows = bars) => Object.fromEntries(rows.map((bar) => [key(bar), value(bar)]))
const column = (name, rows = bars) => rows.map((bar) => bar[name])
const records = (rows = bars) => rows.map((b) => ({ date: b.iso, open: b.open, close: b.close }))

describe("text", () => {
  const utf16 = (value) => Buffer.from(value, "utf16le")
  it.each([
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16 with a mark", utf16(`\ufeff${text}`)],
    ["UTF-16 without a mark", utf16(text)],
    ["big-endian UTF-16", utf16(`\ufeff${text}`).swap16()],
    ["Windows-1252", Buffer.from(text.replaceAll("€", "\x80"), "latin1")],
    ["old Mac line ends", text.replaceAll("\n", "\r")],
    ["doubled carriage returns", text.replaceAll("\n", "\r\r\n")],
    ["gzip", gzipSync(strToU8(text))],
    ["a zip of one file", zipSync({ "prices.csv": strToU8(text) })]
  ])("reads %s", async (_, content) => {
    const series = await read(content)
    assertCloses(series)
    assert.strictEqual(series.column, "Clôture")
  })

  it("takes another encoding when told", async () => {
    const polish = Buffer.from(
      file("Data,Zamkni\xeacie", (b) => `${b.iso},${b.close}`),
      "latin1"
    )
    assert.strictEqual((await read(polish, { encoding: "windows-1250" })).column, "Zamknięcie")
  })

  it("splits quoted cells as csv-parse does", () => {
    const cell = FastCheck.stringOf(FastCheck.constantFrom("a", "é", "1", ",", '"', "\n", ";"), { minLength: 1 })
    const quoted = (value) => (/[",\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value)
    FastCheck.assert(
      FastCheck.property(FastCheck.array(FastCheck.array(cell, { minLength: 1 })), (rows) => {
        const csv = rows.map((cells) => cells.map(quoted).join(",")).join("\r\n")
        const grid = scanSample(strToU8(csv), "comma")
        const expected = parse(csv, { relax_column_count: true }).map((cells) => cells.map((value) => value.trim()))
        assert.deepStrictEqual(
          Array.from({ length: grid.rows }, (_, row) => cellsOf(grid, row)),
          expected
        )
      })
    )
  })

  it.each([
    ["", /empty/],
    ["Date,Close\n", /no rows of numbers/],
    ["<!DOCTYPE html><html>Too many requests</html>", /web page/],
    [Buffer.from("d0cf11e0a1b11ae1", "hex"), /xls.*Save/],
    [Uint8Array.from({ length: 500 }, (_, i) => i % 7), /binary/],
    ['[{"date": "2020-01-02", "close": 1', /JSON.*not valid/],
    ['{"Note": "Too many requests"}', /Too many requests/],
    [zipSync({ a: strToU8(text), b: strToU8(text) }), /zip archive of 2 files/],
    [gzipSync(strToU8(text)).slice(0, 200), /damaged/]
  ])("names what is wrong with a file that is no table (%#)", async (content, message) => {
    assert.match((await refusal(content)).message, message)
  })
})

describe("JSON", () => {
  it.each([
    ["records", records(), "close"],
    ["records after a page header", [{ page: 1 }, records()], "close"],
    [
      "records under a key",
      { symbol: "X", splits: [{ date: "2019-12-02", ratio: 2 }], historical: records().reverse() },
      "close"
    ],
    [
      "nested records",
      bars.map((b) => ({ time: `${b.iso}T00:00:00.000Z`, mid: { open: b.open, close: String(b.close) } })),
      "mid close"
    ],
    ["arrays", bars.map((b) => [b.ms, b.open, b.high, b.low, b.close, b.volume]), 4],
    ["arrays under a header", [["Date", "X"], ...bars.map((b) => [b.iso, b.close])], "X"],
    ["columns of arrays", { status: "ok", date: column("iso"), open: column("open"), close: column("close") }, "close"],
    [
      "columns keyed by time",
      {
        Open: byKey(
          (b) => b.ms,
          (b) => b.open
        ),
        Close: byKey(
          (b) => b.ms,
          (b) => b.close
        )
      },
      "Close"
    ],
    [
      "columns keyed by row",
      {
        Date: byKey(
          (b) => b.i,
          (b) => b.ms
        ),
        X: byKey(
          (b) => b.i,
          (b) => b.close
        )
      },
      "X"
    ],
    [
      "rows keyed by time",
      byKey(
        (b) => b.ms,
        (b) => ({ Open: b.open, Close: b.close })
      ),
      "Close"
    ],
    [
      "values keyed by date",
      byKey(
        (b) => b.iso,
        (b) => b.close
      ),
      1
    ],
    [
      "columns, index and data",
      { columns: ["Open", "Close"], index: column("ms"), data: bars.map((b) => [b.open, b.close]) },
      "Close"
    ],
    ["name, index and data", { name: "X", index: column("ms"), data: column("close") }, "X"],
    ["a schema and data", { schema: { fields: [{ name: "date" }], primaryKey: ["date"] }, data: records() }, "close"],
    [
      "named columns inside a wrapper",
      { dataset: { column_names: ["Date", "X"], data: bars.map((b) => [b.iso, b.close]) } },
      "X"
    ],
    [
      "days beside metadata",
      {
        "Meta Data": { "1. Symbol": "X" },
        Series: byKey(
          (b) => b.iso,
          (b) => ({ "1. open": `${b.open}`, "4. close": `${b.close}` }),
          bars.toReversed()
        )
      },
      "4. close"
    ],
    [
      "lists of pairs",
      {
        prices: bars.map((b) => [b.ms, b.close]),
        market_caps: bars.map((b) => [b.ms, b.volume]),
        total_volumes: bars.map((b) => [b.ms, b.volume])
      },
      "prices"
    ],
    [
      "arrays at several depths",
      {
        chart: {
          result: [
            {
              meta: { ranges: ["1d", "5d"] },
              timestamp: bars.map((b) => b.ms / 1000),
              indicators: {
                quote: [{ close: column("open"), open: column("low") }],
                adjclose: [{ adjclose: column("close") }]
              }
            }
          ]
        }
      },
      "adjclose"
    ]
  ])("reads %s", async (_, value, name) => {
    const series = await read(JSON.stringify(value, null, 1))
    assertCloses(series)
    assert.strictEqual(series.column, name)
  })

  it("reads an array of numbers, with Python's NaN for a missing one", async () => {
    const series = await read(`[NaN, ${returns.join(", ")}, null]`)
    assertClose(series.returns, returns)
    assert.strictEqual(series.skipped.missing, 2)
  })

  it("keeps each of several tables with its own dates", async () => {
    const both = JSON.stringify({ A: records(otherBars), B: records(bars.slice(20)) })
    assert.strictEqual((await refusal(both))._tag, "AmbiguousColumn")
    assertCloses(await read(both, { column: "B close" }), bars.slice(20))
  })

  it("reads JSON Lines, and gives the line of one that is broken", async () => {
    const lines = records().map((record) => JSON.stringify(record))
    assertCloses(await read(lines.join("\r\n")))
    const series = await read(lines.with(9, '{"date": "2019-').join("\n"))
    assertCloses(series, bars.toSpliced(9, 1))
    assert.deepStrictEqual(series.skipped.unreadable, [10])
    assert.deepStrictEqual((await read(lines.join("\n").slice(0, -4))).skipped.unreadable, [60])
  })

  it("lets a comment line and a trailing comma pass", async () => {
    assertCloses(await read(`// prices\n${JSON.stringify(records()).replace(/]$/, ",]")}`))
  })
})

describe("workbooks", () => {
  const sheet = (rows) => [["Prices"], [], ["Date", "Close"], ...rows.map((bar) => [bar, bar.close])]

  it("reads the only sheet with data", async () => {
    const series = await read(workbook({ Notes: [["Made in", 2020]], Daily: sheet(bars) }))
    assertCloses(series)
    assert.include(series.assumptions[0], '"Daily"')
  })

  it("asks which of two sheets with data", async () => {
    const two = workbook({ A: sheet(otherBars), "B 2": sheet(bars) })
    assert.include((await refusal(two)).message, '`sheet: "A"` or `sheet: "B 2"`')
    assertCloses(await read(two, { sheet: "b 2" }))
    assertCloses(await read(two, { sheet: 2 }))
    assert.match((await refusal(two, { sheet: "C" })).message, /no sheet "C", only "A", "B 2"/)
  })

  it("reads numbers stored as text among real ones, and dates without a format", async () => {
    const rows = bars.map((b) => [b.serial, b.i % 2 ? b.close : String(b.close).replace(".", ",")])
    assertCloses(await read(workbook({ A: [["Datum", "Kurs"], ...rows] })))
  })

  it("reads lines of CSV pasted into one column", async () => {
    assertCloses(await read(workbook({ A: [["Date,Close"], ...bars.map((b) => [`${b.iso},${b.close}`])] })))
  })

  it("reads a sheet that is too long for one piece, and still knows its rows' numbers", async () => {
    const long = market({ length: 900 })
    const remark = "x".repeat(6000)
    const rows = long.flatMap((bar) => [[bar, bar.i === 800 ? "oops" : bar.close, remark], []])
    const series = await read(workbook({ Notes: [["Made up"]], Daily: [["Date", "Close", "Remark"], ...rows] }))
    assertCloses(series, long.toSpliced(800, 1))
    assert.deepStrictEqual(series.skipped.unreadable, [1602])
  })

  it("refuses a workbook that is cut short", async () => {
    assert.strictEqual((await refusal(workbook({ A: sheet(bars) }).slice(0, 900)))._tag, "UnreadableFile")
  })
})
