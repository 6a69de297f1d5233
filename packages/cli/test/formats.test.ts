import { parse } from "csv-parse/sync"
import fc from "fast-check"
import { describe, expect, it } from "vitest"
import { csvChunks, csvRow } from "../src/formats/csv.js"
import { formatJsonLine, jsonChunks } from "../src/formats/json.js"

const indented = (value) => [...jsonChunks(value)].join("")

describe("JSON", () => {
  it("parses to what JSON.stringify's output parses to", () => {
    fc.assert(
      fc.property(fc.unicodeJsonValue(), (value) => {
        const expected = JSON.parse(JSON.stringify(value))
        expect(JSON.parse(indented(value))).toEqual(expected)
        expect(JSON.parse(formatJsonLine(value))).toEqual(expected)
      })
    )
  })

  it("indents, keeps numbers on one line and leaves out what is undefined", () => {
    expect(indented({ a: [1, 2], b: undefined, c: [{ d: null }], e: {} })).toBe(
      '{\n  "a": [1,2],\n  "c": [\n    {\n      "d": null\n    }\n  ],\n  "e": {}\n}\n'
    )
  })

  it("gives a long series in several chunks", () => {
    const series = Float64Array.from({ length: 20_000 }, (_, t) => t / 7)
    expect([...jsonChunks({ series })].length).toBeGreaterThan(2)
    expect(JSON.parse(indented({ series })).series).toEqual(Array.from(series))
  })

  it("escapes every control character", () => {
    expect(formatJsonLine("\u001b\u007f\u009b\u202e")).toBe('"\\u001b\\u007f\\u009b\\u202e"')
  })
})

describe("CSV", () => {
  it("quotes what needs it, and leaves negative numbers as numbers", () => {
    expect(parse(csvRow(['a,"b"', -1.5, null, true]))).toEqual([['a,"b"', "-1.5", "", "true"]])
  })

  it("makes text of formulas and control characters", () => {
    expect(csvRow(["=1+1", " @x", "-2+3", "+1", "\t=1"])).toBe("'=1+1,' @x,'-2+3,'+1,\\u{9}=1\n")
  })

  it("writes every row once", () => {
    const rows = parse([...csvChunks(10_000, { row: (row) => row })].join(""), { columns: true, cast: true })
    expect(rows).toEqual(Array.from({ length: 10_000 }, (_, row) => ({ row })))
  })
})
