import fc from "fast-check"
import { describe, expect, it } from "vitest"
import * as Text from "../src/Text.js"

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

  it("shows control characters as text", () => {
    expect(Text.table([["a\u001b[2J\n\u202e"]])).toBe("a\\u{1b}[2J\\u{a}\\u{202e}")
  })
})
