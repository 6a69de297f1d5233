import { expect, it } from "@effect/vitest"
import * as Either from "effect/Either"
import * as FastCheck from "effect/FastCheck"
import * as Wire from "../src/internal/wire.js"

const leaves = [
  FastCheck.double(),
  FastCheck.constantFrom(-0, Number.NaN, Infinity, undefined, null, true, "~", "~u", "~~", "\n\0\ud800"),
  FastCheck.string(),
  FastCheck.bigInt(),
  FastCheck.float64Array().map((values) => values.subarray(1))
]

it.prop(
  "plain data survives as one line of text",
  [FastCheck.anything({ values: leaves })],
  ([value]) => {
    const text = Either.getOrThrow(Wire.encode(value))
    expect(text).not.toContain("\n")
    expect(Either.getOrThrow(Wire.decode(text))).toEqual(value)
  },
  { fastCheck: { numRuns: 500 } }
)

it("refuses what it would lose", () => {
  expect(Wire.encode({ when: new Date() }).left).toBe("a Date is not plain data")
  expect(Either.isLeft(Wire.decode('"~fAAAA"'))).toBe(true)
})
