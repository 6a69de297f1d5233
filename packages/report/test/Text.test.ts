import fc from "fast-check"
import { describe, expect, it } from "vitest"
import * as Text from "../src/text/Text.js"

describe("Text", () => {
  it.each([
    [0.0123456, "0.01235"],
    [-1, "-1.000"],
    [0, "0"],
    [1.23456e-6, "1.235e-6"],
    [9999.9, "10000"],
    [123456.7, "123457"],
    [2e12, "2.000e+12"],
    [null, "-"]
  ])("writes %s as %s", (value, text) => {
    expect(Text.significant(value)).toBe(text)
  })

  it("wraps at 80 columns and loses no word", () => {
    fc.assert(
      fc.property(fc.array(fc.stringMatching(/^[a-z]{1,20}$/), { minLength: 1, size: "large" }), (words) => {
        const text = Text.wrap(words.join(" "), "Label  ")
        expect(text.split(/\s+/)).toEqual(["Label", ...words])
        for (const line of text.split("\n")) expect(line.length).toBeLessThanOrEqual(80)
      })
    )
  })

  it("aligns text to the left and numbers to the right", () => {
    expect(
      Text.table([
        ["name", "x"],
        ["a", "100"]
      ])
    ).toBe("name    x\na     100")
  })

  it("counts a wide character as two columns and an accent as none", () => {
    expect(
      Text.table([
        ["日経", "1"],
        ["e\u0301", "2"]
      ])
    ).toBe("日経  1\ne\u0301     2")
    expect(Text.wrap("株".repeat(50))).toBe(`${"株".repeat(40)}\n${"株".repeat(10)}`)
  })

  it("gives up the indent to keep a long word whole", () => {
    const path = "/data".repeat(15)
    expect(Text.wrap(`in ${path}`, "Warning      ")).toBe(`Warning      in\n     ${path}`)
  })

  it("fits any table to 80 columns, and keeps every number whole", () => {
    const name = fc.stringMatching(/^[a-z 株]{1,120}$/, { size: "large" })
    fc.assert(
      fc.property(fc.array(name, { minLength: 2, maxLength: 14 }), name, (header, label) => {
        const numbers = header.slice(1).map((_, i) => `${1000 + i}.25`)
        const text = Text.table([header, [label, ...numbers]])
        expect(text.match(/[\d.]+/g)).toEqual(numbers)
        for (const line of text.split("\n")) expect(line.replaceAll("株", "xx").length).toBeLessThanOrEqual(80)
      })
    )
  })

  it("shows control characters as text", () => {
    expect(Text.table([["a\u001b[2J\n\u202e"]])).toBe("a\\u{1b}[2J\\u{a}\\u{202e}")
  })
})
